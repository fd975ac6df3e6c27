import { fail, reject } from '../../support/errors/fail';
import { checkOptions } from '../../support/errors/options';
import { expectType } from '../component/expect-type';
import type { ComponentType } from '../component/types';
import { ChangeCursor } from './change-cursor';
import type { QueryChanges } from './change-set';
import type { QuerySource } from './source';

/** Settings for `query.reader`. */
export interface ReaderOptions {
  /** The only types that count as changed, whether or not the query names them. */
  readonly changed?: readonly ComponentType[];
}

/** The polling form of `changes$`. It keeps notes until it is disposed, so put it in a bag. */
export interface QueryReader {
  /** The net change since the last call. At the first, the members count as added. */
  read(): QueryChanges;
  /** Stops it for good. Reading afterwards throws. */
  dispose(): void;
  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void;
}

export function createReader(source: QuerySource, options: ReaderOptions = {}): QueryReader {
  checkOptions('make a reader', options, ['changed']);
  const { changed } = options;
  if (changed && !Array.isArray(changed)) reject('make a reader', changed, 'an array of types');
  for (const type of changed ?? []) expectType('make a reader', type);
  let cursor: ChangeCursor | undefined = new ChangeCursor(source, undefined, changed);
  const dispose = (): void => {
    cursor?.dispose();
    cursor = undefined;
  };
  const reader = {
    // The tag keeps frameworks from wrapping the reader in a proxy.
    [Symbol.toStringTag]: 'QueryReader',
    read: () =>
      cursor?.take() ??
      fail('DISPOSED', 'read changes', 'the reader is disposed', 'Make a new one'),
    dispose,
    [Symbol.dispose]: dispose,
  };
  return reader;
}
