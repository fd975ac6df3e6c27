import { readField } from '../../core/changes/edit';
import type { Fields } from '../../support/values/fields';
import { presentPart } from '../transaction/net-writes';
import type { Operation } from './operation';
import { isSameSlot } from './override';

/** The calls of `set` in an optimistic write, each with the fields that have its values in the end. */
export function lastingSets(sets: readonly Operation[]): Operation[] {
  return (sets as Extract<Operation, { op: 'set' }>[]).flatMap((set) => {
    const value = presentPart(set.entity, set.kind, set.target)?.value as Fields | undefined;
    const fields = [...set.fields].filter(
      ([key, field]) => value && hasFieldValue(value, key, field),
    );
    return set.entity.isAlive && fields.length > 0 ? { ...set, fields: new Map(fields) } : [];
  });
}

/** Whether a field holds a value. A missing field holds both `undefined` and `ABSENT`. */
export function hasFieldValue(component: Fields, key: string, value: unknown): boolean {
  return Object.is(component[key], value) || Object.is(readField(component, key), value);
}

/** Most changes are one call of `set`, which is found both as a net write and as a call. */
export function withoutRepeats(operations: readonly Operation[]): Operation[] {
  return operations.filter((operation, i) => i === 0 || !isSameSet(operations[i - 1], operation));
}

function isSameSet(a: Operation, b: Operation): boolean {
  if (a.op !== 'set' || b.op !== 'set' || b.items || !isSameSlot(a, b)) return false;
  const isInA = ([key, field]: [string, unknown]): boolean =>
    a.fields.has(key) && Object.is(a.fields.get(key), field);
  return a.fields.size === b.fields.size && [...b.fields].every(isInA);
}
