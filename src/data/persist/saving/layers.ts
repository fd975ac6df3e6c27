import type { Fields } from '../../../internal';
import { isFields, type Mould } from './mould';
import { MAX_DEPTH } from './place';

/** Whether stored data is an object of fields, and not a tag such as `$Map`. */
export function hasFields(json: unknown): json is Fields {
  return isFields(json) && !Object.keys(json).some((key) => key[0] === '$' && key[1] !== '$');
}

/** Lays stored data over a prefab's. Fields merge at every depth; anything else replaces. */
export function layer(under: unknown, over: unknown, mould?: Mould, depth = 0): unknown {
  const isNestedMap = depth > 0 && mould?.sort === 'Map';
  if (!hasFields(under) || !hasFields(over) || isNestedMap || depth > MAX_DEPTH) return over;
  const merged = { ...under, ...over };
  for (const key of Object.keys(over)) {
    if (Object.hasOwn(under, key))
      merged[key] = layer(under[key], over[key], mould?.ofField(key), depth + 1);
  }
  return merged;
}

/** Gives a nested object the present values of the fields that would otherwise get their defaults. */
export function withPresentFields(present: unknown, given: unknown, mould?: Mould): unknown {
  if (!mould?.hasFields || !hasFields(present) || !hasFields(given)) return given;
  const merged = { ...given };
  for (const [key, field] of mould.fields) {
    if (!Object.hasOwn(present, key)) continue;
    merged[key] = Object.hasOwn(given, key)
      ? withPresentFields(present[key], given[key], field)
      : present[key];
  }
  return merged;
}
