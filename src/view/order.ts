import type { Entity } from '../entity/entity';
import { expectFunction, isObject, reject } from '../errors/fail';

/**
 * A key that needs no `compare`. Strings go by code unit and tuples item by item; `undefined`,
 * `null`, `NaN` and invalid dates count as greater than all else.
 */
export type SortKey =
  number | string | bigint | boolean | Date | null | undefined | readonly SortKey[];

/** A sort key with its direction and its comparison. */
export interface SortOrder<Values extends readonly unknown[], Key = unknown> {
  /** Gives a member's key. */
  readonly key: (entity: Entity, ...values: Values) => Key;
  /** Puts the greatest key first. Ties still keep the query's order. */
  readonly descending?: boolean;
  /** Compares two keys, as for `Array.prototype.sort`. Without it, keys must be {@link SortKey}s. */
  compare?(this: void, a: Key, b: Key): number;
}

/** An order: a function that gives a key, a {@link SortOrder}, or a list where each breaks the ties of the last. */
export type SortBy<Values extends readonly unknown[], Key = unknown> =
  | ((entity: Entity, ...values: Values) => SortKey)
  | SortOrder<Values, Key>
  | readonly (((entity: Entity, ...values: Values) => SortKey) | SortOrder<Values>)[];

/** A checked `SortBy`, in the one form that a view works with. */
export type Order = readonly Required<SortOrder<unknown[]>>[];

export function toOrder(sortBy: unknown): Order {
  return (sortBy === undefined ? [] : [sortBy].flat()).map((part) => {
    const order = (typeof part === 'function' ? { key: part } : part) as SortOrder<unknown[]>;
    if (!isObject(order) || typeof order.key !== 'function')
      reject('sort a view', part, 'a function, { key, descending, compare }, or an array of them');
    const { key, descending = false, compare = compareKeys } = order;
    if (typeof descending !== 'boolean') reject('set descending', descending, 'true or false');
    expectFunction('compare the keys of a view', compare);
    return { key, descending, compare };
  });
}

/** Compares two lists of keys, which have one key for each part of the order. */
export function compareBy(order: Order, a: readonly unknown[], b: readonly unknown[]): number {
  for (let i = 0; i < order.length; i++) {
    const { compare, descending } = order[i];
    const result = compare(a[i], b[i]);
    if (result) return descending ? -result : result;
  }
  return 0;
}

/** A total order, so that one odd key cannot put other rows out of place. */
function compareKeys(a: unknown, b: unknown): number {
  const rank = rankOf(a);
  const gap = rank - rankOf(b);
  if (gap !== 0 || rank === MISSING) return gap;
  if (rank === TUPLE) return compareTuples(a as unknown[], b as unknown[]);
  return (a as number) < (b as number) ? -1 : (a as number) > (b as number) ? 1 : 0;
}

const NUMBER = 0;
const STRING = 1;
const TUPLE = 2;
const MISSING = 3;

function rankOf(key: unknown): number {
  if (typeof key === 'string') return STRING;
  if (Array.isArray(key)) return TUPLE;
  return key === null || Number.isNaN(Number(key)) ? MISSING : NUMBER;
}

function compareTuples(a: readonly unknown[], b: readonly unknown[]): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    const result = compareKeys(a[i], b[i]);
    if (result !== 0) return result;
  }
  return a.length - b.length;
}
