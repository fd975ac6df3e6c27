import type { Kind } from '../../core/component/kind';
import type { Entity } from '../../core/entity/entity';
import {
  describe,
  expectFunction,
  fail,
  isObject,
  nameOf,
  reject,
} from '../../support/errors/fail';
import { checkOptions } from '../../support/errors/options';
import { warnIfPromise } from '../../support/errors/promises';
import { transact } from '../transaction/transact';
import type { KeyTable } from './key-table';
import { LiveIndex, type IndexSource } from './live-index';
import { buildComponent, keyOfRecord, mergeRecord } from './records';
import type { UniqueIndex, UpsertOptions } from './types';

/** An index that refuses a second entity under a key, and so can take records by their keys. */
export class SingleIndex<Key, T extends object>
  extends LiveIndex<Key, Entity | undefined>
  implements UniqueIndex<Key, T>
{
  constructor(source: IndexSource<Key>) {
    const { store, type, keyOf } = source;
    const checkKey = (table: KeyTable<Key>, entity: Entity, key: Key): void => {
      const holder = table.first(key);
      if (!holder || holder === entity) return;
      fail(
        'DUPLICATE_KEY',
        `index ${nameOf(type)} of entity ${entity.id} under ${describe(key)}`,
        `entity ${holder.id} has that key`,
        'Use another key, or update that entity with upsert',
      );
    };
    super(source, checkKey);
    const checkValue = (entity: Entity, _kind: Kind, value: object): void => {
      const key = entity !== store.resources ? keyOf(value) : undefined;
      if (key !== undefined) checkKey(this.table, entity, key);
    };
    this.teardowns.push(store.guards.add(type, { checkAdd: checkValue, checkEdit: checkValue }));
  }

  upsert<Data extends Partial<T>>(record: Data, options?: UpsertOptions<T, Data>): Entity {
    return this.#write([record], options)[0];
  }

  upsertMany<Data extends Partial<T>>(
    records: Iterable<Data>,
    options?: UpsertOptions<T, Data>,
  ): Entity[] {
    return this.#write(records, options);
  }

  replaceAll<Data extends Partial<T>>(
    records: Iterable<Data>,
    options?: UpsertOptions<T, Data>,
  ): Entity[] {
    return this.#write(records, options, { removesOthers: true });
  }

  protected find(table: KeyTable<Key>, key: Key): Entity | undefined {
    return table.first(key);
  }

  equals(a: Entity | undefined, b: Entity | undefined): boolean {
    return a === b;
  }

  #write<Data extends object>(
    records: Iterable<Data>,
    options: UpsertOptions<T, Data> = {},
    { removesOthers = false } = {},
  ): Entity[] {
    const { table } = this;
    const { store, type } = this.source;
    const operation = `upsert ${nameOf(type)}`;
    checkOptions(operation, options, ['create', 'with']);
    for (const option of [options.create, options.with])
      if (option !== undefined) expectFunction(operation, option);
    store.expectOpen(operation);
    const byKey = this.#recordsByKey(operation, records);
    const create =
      options.create &&
      ((record: Data) =>
        warnIfPromise(options.create!(record), 'The create function of an upsert'));

    return transact(store, () => {
      // Removals come first, to free what they hold in other unique indexes.
      if (removesOthers)
        for (const key of this.keys()) if (!byKey.has(key)) table.first(key)?.destroy();
      return Array.from(byKey, ([key, record]) => {
        const existing = table.first(key);
        if (existing) mergeRecord(this.source, existing, key, record);
        const entity =
          existing ??
          store.world!.spawn(
            buildComponent(type, record, create),
            ...(warnIfPromise(options.with?.(record), 'The with function of an upsert') ?? []),
          );
        if (table.first(key) === entity) return entity;
        return fail(
          'INVALID_ARGUMENT',
          `${operation} under ${describe(key)}`,
          'the component came out with another key than its record',
          'Give the record every field that the key is made of, and keep them in create',
        );
      });
    });
  }

  #recordsByKey<Data extends object>(operation: string, records: Iterable<Data>): Map<Key, Data> {
    if (!isObject(records) || !(Symbol.iterator in records))
      reject(operation, records, 'an array of records');
    const byKey = new Map<Key, Data>();
    for (const record of records) {
      if (!isObject(record) || Array.isArray(record)) reject(operation, record, 'a record');
      const key = keyOfRecord(this.source, record);
      if (key === undefined)
        fail('INVALID_ARGUMENT', operation, `record ${byKey.size} has no key`, 'Give it one');
      if (byKey.has(key))
        fail('DUPLICATE_KEY', operation, `two records have ${describe(key)} as key`, 'Keep one');
      byKey.set(key, record);
    }
    return byKey;
  }
}
