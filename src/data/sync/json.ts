import type { Json } from '../codec';

export type JsonObject = Record<string, Json>;

export function isJsonObject(json: Json | undefined): json is JsonObject {
  return typeof json === 'object' && json !== null && !Array.isArray(json);
}

/** A copy that shares no object or array with `json`. */
export function copyJson(json: Json): Json {
  if (typeof json !== 'object' || json === null) return json;
  if (Array.isArray(json)) return json.map(copyJson);
  const copy = { ...json };
  for (const key of Object.keys(copy)) {
    if (typeof copy[key] === 'object') copy[key] = copyJson(copy[key]);
  }
  return copy;
}

/** Whether two values would give the same text. The order of keys counts. */
export function sameJson(a: Json | undefined, b: Json | undefined): boolean {
  if (a === b) return true;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, index) => sameJson(item, b[index]));
  return isJsonObject(a) && isJsonObject(b) && differingKeys(a, b)?.length === 0;
}

/** The keys whose values differ. Gives nothing unless both have the same keys in the same order. */
export function differingKeys(a: JsonObject, b: JsonObject): string[] | undefined {
  const keys = Object.keys(a);
  const otherKeys = Object.keys(b);
  if (keys.length !== otherKeys.length) return undefined;
  let differingCount = 0;
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index];
    if (key !== otherKeys[index]) return undefined;
    if (sameJson(a[key], b[key])) continue;
    keys[differingCount] = key;
    differingCount++;
  }
  return differingCount === keys.length ? keys : keys.slice(0, differingCount);
}
