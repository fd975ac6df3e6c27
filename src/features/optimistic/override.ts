// A newer write overrides what the pending changes say of the same thing. These functions take such
// things out of the operations that repeat the changes, and out of the writes that revert them.
import type { Change } from '../../core/changes/change';
import type { RelationKind } from '../relation/relation-kind';
import { isEntityWrite, type Write } from '../transaction/write-log';
import type { Operation, Slot } from './operation';

/** What a write or an operation decides: some fields of a part, a link's place, or the whole slot. */
export interface Claim extends Slot {
  readonly keys?: readonly string[];
  readonly hasItems?: boolean;
  readonly isMove?: boolean;
  /** A new link of an exclusive relation decides for every target. */
  readonly isAdd?: boolean;
}

export function claimOfWrite(write: Write): Claim {
  if (isEntityWrite(write)) return { entity: write.entity };
  const { op, entity, kind, target, edits = [], items, replaced, moved } = write;
  const isInPlace = op === 'change' && !replaced && !moved;
  const keys = isInPlace ? edits.map(({ key }) => key) : undefined;
  return { entity, kind, target, keys, hasItems: !!items, isMove: moved, isAdd: op === 'add' };
}

export function claimOfOperation(operation: Operation): Claim {
  const { op, entity, kind, target } = operation;
  const slot = { entity, kind, target, isMove: op === 'move', isAdd: op === 'put' };
  if (operation.op !== 'set') return slot;
  return { ...slot, keys: [...operation.fields.keys()], hasItems: !!operation.items };
}

export function isSameSlot(slot: Slot, claim: Claim): boolean {
  if (slot.entity !== claim.entity || slot.kind?.slotKey !== claim.kind?.slotKey) return false;
  if (slot.target === claim.target) return true;
  return !!claim.isAdd && !!(claim.kind as RelationKind).rules.exclusive;
}

export function operationsWithout(
  operations: readonly Operation[],
  claim: Claim,
): readonly Operation[] {
  if (!operations.some((operation) => isSameSlot(operation, claim))) return operations;
  return operations.flatMap((operation): Operation[] => {
    if (!isSameSlot(operation, claim)) return [operation];
    if (claim.isMove) return operation.op === 'move' ? [] : [operation];
    const { keys } = claim;
    if (!keys) return [];
    if (operation.op !== 'set') return [operation];
    const fields = new Map([...operation.fields].filter(([key]) => !keys.includes(key)));
    const items = claim.hasItems ? undefined : operation.items;
    return fields.size > 0 || items ? [{ ...operation, fields, items }] : [];
  });
}

/** `value` is the component that the claim's fields were written to. */
export function writesWithout(
  writes: readonly Write[],
  claim: Claim,
  value?: object,
): readonly Write[] {
  return writes.flatMap((write): Write[] => {
    if (!isSameSlot(write, claim)) return [write];
    if (isEntityWrite(write)) return [];
    if (claim.isMove) return write.moved ? [] : [write];
    const { keys } = claim;
    // A component that goes gets its base fields back all the same, in case an undo returns it.
    if (!keys) return write.edits ? [{ ...write, isAfterRemoval: true }] : [];
    if (!write.edits || write.value !== value) return [write];
    const edits = write.edits.filter(({ key }) => !keys.includes(key));
    const items = claim.hasItems ? undefined : write.items;
    return edits.length > 0 || items ? [{ ...write, edits, items }] : [];
  });
}

/**
 * An ordinary write as the base sees it. `applied` are the net writes of the pending changes, which
 * hold what the base had.
 */
export function toBaseWrite(write: Write, applied: readonly Write[]): Write | undefined {
  const ofEntity = applied.filter(({ entity }) => entity === write.entity);
  // The base lacks an entity that a pending change spawned, and has one that a pending change removed.
  if (ofEntity.some(isEntityWrite)) return undefined;
  if (isEntityWrite(write)) return write;
  const claim = { ...claimOfWrite(write), isAdd: false };
  const ofSlot = ofEntity.filter((other) => isSameSlot(other, claim)) as Change[];
  if (ofSlot.length === 0) return write;
  const displacement = ofSlot.find(({ edits, moved }) => !edits && !moved);
  if (claim.keys || claim.isMove) return displacement ? undefined : withBaseFields(write, ofSlot);
  if (!displacement) return write;
  const old = displacement.op === 'add' ? undefined : (displacement.replaced ?? displacement);
  if (write.op === 'remove') return old && { ...write, kind: old.kind, value: old.value };
  if (!old) return { ...write, op: 'add', replaced: undefined };
  return { ...write, op: 'change', replaced: { kind: old.kind, value: old.value } };
}

function withBaseFields(write: Change, ofSlot: readonly Change[]): Change {
  const base = ofSlot.find(({ edits }) => edits);
  if (!base) return write;
  const edits = write.edits?.map((edit) => base.edits!.find(({ key }) => key === edit.key) ?? edit);
  return { ...write, edits, items: write.items && (base.items ?? write.items) };
}
