import type { Change } from '../../core/changes/change';
import type { Kind } from '../../core/component/kind';
import type { Entity } from '../../core/entity/entity';
import type { Archetype } from '../../core/storage/archetype';
import { archetypeOf, setArchetype, setValues, valuesOf } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import { addEntityUnchecked, removeWithoutCascade } from '../../core/write/entities';
import { updateQueries } from '../../core/write/update-queries';
import type { Listener, RemoveListener } from '../../support/listeners';
import { sameItems } from '../../support/values/same-items';
import { Link } from '../relation/link';
import type { RelationKind } from '../relation/relation-kind';
import { linksIn } from '../relation/store-links';
import { overwriteWithOld } from './overwrite';

/** An entity entered or left the world, and so did its own links. */
export interface EntityWrite {
  readonly op: 'enter' | 'leave';
  readonly entity: Entity;
  readonly links: Change[];
  /** For an entity that a reversal brings back: the links that it did not hold while it was away. */
  readonly restoredLinks?: readonly Change[];
  /** Its row among the world's entities. */
  readonly row: number;
}

/** One thing that happened in a world, with all that it takes to reverse it. */
export type Write = Change | EntityWrite;

/** The changes that added or removed something in the same step as the change logged before them. */
const continuations = new WeakSet<Write>();

/** The `restoredLinks` of an entity, while a reversal is bringing the entity back. */
const linksBeingRestored = new WeakMap<Entity, readonly Change[]>();

/** Tells of each of a world's writes, in an order that can be played backwards. */
export function listenToWrites(
  store: Store,
  listener: Listener<Write>,
  wants: (kind: Kind) => boolean = () => true,
): RemoveListener[] {
  /** The links of the entity that is entering or leaving, which are published after that. */
  let links: Change[] = [];
  let lastStep = -1;
  const logEntity = (op: EntityWrite['op']) => (entity: Entity) => {
    links = [];
    const restoredLinks = linksBeingRestored.get(entity);
    listener({ op, entity, links, restoredLinks, row: store.all.rowOf(entity) });
  };
  return [
    store.all.enterListeners.add(logEntity('enter')),
    store.all.leaveListeners.add(logEntity('leave')),
    store.changes.removedComponentListeners.add((change) => wants(change.kind) && listener(change)),
    store.changes.listen({
      wants,
      onChange(change) {
        if (change.withEntity || !change.entity.isAlive) {
          if (change.target) links.push(change);
          return;
        }
        if (lastStep === store.changes.step && !change.edits) continuations.add(change);
        lastStep = store.changes.step;
        listener(change);
      },
      followsFields: false,
      wantsEnterAndLeave: false,
    }),
  ];
}

/**
 * Makes the opposite of each write, last first, and each step as one step. It asks no guard and
 * cascades to nothing. `allows` is asked just before each write, and may skip it.
 */
export function revertAll(
  store: Store,
  writes: readonly Write[],
  allows: (write: Write) => boolean,
): void {
  let from: Archetype | undefined;
  for (let i = writes.length - 1; i >= 0; i--) {
    const write = writes[i];
    const { entity } = write;
    const archetype = archetypeOf(entity);
    try {
      if (allows(write) && revert(store, write)) from ??= archetype;
    } catch (error) {
      if (from) endStep(entity, from);
      throw error;
    }
    if (!from || (continuations.has(write) && writes[i - 1]?.entity === entity)) continue;
    endStep(entity, from);
    from = undefined;
  }
}

function endStep(entity: Entity, from: Archetype): void {
  updateQueries(entity, from);
  from.store.changes.publish();
}

/** Whether a reversal is giving an entity its links back. The write of its return records those. */
export function isBeingRestored(entity: Entity): boolean {
  return linksBeingRestored.has(entity);
}

export function isEntityWrite(write: Write): write is EntityWrite {
  return write.op === 'enter' || write.op === 'leave';
}

/** A write that was made directly and announced by `changed`. It has no opposite. */
export function isDirectWrite(write: Write): write is Change {
  return write.op === 'change' && !write.edits && !write.items && !write.replaced && !write.moved;
}

/** Makes the opposite of a write. Returns whether that began a step which is still to be ended. */
function revert(store: Store, write: Write): boolean {
  if (!isEntityWrite(write)) {
    if (!write.isAfterRemoval) return revertChange(write);
    const edit = overwriteWithOld(write);
    edit.isAfterRemoval = true;
    store.changes.notifyOfEdit(edit);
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
  linksBeingRestored.set(entity, missing);
  try {
    for (const link of links) restoreLink(link, link.value, link.next);
    archetypeOf(entity).store.changes.publish();
    addEntityUnchecked(store, entity);
  } finally {
    linksBeingRestored.delete(entity);
  }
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
    changes.notifyOfEdit(overwriteWithOld(change));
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
    if (change.kindsBefore) rearrange(entity, change.kindsBefore);
    return true;
  }
  return false;
}

function restoreLink({ entity, kind, target, serial }: Change, data: object, next?: Entity): void {
  (kind as RelationKind).add(entity, new Link(target!, data, serial), next);
}

/** Restores the order of adding, by which a base class finds a component. */
function rearrange(entity: Entity, order: readonly Kind[]): void {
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
