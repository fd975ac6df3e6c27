import { isObject, isPlain } from '../../support/errors/fail';
import { deepCopy } from '../../support/values/deep-copy';
import type { Fields } from '../../support/values/fields';
import { KIND } from '../../support/values/keys';
import { sameValue } from '../../support/values/same-value';

/** A deeply frozen copy of `value`. Each part that equals its counterpart in `last` is that very part. */
export function frozenCopy<T>(value: T, last: unknown): T {
  if (!isObject(value) || KIND in value) return value;
  if (!isPlain(value) && !Array.isArray(value)) {
    const copy = deepCopy(value);
    if (copy === value) return value;
    return sameValue(last, copy, true) ? (last as T) : Object.freeze(copy);
  }
  const previous =
    isObject(last) && Array.isArray(last) === Array.isArray(value) ? (last as Fields) : undefined;
  const copy = (Array.isArray(value) ? [] : {}) as Fields;
  const keys = Object.keys(value);
  let isSame = previous !== undefined && Object.keys(previous).length === keys.length;
  for (const key of keys) {
    copy[key] = frozenCopy((value as Fields)[key], previous?.[key]);
    isSame &&= key in previous! && Object.is(copy[key], previous![key]);
  }
  return (isSame ? last : Object.freeze(copy)) as T;
}
