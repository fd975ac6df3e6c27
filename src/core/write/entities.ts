import type { Entity } from '../entity/entity';
import { fail, isObject, reject } from '../../support/errors/fail';
import {
  indexOf,
  isEntity,
  setIndex,
  setArchetype,
  archetypeOf,
  valueAt,
  valuesOf,
} from '../storage/entity-data';
import type { Archetype } from '../storage/archetype';
import { ArchetypeGraph } from '../storage/archetype-graph';
import { detachedStore, type Store } from '../storage/store';
import { check } from './check';

/** Throws unless `entity` is one. */
export function expectEntity(operation: string, entity: unknown): void {
  if (!isObject(entity) || !isEntity(entity)) reject(operation, entity, 'an Entity');
}

/** Puts an entity into a world, whole and in one step, if the world will have it. */
export function addEntity(store: Store, entity: Entity): void {
  const from = archetypeOf(entity);
  if (from.store !== detachedStore || store.isDisposed) return rejectAdd(store, entity);
  store.expectWritable();
  if (from.isIndirect || store.guards.length > 0) checkEntering(store, entity);
  addEntityUnchecked(store, entity);
}

/** The part of `enter` that comes after the checks. */
export function addEntityUnchecked(store: Store, entity: Entity): void {
  const archetype = store.archetypes.adopt(archetypeOf(entity));
  setArchetype(entity, archetype);
  setIndex(entity, store.freeIndexes.pop() ?? store.indexCount++);
  archetype.storage?.place(entity, store);
  store.all.add(entity);
  const { matches } = archetype;
  for (let i = 0; i < matches.length; i++) matches[i].add(entity);
  noteAll('add', entity, archetype);
  store.links?.queries.sync(entity, true);
  store.changes.publish();
  store.queue.afterWrite(archetype.kinds);
}

/** Takes an entity out of its world in one step. It keeps its components, but not its links. */
export function removeEntity(entity: Entity): void {
  const archetype = archetypeOf(entity);
  const { store } = archetype;
  if (store === detachedStore) return;
  if (entity === store.resources) reject('remove world.resources', entity, 'another entity');
  store.expectWritable();
  if (store.links) store.links.remove([entity]);
  else removeWithoutCascade(entity, archetype);
}

/** Takes every entity out of a world. The caller holds the queue. */
export function removeAllEntities(store: Store): void {
  store.expectWritable();
  if (store.links) store.links.remove(store.all.entities);
  else for (const entity of store.all.entities) removeWithoutCascade(entity, archetypeOf(entity));
}

/** Ends the step in which an entity leaves. `from` is the archetype that it had before losing its links. */
export function removeWithoutCascade(entity: Entity, from: Archetype): void {
  const { store, matches } = from;
  const archetype = archetypeOf(entity);
  setArchetype(entity, archetype.detached(detachedStore));
  archetype.storage?.place(entity, store);
  for (let i = 0; i < matches.length; i++) matches[i].remove(entity);
  store.all.remove(entity);
  store.freeIndexes.push(indexOf(entity));
  recordLeave(entity, archetype);
}

/** Tells of an entity's end in a world. */
export function recordLeave(entity: Entity, archetype: Archetype): void {
  const { changes, queue } = archetype.store;
  noteAll('remove', entity, archetype);
  changes.publish();
  changes.tellEntity(entity);
  queue.afterWrite(archetype.kinds);
}

/** Makes an entity that is in a world, but in a graph of archetypes that no query follows. */
export function createResourcesEntity(store: Store, entity: Entity): Entity {
  setArchetype(entity, new ArchetypeGraph(store).intern([]));
  setIndex(entity, store.indexCount++);
  return entity;
}

function checkEntering(store: Store, entity: Entity): void {
  const values = valuesOf(entity);
  const parts = archetypeOf(entity).kinds.map((kind, slot) => ({ kind, value: values[slot]! }));
  if (store.guards.length > 0 || parts.some(({ kind }) => kind.links))
    check(store, entity, parts, true);
}

function rejectAdd(store: Store, entity: Entity): void {
  const operation = `add entity ${entity.id}`;
  store.expectOpen(operation);
  if (store.isDisposed || archetypeOf(entity).store === store) return;
  fail('OTHER_WORLD', operation, 'it is in another world', 'Remove it from that first');
}

function noteAll(
  op: 'add' | 'remove',
  entity: Entity,
  { kinds, store: { changes } }: Archetype,
): void {
  for (let slot = 0; slot < kinds.length; slot++) {
    const kind = kinds[slot];
    if (kind.links && op === 'add') kind.links.enter(entity);
    if (
      kind.links ||
      !(kind.hasHooks || (changes.hearsPassages && changes.isObserved(entity, kind)))
    )
      continue;
    changes.record({ op, entity, kind, value: valueAt(entity, slot), withEntity: true });
  }
}
