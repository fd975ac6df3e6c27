import type { ReadonlyFields } from '../../core/component/types';
import { reject } from '../../support/errors/fail';
import { LiveList } from './live-list';
import { SingleIndex } from './single-index';
import type { RecordList, UniqueIndex, UpsertOptions } from './types';

/**
 * Makes an empty list for the records of a server's response. Its writes are remote, and upsert whole
 * records unless `fields` is `'merge'`. An entity that a list spawned leaves the world when the last
 * list lets go of it, so dispose of a list that is no longer shown.
 */
export function createList<
  Key,
  T extends object,
  Data extends Partial<T> | ReadonlyFields<T> = Partial<T> | ReadonlyFields<T>,
>(index: UniqueIndex<Key, T>, options: UpsertOptions<T, Data> = {}): RecordList<Data> {
  if (!(index instanceof SingleIndex)) reject('create a list', index, 'a unique index');
  const singleIndex = index as SingleIndex<Key, T>;
  singleIndex.checkCall(options);
  return new LiveList(singleIndex, { ...options, fields: options.fields ?? 'replace' });
}
