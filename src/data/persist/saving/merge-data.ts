import type { Fields } from '../../../internal';
import { isFields, MAX_DEPTH, type InferredSchema } from '../../codec';

/** Whether stored data is an object of fields, and not a tag such as `$Map`. */
export function hasFields(json: unknown): json is Fields {
  return isFields(json) && !Object.keys(json).some((key) => key[0] === '$' && key[1] !== '$');
}

/** Merges an entity's data into its prefab's. Fields merge at every depth; anything else replaces. */
export function mergeData(
  base: unknown,
  override: unknown,
  inferred?: InferredSchema,
  depth = 0,
): unknown {
  const isNestedMap = depth > 0 && inferred?.sort === 'Map';
  if (!hasFields(base) || !hasFields(override) || isNestedMap || depth > MAX_DEPTH) return override;
  const merged = { ...base, ...override };
  for (const key of Object.keys(override)) {
    if (Object.hasOwn(base, key))
      merged[key] = mergeData(base[key], override[key], inferred?.ofField(key), depth + 1);
  }
  return merged;
}

/** Gives a nested object the present values of the fields that would otherwise get their defaults. */
export function withPresentFields(
  present: unknown,
  given: unknown,
  inferred?: InferredSchema,
): unknown {
  if (!inferred?.hasFields || !hasFields(present) || !hasFields(given)) return given;
  const merged = { ...given };
  for (const [key, field] of inferred.fields) {
    if (!Object.hasOwn(present, key)) continue;
    merged[key] = Object.hasOwn(given, key)
      ? withPresentFields(present[key], given[key], field)
      : present[key];
  }
  return merged;
}
