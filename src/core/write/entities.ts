import { fail, isObject, reject } from '../../support/errors/fail';
import type { Entity } from '../entity/entity';
import type { Archetype } from '../storage/archetype';
import { ArchetypeGraph } from '../storage/archetype-graph';
import { archetypeOf, indexOf, isEntity, setArchetype, setIndex } from '../storage/entity-data';
import { detachedStore, type Store } from '../storage/store';
import { NO_PREPARATIONS, prepare } from './guards';

/** Throws unless `entity` is one. */
export function expectEntity(operation: string, entity: unknown): void {
  if (!isObject(entity) || !isEntity(entity)) reject(operation, entity, 'an Entity');
}

/** Puts an entity into a world, whole and in one step, unless a rule of the world refuses it. */
export function addEntity(store: Store, entity: Entity): void {
  const { kinds, store: home } = archetypeOf(entity);
  if (home !== detachedStore || store.isDisposed) return rejectAdd(store, entity);
  store.expectWritable();
  let preparations = NO_PREPARATIONS;
  for (let slot = 0; slot < kinds.length; slot++) {
    const more = kinds[slot].checkEnter(store, entity, slot);
    if (more.length > 0) preparations = preparations.concat(more);
  }
  prepare(store, preparations);
  addEntityUnchecked(store, entity);
}

/** The stages of `addEntity` that come after the checks. */
export function addEntityUnchecked(store: Store, entity: Entity): void {
  store.derived?.beforeEnter(entity);
  const archetype = store.archetypes.adopt(archetypeOf(entity));
  const { kinds, matches } = archetype;
  setArchetype(entity, archetype);
  setIndex(entity, store.freeIndexes.pop() ?? store.indexCount++);
  archetype.storage?.relocate(entity, store);

  store.all.add(entity);
  for (let i = 0; i < matches.length; i++) matches[i].add(entity);
  for (let slot = 0; slot < kinds.length; slot++) kinds[slot].enter(store, entity, slot);
  store.references?.updateQueriesOnEnter(entity);
  store.derived?.afterEnter(entity);

  store.changes.publish();
  store.queue.afterWrite(kinds);
}

/** Takes an entity out of its world in one step. The entity keeps its components. */
export function removeEntity(entity: Entity): void {
  const archetype = archetypeOf(entity);
  const { store } = archetype;
  if (store === detachedStore) return;
  if (entity === store.resources) reject('remove world.resources', entity, 'another entity');
  store.expectWritable();
  if (store.references) store.references.removeEntities([entity]);
  else removeWithoutCascade(entity, archetype);
}

/** Takes every entity out of a world. The caller holds the queue. */
export function removeAllEntities(store: Store): void {
  store.expectWritable();
  const { entities } = store.all;
  if (store.references) store.references.removeEntities(entities);
  else for (const entity of entities) removeWithoutCascade(entity, archetypeOf(entity));
}

/** Ends the step in which an entity leaves. `from` is the archetype in which that step began. */
export function removeWithoutCascade(entity: Entity, from: Archetype): void {
  const { store, matches } = from;
  const archetype = archetypeOf(entity);
  setArchetype(entity, archetype.detached(detachedStore));
  archetype.storage?.relocate(entity, store);

  for (let i = 0; i < matches.length; i++) matches[i].remove(entity);
  store.all.remove(entity);
  store.freeIndexes.push(indexOf(entity));

  announceLeave(entity, archetype);
}

/** Publishes and delivers the end of an entity's time in a world. */
export function announceLeave(entity: Entity, { kinds, store }: Archetype): void {
  for (let slot = 0; slot < kinds.length; slot++) kinds[slot].leave(store, entity, slot);
  store.changes.publish();
  store.changes.notifyOfLeave(entity);
  store.queue.afterWrite(kinds);
}

/** Puts a new entity into a world, but into a graph of archetypes that no query follows. */
export function createResourcesEntity(store: Store, entity: Entity): Entity {
  setArchetype(entity, new ArchetypeGraph(store).intern([]));
  setIndex(entity, store.indexCount++);
  return entity;
}

/** Throws, unless the entity is in this world already or a subscriber is hearing of its disposal. */
function rejectAdd(store: Store, entity: Entity): void {
  const operation = `add entity ${entity.id}`;
  store.expectOpen(operation);
  if (store.isDisposed || archetypeOf(entity).store === store) return;
  fail('OTHER_WORLD', operation, 'it is in another world', 'Remove it from that first');
}
