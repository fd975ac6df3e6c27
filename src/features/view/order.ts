import type { Entity } from '../../core/entity/entity';
import { expectFunction, isObject, reject } from '../../support/errors/fail';
import { isEmptySignal, unwrapGetter, warnOfGetter } from '../../support/errors/getters';
import { checkOptions } from '../../support/errors/options';
import { warnIfPromise } from '../../support/errors/promises';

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

type OrderPart = Order[number];

const SORT_BY = 'The sortBy function of a view';

/**
 * Returns `order` as it is. In a stream or a list of orders, this call lets TypeScript give
 * `compare` the type that `key` returns.
 */
export function sortOrder<Values extends readonly unknown[], Key>(
  order: SortOrder<Values, Key>,
): SortOrder<Values, Key> {
  return order;
}

export function toOrder(sortBy: unknown): Order {
  if (isEmptySignal(sortBy)) {
    warnOfGetter(SORT_BY);
    return [];
  }
  return (sortBy === undefined ? [] : [sortBy].flat()).map((part) =>
    typeof part === 'function' && part.length === 0
      ? toPartOfPossibleGetter(part as OrderPart['key'])
      : toPart(part),
  );
}

function toPart(part: unknown): OrderPart {
  const order = (typeof part === 'function' ? { key: part } : part) as SortOrder<unknown[]>;
  if (!isObject(order) || typeof order.key !== 'function')
    reject('sort a view', part, 'a function, { key, descending, compare }, or an array of them');
  checkOptions('sort a view', order, ['key', 'descending', 'compare']);
  const { descending = false, compare } = order;
  if (typeof descending !== 'boolean') reject('set descending', descending, 'true or false');
  if (compare !== undefined) expectFunction('compare the keys of a view', compare);
  const key = unwrapGetter(order.key, SORT_BY);
  return {
    key: (entity, ...values) => warnIfPromise(key(entity, ...values), SORT_BY),
    descending,
    compare: compare ? checkedCompare(compare) : compareKeys,
  };
}

function checkedCompare(compare: OrderPart['compare']): OrderPart['compare'] {
  const name = 'The compare function of a view';
  const callback = unwrapGetter(compare, name);
  return (a, b) => warnIfPromise(callback(a, b), name) as number;
}

/**
 * A function without parameters may be a signal that holds a whole `SortBy`. Its first result
 * shows whether it is. If so, an entity's key is its key in the held order.
 */
function toPartOfPossibleGetter(callback: OrderPart['key']): OrderPart {
  let heldOrder: Order | undefined;
  let isFirstCall = true;
  const key: OrderPart['key'] = (entity, ...values) => {
    if (!heldOrder) {
      const result = warnIfPromise(callback(entity, ...values), SORT_BY);
      const holdsOrder = isFirstCall && isSortBy(result);
      isFirstCall = false;
      if (!holdsOrder) return result;
      warnOfGetter(SORT_BY);
      heldOrder = toOrder(result);
    }
    return sortKeyOf(heldOrder, entity, values);
  };
  const compare: OrderPart['compare'] = (a, b) =>
    heldOrder ? compareBy(heldOrder, a, b) : compareKeys(a, b);
  return { key, descending: false, compare };
}

function isSortBy(value: unknown): boolean {
  const [first] = [value].flat();
  return typeof first === 'function' || typeof (first as Partial<OrderPart>)?.key === 'function';
}

/** A member's key, in the form that `compareBy` takes. One part needs no array, which saves memory. */
export function sortKeyOf(order: Order, entity: Entity, values: readonly unknown[]): unknown {
  if (order.length === 1) return order[0].key(entity, ...values);
  return order.length === 0 ? undefined : order.map(({ key }) => key(entity, ...values));
}

export function compareBy(order: Order, a: unknown, b: unknown): number {
  if (order.length === 1) return compareByPart(order[0], a, b);
  for (let i = 0; i < order.length; i++) {
    const result = compareByPart(order[i], (a as unknown[])[i], (b as unknown[])[i]);
    if (result) return result;
  }
  return 0;
}

function compareByPart({ compare, descending }: OrderPart, a: unknown, b: unknown): number {
  const result = compare(a, b) || 0;
  return descending ? -result : result;
}

/** A total order, so that one odd key cannot put other entities out of place. */
function compareKeys(a: unknown, b: unknown): number {
  if (typeof a === 'string' && typeof b === 'string') return a < b ? -1 : a > b ? 1 : 0;
  if (typeof a === 'number' && typeof b === 'number' && (a < b || a > b)) return a < b ? -1 : 1;
  const rank = rankOf(a);
  const rankDifference = rank - rankOf(b);
  if (rankDifference !== 0 || rank === MISSING) return rankDifference;
  if (rank === TUPLE) return compareTuples(a as unknown[], b as unknown[]);
  if ((a as number) < (b as number)) return -1;
  return (a as number) > (b as number) ? 1 : 0;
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
