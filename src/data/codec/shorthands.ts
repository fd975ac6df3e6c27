// The shorter forms that people may write by hand, in place of those that `save` writes.
import { builtInFromText } from './built-ins';
import type { InferredSchema } from './inferred-schema';
import { isDense } from './sparse-array';
import { isFields } from './value-sort';

/** A lifetime that is given one of its two times is at its start. */
export function withBothTimes(json: unknown): unknown {
  if (!isFields(json)) return json;
  const time = json.duration ?? json.remaining;
  return time === undefined ? json : { duration: time, remaining: time, ...json };
}

/** The untagged forms that people write where the default says what is meant. */
export function fromShorthand(
  value: unknown,
  { sort, sample }: InferredSchema,
): object | undefined {
  if (Array.isArray(value) && !isDense(value)) return undefined;
  if (sort === 'Set' && Array.isArray(value)) return new Set(value);
  if (sort === 'Map' && isFields(value)) return new Map(Object.entries(value));
  if (sort === 'Date' && value !== '') return builtInFromText(sort, value) as Date | undefined;
  const isNumeric = /^(Int|Uint|Float)\d/.test(sort) && ArrayBuffer.isView(sample);
  if (!isNumeric || !Array.isArray(value) || value.some((item) => typeof item !== 'number'))
    return undefined;
  const cells = (sample.constructor as Float64ArrayConstructor).from(value as number[]);
  return sort.startsWith('Float') || cells.every((cell, i) => cell === value[i])
    ? cells
    : undefined;
}
