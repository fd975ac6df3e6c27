// What is written for good overrides what the pending changes say of the same thing.
import type { RelationKind } from '../relation/relation-kind';
import type { Operation, Slot } from './operation';

/** Some fields of a component or a link. */
export interface Claim extends Slot {
  readonly keys: readonly string[];
}

export function isSameSlot(a: Slot, b: Slot): boolean {
  return a.entity === b.entity && a.kind?.slotKey === b.kind?.slotKey && a.target === b.target;
}

/** Whether two slots are links of one source, of which it can have only one. */
export function excludeEachOther(a: Slot, b: Slot): boolean {
  const isSameRelation = !!a.target && a.entity === b.entity && a.kind === b.kind;
  return isSameRelation && !!(a.kind as RelationKind).rules.exclusive;
}

/**
 * What is left of a pending change once a newer operation has been done for good. If that operation
 * works on something that the change adds, the change repeats it from now on.
 */
export function overriddenBy(
  operations: readonly Operation[],
  newer: Operation,
): readonly Operation[] {
  const remaining = operations.flatMap((operation) => remainderOf(operation, newer));
  return remaining.some((operation) => provides(operation, newer))
    ? [...remaining, newer]
    : remaining;
}

function remainderOf(older: Operation, newer: Operation): Operation[] {
  if (newer.op === 'put' && excludeEachOther(older, newer)) return [];
  if (!isSameSlot(older, newer)) return [older];
  if (newer.op === 'move') return older.op === 'move' ? [] : [older];
  if (newer.op !== 'set') return [];
  if (older.op !== 'set') return [older];
  const fields = new Map([...older.fields].filter(([key]) => !newer.fields.has(key)));
  const items = newer.items ? undefined : older.items;
  return fields.size > 0 || items ? [{ ...older, fields, items }] : [];
}

/** Whether `newer` works on the entity, the target or the component that `older` adds. */
export function provides(older: Operation, newer: Operation): boolean {
  if (older.op !== 'spawn') return older.op === 'put' && isSameSlot(older, newer);
  return older.entity === newer.entity || (newer.op === 'put' && older.entity === newer.target);
}
