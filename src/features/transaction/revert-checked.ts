import type { Change } from '../../core/changes/change';
import type { Kind } from '../../core/component/kind';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf } from '../../core/storage/entity-data';
import { detachedStore, type Store } from '../../core/storage/store';
import { removeComponent } from '../../core/write/components';
import { hasComponentValue } from '../../core/write/fields';
import { relationsOf, type RelationKind } from '../relation/relation-kind';
import { linksIn } from '../relation/store-links';
import { inReturnOrder } from './return-order';
import { revertAll } from './revert-writes';
import { checkFields, componentsOf, takeFromHolders } from './rules';
import { transact } from './transact';
import { isEntityWrite, type Write } from './write-log';

/**
 * Reverts writes in a world that may have changed since. A write that no longer applies is skipped,
 * and a link whose target has left is dropped. If a guard refuses the result, nothing is changed.
 */
export function revertChecked(store: Store, writes: readonly Write[], name: string): void {
  store.expectWritable();
  transact(
    store,
    () => {
      revertAll(store, inReturnOrder(writes), (write) => applies(store, write));
      for (const { entity } of writes) checkFields(store, entity);
      for (const write of writes) {
        if (write.op === 'enter') linksIn(store)?.unlinkFrom(write.entity);
        else if (isEntityWrite(write)) checkLinks(store, write.entity);
        else if (write.target) checkLink(store, write.entity, write.kind, write.target);
      }
    },
    name,
  );
}

/** Whether a write can still be reverted. If so, frees the unique components that come back. */
function applies(store: Store, write: Write): boolean {
  const { entity } = write;
  const { store: presentStore } = archetypeOf(entity);
  if (!isEntityWrite(write) && write.isAfterRemoval)
    return presentStore === store
      ? !hasComponentValue(entity, write.kind, write.value, write.target)
      : presentStore === detachedStore;
  if (presentStore !== (write.op === 'leave' ? detachedStore : store)) return false;
  if (!isEntityWrite(write)) return changeApplies(store, write);
  if (write.op === 'leave') takeFromHolders(store, entity, componentsOf(entity));
  return true;
}

function changeApplies(store: Store, change: Change): boolean {
  const { op, entity, kind, value, target, edits, items, replaced } = change;
  if (edits || items) return hasComponentValue(entity, kind, value, target);
  if (op === 'remove' || replaced) {
    if (!target) takeFromHolders(store, entity, [replaced ?? change]);
    return true;
  }
  return target
    ? !!kind.targetOn(entity, kind.typeFor(target))
    : archetypeOf(entity).kinds.includes(kind);
}

/** Checks all of an entity's links, because it may have got more while it was outside the world. */
function checkLinks(store: Store, entity: Entity): void {
  for (const kind of relationsOf(entity))
    for (const target of kind.targets(entity)) checkLink(store, entity, kind, target);
}

/** Links are checked last, because sources and targets come back in any order. */
function checkLink(store: Store, entity: Entity, kind: Kind, target: Entity): void {
  if (archetypeOf(entity).store !== store) return;
  const pair = kind.typeFor(target);
  const link = (kind as RelationKind).find(entity, pair);
  if (!link) return;
  if (archetypeOf(target).store === store) kind.checkAdd(store, entity, link);
  else removeComponent(entity, pair);
}
