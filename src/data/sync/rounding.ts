import type { Json } from '../codec';
import type { JsonObject } from './json';

/** The nearest whole number of steps. */
export function toSteps(value: number, precision: number): number {
  return Math.round(value / precision);
}

/** Dividing by 100 gives 0.07, where multiplying by 0.01 would give 0.07000000000000001. */
export function fromSteps(steps: number, precision: number): number {
  const stepsPerUnit = 1 / precision;
  // Adding zero turns -0, which JSON lacks, into 0.
  return (Number.isInteger(stepsPerUnit) ? steps / stepsPerUnit : steps * precision) + 0;
}

/** Encoded data with each number rounded, other than those that identify something. */
export function roundJson(json: Json, precision: number): Json {
  if (typeof json === 'number') return roundNumber(json, precision);
  if (typeof json !== 'object' || json === null) return json;
  if (Array.isArray(json)) return json.map((item) => roundJson(item, precision));
  const rounded = { ...json };
  for (const key of Object.keys(json)) rounded[key] = roundField(key, json[key], precision);
  return rounded;
}

function roundNumber(value: number, precision: number): number {
  const steps = toSteps(value, precision);
  const rounded = fromSteps(steps, precision);
  return Number.isSafeInteger(steps) && Number.isFinite(rounded) ? rounded : value;
}

/** The id of an entity, the members of a set, the keys of a map and the length of an array stay. */
function roundField(key: string, json: Json, precision: number): Json {
  switch (key) {
    case '$entity':
    case '$Set':
      return json;
    case '$Map':
      return (json as Json[][]).map(([mapKey, value]) => [mapKey, roundJson(value, precision)]);
    case '$SparseArray':
      return { ...(roundJson(json, precision) as JsonObject), length: (json as JsonObject).length };
    default:
      return roundJson(json, precision);
  }
}
