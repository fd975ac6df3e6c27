import { describeContents } from '../../support/values/built-ins';
import { dataKeysOf, dataSortOf, hasHiddenState, readData } from './contents';

/**
 * Whether two values would give equal snapshots. Unlike `sameValue`, it tells classes apart, and
 * compares by identity whatever a snapshot refers to, such as a stream. `visited` is filled with
 * each object in `a` that was compared, and its counterparts in `b`.
 */
export function sameData(a: unknown, b: unknown, visited?: Map<object, Set<object>>): boolean {
  if (Object.is(a, b)) return true;
  const sort = dataSortOf(a);
  if (!sort || sort !== dataSortOf(b)) return false;
  const [left, right] = [a as object, b as object];
  if (Object.getPrototypeOf(left) !== Object.getPrototypeOf(right)) return false;
  if (sort === 'Date' && !Object.is(left.valueOf(), right.valueOf())) return false;
  if (sort === 'Array' && (left as unknown[]).length !== (right as unknown[]).length) return false;
  if (hasHiddenState(left)) {
    const { equals } = left as { equals?: unknown };
    if (typeof equals !== 'function' || !equals.call(left, right)) return false;
  }

  // A pair that is met again is part of a cycle, or was found equal.
  const pairs = visited ?? new Map<object, Set<object>>();
  const partners = pairs.get(left) ?? new Set();
  if (partners.has(right)) return true;
  pairs.set(left, partners.add(right));

  if (sort === 'Bytes') return describeContents(left) === describeContents(right);
  if (sort === 'Map' || sort === 'Set') {
    if (!sameData([...(left as Set<unknown>)], [...(right as Set<unknown>)], pairs)) return false;
  }
  const keys = dataKeysOf(left);
  return (
    keys.length === dataKeysOf(right).length &&
    keys.every((key) => key in right && sameData(readData(left, key), readData(right, key), pairs))
  );
}
