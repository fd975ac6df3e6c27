import { isObject, isPlain } from '../errors/fail';
import type { Fields } from './fields';
import { tagOf } from './built-ins';

/**
 * Whether two values hold the same data. An instance may have state that cannot be seen, so it
 * equals another only if its own `equals` says so, or, with `byFields`, if their own fields are the same.
 */
export function sameValue(
  a: unknown,
  b: unknown,
  byFields = false,
  visitedPairs?: Map<object, Set<object>>,
): boolean {
  if (Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b)) return false;
  const tag = tagOf(a);
  if (tag !== tagOf(b)) return false;
  if (tag === 'Date') return Object.is(a.valueOf(), b.valueOf());

  // A pair that is met again is part of a cycle, or was found equal.
  const pairs = visitedPairs ?? new Map<object, Set<object>>();
  const partners = pairs.get(a) ?? new Set();
  if (partners.has(b)) return true;
  pairs.set(a, partners.add(b));

  if (['Array', 'Map', 'Set'].includes(tag) || (ArrayBuffer.isView(a) && Symbol.iterator in a)) {
    const [left, right] = [a, b].map((items) => [...(items as Iterable<unknown>)]);
    return (
      left.length === right.length &&
      left.every((item, i) => sameValue(item, right[i], byFields, pairs))
    );
  }
  if (
    (isPlain(a) && isPlain(b)) ||
    (byFields && tag === 'Object' && a.constructor === b.constructor)
  ) {
    const keys = Object.keys(a);
    return (
      keys.length === Object.keys(b).length &&
      keys.every(
        (key) => key in b && sameValue((a as Fields)[key], (b as Fields)[key], byFields, pairs),
      )
    );
  }
  const { equals } = a as { equals?: unknown };
  return a.constructor === b.constructor && typeof equals === 'function' && !!equals.call(a, b);
}
