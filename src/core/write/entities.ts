import type { Entity } from '../entity/entity';
import { fail, isObject, reject } from '../../support/errors/fail';
import {
  indexOf,
  isEntity,
  setIndex,
  setShape,
  shapeOf,
  valueAt,
  valuesOf,
} from '../storage/entity-data';
import type { Shape } from '../storage/archetype';
import { ShapeGraph } from '../storage/archetype-graph';
import { nowhere, type Store } from '../storage/store';
import { check } from './check';

/** Throws unless `entity` is one. */
export function expectEntity(operation: string, entity: unknown): void {
  if (!isObject(entity) || !isEntity(entity)) reject(operation, entity, 'an Entity');
}

/** Puts an entity into a world, whole and in one step, if the world will have it. */
export function enter(store: Store, entity: Entity): void {
  const from = shapeOf(entity);
  if (from.store !== nowhere || store.isDisposed) return turnAway(store, entity);
  store.expectWritable();
  if (from.isIndirect || store.guards.length > 0) checkEntering(store, entity);
  admit(store, entity);
}

/** The part of `enter` that comes after the checks. */
export function admit(store: Store, entity: Entity): void {
  const shape = store.shapes.adopt(shapeOf(entity));
  setShape(entity, shape);
  setIndex(entity, store.freeIndexes.pop() ?? store.indexCount++);
  shape.storage?.place(entity, store);
  store.all.add(entity);
  const { matches } = shape;
  for (let i = 0; i < matches.length; i++) matches[i].add(entity);
  noteAll('add', entity, shape);
  store.links?.queries.sync(entity, true);
  store.journal.publish();
  store.queue.wrote(shape.kinds);
}

/** Takes an entity out of its world in one step. It keeps its components, but not its links. */
export function leave(entity: Entity): void {
  const shape = shapeOf(entity);
  const { store } = shape;
  if (store === nowhere) return;
  if (entity === store.resources) reject('remove world.resources', entity, 'another entity');
  store.expectWritable();
  if (store.links) store.links.remove([entity]);
  else leaveAlone(entity, shape);
}

/** Takes every entity out of a world. The caller holds the queue. */
export function leaveAll(store: Store): void {
  store.expectWritable();
  if (store.links) store.links.remove(store.all.entities);
  else for (const entity of store.all.entities) leaveAlone(entity, shapeOf(entity));
}

/** Ends the step in which an entity leaves. `from` is the shape that it had before losing its links. */
export function leaveAlone(entity: Entity, from: Shape): void {
  const { store, matches } = from;
  const shape = shapeOf(entity);
  setShape(entity, shape.outside(nowhere));
  shape.storage?.place(entity, store);
  for (let i = 0; i < matches.length; i++) matches[i].remove(entity);
  store.all.remove(entity);
  store.freeIndexes.push(indexOf(entity));
  recordLeave(entity, shape);
}

/** Tells of an entity's end in a world. */
export function recordLeave(entity: Entity, shape: Shape): void {
  const { journal, queue } = shape.store;
  noteAll('remove', entity, shape);
  journal.publish();
  journal.tellEntity(entity);
  queue.wrote(shape.kinds);
}

/** Makes an entity that is in a world, but in a graph of shapes that no query follows. */
export function seclude(store: Store, entity: Entity): Entity {
  setShape(entity, new ShapeGraph(store).intern([]));
  setIndex(entity, store.indexCount++);
  return entity;
}

function checkEntering(store: Store, entity: Entity): void {
  const values = valuesOf(entity);
  const parts = shapeOf(entity).kinds.map((kind, slot) => ({ kind, value: values[slot]! }));
  if (store.guards.length > 0 || parts.some(({ kind }) => kind.links))
    check(store, entity, parts, true);
}

function turnAway(store: Store, entity: Entity): void {
  const operation = `add entity ${entity.id}`;
  store.expectOpen(operation);
  if (store.isDisposed || shapeOf(entity).store === store) return;
  fail('OTHER_WORLD', operation, 'it is in another world', 'Remove it from that first');
}

function noteAll(op: 'add' | 'remove', entity: Entity, { kinds, store: { journal } }: Shape): void {
  for (let slot = 0; slot < kinds.length; slot++) {
    const kind = kinds[slot];
    if (kind.links && op === 'add') kind.links.enter(entity);
    if (kind.links || !(kind.hasHooks || (journal.hearsPassages && journal.observes(entity, kind))))
      continue;
    journal.note({ op, entity, kind, value: valueAt(entity, slot), withEntity: true });
  }
}
