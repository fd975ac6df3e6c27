import { isObject } from '../../support/errors/fail';
import { accessorsOf } from '../../support/values/accessors';
import type { Fields } from '../../support/values/fields';
import type { FieldEdit } from '../changes/change';
import { currentFields } from '../changes/net-change';

/**
 * What a component holds before a callback gets to write to it: its own fields, and the numbers,
 * text and booleans behind its setters. A getter that gives an object may make a new one each time.
 */
export function fieldsBefore(value: Fields): FieldEdit[] {
  const fields = currentFields(value);
  if (Array.isArray(value)) fields.push({ key: 'length', was: value.length });
  for (const key of accessorsOf(value))
    if (!isObject(value[key])) fields.push({ key, was: value[key] });
  return fields;
}

/** The fields that differ from `before`, with what they held. */
export function editsSince(before: readonly FieldEdit[], value: Fields): FieldEdit[] {
  const edits = before.filter(({ key, was }) => !Object.is(value[key], was));
  const keys = Object.keys(value);
  let known: Set<string> | undefined;
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i];
    if (before[i]?.key === key) continue;
    known ??= new Set(before.map((field) => field.key));
    if (!known.has(key)) edits.push({ key, was: undefined, wasAbsent: true });
  }
  // Where own fields differ, a setter that differs too is only another view of them.
  const accessors = accessorsOf(value);
  const own = edits.filter(({ key }) => !accessors.includes(key));
  return own.length > 0 ? own : edits;
}
