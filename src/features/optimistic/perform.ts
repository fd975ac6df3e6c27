import { readField, restoreField } from '../../core/changes/edit';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import { addEntityUnchecked, removeEntity } from '../../core/write/entities';
import { updateQueries } from '../../core/write/update-queries';
import { RxWorldError } from '../../support/errors/rx-world-error';
import { hasItems, refill } from '../../support/values/built-ins';
import type { RelationKind } from '../relation/relation-kind';
import { presentPart } from '../transaction/net-writes';
import { currentItemsOf } from '../transaction/overwrite';
import { checkFields, componentsOf, takeFromHolders } from '../transaction/rules';
import { transact } from '../transaction/transact';
import type { Operation } from './operation';

type OperationOf<Op> = Extract<Operation, { op: Op }>;

/**
 * Does the operations of one change, without those whose entity, target or component is gone. The
 * world's rules judge only the result, so two entities can exchange their keys. If a rule refuses,
 * nothing is done, and the result is `false`.
 */
export function perform(store: Store, operations: readonly Operation[]): boolean {
  const performAll = (): void => operations.forEach((operation) => performOne(store, operation));
  const guarded = operations.filter((operation) => mayBeRefused(store, operation));
  if (guarded.length === 0) {
    performAll();
    return true;
  }
  const performAndCheck = (): void => {
    performAll();
    for (const operation of guarded) checkRules(store, operation);
  };
  return !isRefused(() => transact(store, performAndCheck));
}

/** Whether a rule refuses the entity or the link that an operation is about, as that is now. */
export function breaksRules(store: Store, operation: Operation): boolean {
  return isRefused(() => checkRules(store, operation));
}

function isRefused(work: () => void): boolean {
  try {
    work();
    return false;
  } catch (error) {
    if (error instanceof RxWorldError) return true;
    throw error;
  }
}

function mayBeRefused(store: Store, { op, kind, target }: Operation): boolean {
  return op === 'spawn' || !!target || (!!kind && store.guards.of(kind).length > 0);
}

/** Throws if a unique index or an acyclic relation refuses what an operation is about. */
function checkRules(store: Store, { entity, kind, target }: Operation): void {
  if (!target) return checkFields(store, entity);
  const link = isIn(store, entity) && (kind as RelationKind).find(entity, kind!.typeFor(target));
  if (link) kind!.checkAdd(store, entity, link);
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
  takeFromHolders(store, entity, componentsOf(entity));
  addEntityUnchecked(store, entity);
}

function put(store: Store, operation: OperationOf<'put'>): void {
  const { entity, kind, target, value } = operation;
  if (target && !isIn(store, target)) return;
  if (presentPart(entity, kind, target)?.value === value) return;
  takeFromHolders(store, entity, [operation]);
  const from = archetypeOf(entity);
  const edge = kind.add(entity, target ? kind.fromPublicValue(value, target) : value);
  updateQueries(entity, from, edge);
  store.changes.publish();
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

function isIn(store: Store, entity: Entity): boolean {
  return archetypeOf(entity).store === store;
}
