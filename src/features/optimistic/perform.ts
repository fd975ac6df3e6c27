import { readField, restoreField } from '../../core/changes/edit';
import type { Kind, Part } from '../../core/component/kind';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf, valueAt } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import { addEntityUnchecked, removeEntity } from '../../core/write/entities';
import { updateQueries } from '../../core/write/update-queries';
import { RxWorldError } from '../../support/errors/rx-world-error';
import { hasItems, refill } from '../../support/values/built-ins';
import type { RelationKind } from '../relation/relation-kind';
import { presentPart } from '../transaction/net-writes';
import { currentItemsOf } from '../transaction/overwrite';
import { transact } from '../transaction/transact';
import type { Operation } from './operation';

type OperationOf<Op> = Extract<Operation, { op: Op }>;

/**
 * Does the operations of one change, without those whose entity, target or component is gone. The
 * world's rules judge only the result, so two entities can exchange their keys. If a rule refuses,
 * nothing is done, and the result is `false`.
 */
export function perform(store: Store, operations: readonly Operation[]): boolean {
  const run = (): void => {
    for (const operation of operations) performOne(store, operation);
    for (const operation of operations) checkRules(store, operation);
  };
  try {
    if (operations.some((operation) => mayBeRefused(store, operation))) transact(store, run);
    else run();
    return true;
  } catch (error) {
    if (error instanceof RxWorldError) return false;
    throw error;
  }
}

function mayBeRefused(store: Store, { op, kind, target }: Operation): boolean {
  return op === 'spawn' || !!target || (!!kind && store.guards.of(kind).length > 0);
}

/** Throws if a unique index or an acyclic relation refuses what an operation has left. */
function checkRules(store: Store, { op, entity, kind, target }: Operation): void {
  if (!isIn(store, entity)) return;
  if (target) {
    const link = op === 'put' && (kind as RelationKind).find(entity, kind!.typeFor(target));
    if (link) kind!.checkAdd(store, entity, link);
    return;
  }
  const present = kind && presentPart(entity, kind, undefined);
  const parts = op === 'spawn' ? componentsOf(entity) : present ? [present] : [];
  for (const part of parts)
    for (const guard of store.guards.of(part.kind))
      guard.checkEdit?.(entity, part.kind, part.value);
}

function performOne(store: Store, operation: Operation): void {
  const { entity } = operation;
  if (operation.op === 'spawn') return spawn(store, entity);
  if (!isIn(store, entity)) return;
  switch (operation.op) {
    case 'destroy':
      return removeEntity(entity);
    case 'put':
      return put(store, operation);
    case 'remove':
      return remove(store, operation);
    case 'move':
      return move(store, operation);
    case 'set':
      return set(store, operation);
  }
}

function spawn(store: Store, entity: Entity): void {
  if (entity.isAlive) return;
  for (const part of componentsOf(entity)) takeFromHolder(store, entity, part);
  addEntityUnchecked(store, entity);
}

function put(store: Store, operation: OperationOf<'put'>): void {
  const { entity, kind, target, value } = operation;
  if (target && !isIn(store, target)) return;
  if (presentPart(entity, kind, target)?.value === value) return;
  takeFromHolder(store, entity, operation);
  const from = archetypeOf(entity);
  const edge = kind.add(entity, target ? kind.fromPublicValue(value, target) : value);
  updateQueries(entity, from, edge);
  store.changes.publish();
}

/** Takes a unique component from the entity that has it. Guards that judge fields are asked later. */
function takeFromHolder(store: Store, entity: Entity, { kind, value }: Part): void {
  for (const guard of store.guards.of(kind)) {
    const preparation = guard.checkEdit ? undefined : guard.checkAdd(entity, kind, value);
    if (preparation) preparation();
  }
}

/** `entity.remove` would take a class's subclasses along. */
function remove(store: Store, { entity, kind: wanted, target }: OperationOf<'remove'>): void {
  const kind = presentPart(entity, wanted, target)?.kind;
  if (!kind) return;
  const from = archetypeOf(entity);
  const removal = from.edgeRemoving(from.kinds.indexOf(kind));
  updateQueries(entity, from, kind.remove(entity, removal, kind.typeFor(target)));
  store.changes.publish();
}

function move(store: Store, { entity, kind, target, next }: OperationOf<'move'>): void {
  const relation = kind as RelationKind;
  const link = relation.find(entity, kind.typeFor(target));
  if (!link || link.next?.source === next) return;
  relation.reorder(link, next);
  store.changes.publish();
}

function set(store: Store, { entity, kind, target, fields, items }: OperationOf<'set'>): void {
  const present = presentPart(entity, kind, target);
  if (!present) return;
  const { changes } = store;
  const edit = changes.beginEdit(entity, present.kind, present.value, target);
  for (const [key, field] of fields) {
    const was = readField(edit.value, key);
    if (Object.is(was, field)) continue;
    edit.add(key, was);
    restoreField(edit.value, key, field);
  }
  if (items && !hasItems(present.value, items)) {
    edit.items = currentItemsOf(present.value);
    refill(present.value, items);
  }
  if (!edit.isEmpty) changes.notifyOfEdit(edit);
  changes.endEdit(edit);
  changes.publish();
}

function componentsOf(entity: Entity): Part[] {
  return archetypeOf(entity).kinds.flatMap((kind: Kind, slot) =>
    kind.hasTargets() ? [] : { kind, value: valueAt(entity, slot) },
  );
}

function isIn(store: Store, entity: Entity): boolean {
  return archetypeOf(entity).store === store;
}
