import type { Change } from '../../core/changes/change';
import { readField, restoreField } from '../../core/changes/edit';
import type { Kind } from '../../core/component/kind';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import { addValue, removeComponent } from '../../core/write/components';
import { addEntity, removeEntity } from '../../core/write/entities';
import { finishEdit } from '../../core/write/fields';
import { updateQueries } from '../../core/write/update-queries';
import { RxWorldError } from '../../support/errors/rx-world-error';
import { hasItems, refill, type Items } from '../../support/values/built-ins';
import type { RelationKind } from '../relation/relation-kind';
import { linksOf, presentPart } from '../transaction/net-writes';
import { currentItemsOf } from '../transaction/overwrite';
import { isEntityWrite, type Write } from '../transaction/write-log';

/** A component or link of an entity; without `kind`, whether the entity is in the world. */
export interface Slot {
  readonly entity: Entity;
  readonly kind?: Kind;
  readonly target?: Entity;
}

interface PartSlot extends Slot {
  readonly kind: Kind;
}

/** One thing that a pending change does, in a form that can be done again on another base. */
export type Operation =
  | (Slot & { readonly op: 'spawn' | 'destroy' })
  | (PartSlot & { readonly op: 'remove' })
  | (PartSlot & { readonly op: 'put'; readonly value: object })
  | (PartSlot & { readonly op: 'move'; readonly next: Entity | undefined })
  | (PartSlot & {
      readonly op: 'set';
      readonly fields: ReadonlyMap<string, unknown>;
      readonly items?: Items;
    });

/** Removals come first, to free the keys that they hold. Links need both of their ends. */
const ORDER: readonly Operation['op'][] = ['destroy', 'remove', 'spawn', 'put', 'set', 'move'];

/** The operations that repeat some net writes, which have just been made. */
export function operationsOf(writes: readonly Write[]): Operation[] {
  const operations = writes.flatMap((write): Operation[] => {
    const { entity } = write;
    if (!isEntityWrite(write)) return write.isAfterRemoval ? [] : operationsOfChange(write);
    if (write.op === 'leave') return [{ op: 'destroy', entity }];
    const links = linksOf(entity).flatMap((link) => operationsOfChange({ ...link, op: 'add' }));
    return [{ op: 'spawn', entity }, ...links];
  });
  return operations.sort((a, b) => ORDER.indexOf(a.op) - ORDER.indexOf(b.op));
}

function operationsOfChange({
  op,
  entity,
  kind,
  target,
  value,
  edits,
  items,
  moved,
}: Change): Operation[] {
  const slot = { entity, kind, target };
  if (edits) {
    const fields = new Map(edits.map(({ key }) => [key, readField(value as never, key)]));
    return [{ ...slot, op: 'set', fields, items: items && currentItemsOf(value) }];
  }
  if (op === 'remove') return [{ ...slot, op: 'remove' }];
  const next = target && (kind as RelationKind).find(entity, kind.typeFor(target))?.next?.source;
  const move: Operation = { ...slot, op: 'move', next };
  if (moved) return [move];
  const put: Operation = { ...slot, op: 'put', value };
  return next && op === 'add' ? [put, move] : [put];
}

/** Does an operation, unless it no longer applies or a rule of the world refuses it. Returns whether it did. */
export function perform(store: Store, operation: Operation): boolean {
  const { store: home } = archetypeOf(operation.entity);
  if (operation.op === 'spawn' ? operation.entity.isAlive : home !== store) return false;
  try {
    return performOnPresent(store, operation);
  } catch (error) {
    if (error instanceof RxWorldError) return false;
    throw error;
  }
}

function performOnPresent(store: Store, operation: Operation): boolean {
  const { entity, target } = operation;
  switch (operation.op) {
    case 'spawn':
      addEntity(store, entity);
      return true;
    case 'destroy':
      removeEntity(entity);
      return true;
    case 'put': {
      const { kind, value } = operation;
      addValue(entity, kind, target ? kind.fromPublicValue(value, target) : value);
      return true;
    }
    default:
      return performOnPart(
        store,
        operation as Extract<Operation, { op: 'remove' | 'move' | 'set' }>,
      );
  }
}

function performOnPart(
  store: Store,
  operation: Extract<Operation, { op: 'remove' | 'move' | 'set' }>,
): boolean {
  const { entity, target } = operation;
  const present = presentPart(entity, operation.kind, target);
  if (!present) return false;
  const { kind, value } = present;
  if (operation.op === 'remove') {
    removeExactly(entity, kind, target);
  } else if (operation.op === 'move') {
    const relation = kind as RelationKind;
    const link = relation.find(entity, kind.typeFor(target))!;
    if (link.next?.source !== operation.next) relation.reorder(link, operation.next);
    store.changes.publish();
  } else {
    const edit = store.changes.beginEdit(entity, kind, value, target);
    for (const [key, field] of operation.fields) {
      const was = readField(edit.value, key);
      if (Object.is(was, field)) continue;
      edit.add(key, was);
      restoreField(edit.value, key, field);
    }
    if (operation.items && !hasItems(value, operation.items)) {
      edit.items = currentItemsOf(value);
      refill(value, operation.items);
    }
    finishEdit(store, edit);
  }
  return true;
}

/** `entity.remove` would take a class's subclasses along. */
function removeExactly(entity: Entity, kind: Kind, target: Entity | undefined): void {
  if (target) return removeComponent(entity, kind.typeFor(target));
  const from = archetypeOf(entity);
  const edge = kind.remove(entity, from.edgeRemoving(from.kinds.indexOf(kind)));
  updateQueries(entity, from, edge);
  from.store.changes.publish();
}
