import type { Change } from '../../core/changes/change';
import type { Kind } from '../../core/component/kind';
import type { Entity } from '../../core/entity/entity';
import type { Archetype } from '../../core/storage/archetype';
import { archetypeOf, setArchetype, setValues, valuesOf } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import { addEntityUnchecked, removeWithoutCascade } from '../../core/write/entities';
import { updateQueries } from '../../core/write/update-queries';
import { sameItems } from '../../support/values/same-items';
import { Link } from '../relation/link';
import type { RelationKind } from '../relation/relation-kind';
import { linksIn } from '../relation/store-links';
import { overwriteWithOld } from './overwrite';
import {
  continuesStep,
  isEntityWrite,
  whileRestoring,
  type EntityWrite,
  type Write,
} from './write-log';

/**
 * Reverts writes from the last to the first. Changes that were made in one step are reverted in one
 * step. No guard is asked, and no removal cascades. A write is skipped if `shouldRevert`, which is
 * called just before the write's turn, returns false.
 */
export function revertAll(
  store: Store,
  writes: readonly Write[],
  shouldRevert: (write: Write) => boolean,
): void {
  /** The archetype in which the open step began. Absent while no step is open. */
  let stepStart: Archetype | undefined;
  for (let i = writes.length - 1; i >= 0; i--) {
    const write = writes[i];
    const { entity } = write;
    const archetype = archetypeOf(entity);
    try {
      const leavesStepOpen = shouldRevert(write) && revert(store, write);
      if (leavesStepOpen) stepStart ??= archetype;
    } catch (error) {
      if (stepStart) endStep(entity, stepStart);
      throw error;
    }
    const stepHasMoreWrites = continuesStep(write) && writes[i - 1]?.entity === entity;
    if (!stepStart || stepHasMoreWrites) continue;
    endStep(entity, stepStart);
    stepStart = undefined;
  }
}

function endStep(entity: Entity, from: Archetype): void {
  updateQueries(entity, from);
  from.store.changes.publish();
}

/** Makes the opposite of a write. Returns whether that began a step which is still to be ended. */
function revert(store: Store, write: Write): boolean {
  if (!isEntityWrite(write)) {
    if (!write.isAfterRemoval) return revertChange(write);
    const edit = overwriteWithOld(store.changes, write);
    edit.isAfterRemoval = true;
    store.changes.notifyOfEdit(edit);
    store.changes.endEdit(edit);
    return false;
  }
  if (write.op === 'enter') revertEnter(store, write);
  else revertLeave(store, write);
  return false;
}

/** Outside the world again, the entity holds the links that it held before it entered. */
function revertEnter(store: Store, { entity, links, restoredLinks = [] }: EntityWrite): void {
  const storeLinks = linksIn(store);
  if (storeLinks) storeLinks.removeWithOwnLinks(entity);
  else removeWithoutCascade(entity, archetypeOf(entity));
  const restored = new Set(restoredLinks.map(linkKey));
  for (const link of links) if (!restored.has(linkKey(link))) restoreLink(link, link.value);
  archetypeOf(entity).store.changes.publish();
}

function revertLeave(store: Store, { entity, links }: EntityWrite): void {
  const missing = links.filter(({ kind, target }) => !kind.targetOn(entity, kind.typeFor(target)));
  whileRestoring(entity, missing, () => {
    for (const link of links) restoreLink(link, link.value, link.next);
    archetypeOf(entity).store.changes.publish();
    addEntityUnchecked(store, entity);
  });
}

function linkKey({ kind, target }: Change): string {
  return `${kind.id}:${target!.id}`;
}

function revertChange(change: Change): boolean {
  const { op, entity, kind, edits, items, replaced, target, next, moved } = change;
  const from = archetypeOf(entity);
  const relation = kind as RelationKind;
  if (edits || items) {
    const { changes, queue } = from.store;
    const edit = overwriteWithOld(changes, change);
    changes.notifyOfEdit(edit);
    changes.endEdit(edit);
    changes.publish();
    queue.afterWrite(kind);
  } else if (moved) {
    relation.reorder(relation.find(entity, relation.pair(target!))!, next);
    from.store.changes.publish();
  } else if (op === 'add') {
    kind.remove(entity, from.edgeRemoving(from.kinds.indexOf(kind)), kind.typeFor(target));
    return true;
  } else if (op === 'remove' || replaced) {
    const old = replaced ?? change;
    if (target) restoreLink(change, old.value, next);
    else old.kind.add(entity, old.value);
    if (change.kindsBefore) restoreKindOrder(entity, change.kindsBefore);
    return true;
  }
  return false;
}

function restoreLink({ entity, kind, target, serial }: Change, data: object, next?: Entity): void {
  (kind as RelationKind).add(entity, new Link(target!, data, serial), next);
}

/** Restores the order of adding, by which a base class finds a component. */
function restoreKindOrder(entity: Entity, order: readonly Kind[]): void {
  const { kinds, graph } = archetypeOf(entity);
  const sorted = [...kinds].sort(
    (a, b) => a.family - b.family || order.indexOf(a) - order.indexOf(b),
  );
  if (sameItems(kinds, sorted)) return;
  const values = valuesOf(entity);
  setValues(
    entity,
    sorted.map((kind) => values[kinds.indexOf(kind)]),
  );
  setArchetype(entity, graph.intern(sorted));
}
