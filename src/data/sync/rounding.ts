import type { Json } from '../codec';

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

/** Encoded data with each number rounded. The ids of entities, and the keys of sets and maps, stay. */
export function roundJson(json: Json, precision: number): Json {
  if (typeof json === 'number') {
    const steps = toSteps(json, precision);
    return Number.isSafeInteger(steps) ? fromSteps(steps, precision) : json;
  }
  if (typeof json !== 'object' || json === null) return json;
  if (Array.isArray(json)) return json.map((item) => roundJson(item, precision));
  const rounded = { ...json };
  for (const key of Object.keys(json)) {
    if (!UNROUNDED_TAGS.has(key)) rounded[key] = roundJson(json[key], precision);
  }
  return rounded;
}

const UNROUNDED_TAGS: ReadonlySet<string> = new Set(['$entity', '$Set', '$Map', '$SparseArray']);
