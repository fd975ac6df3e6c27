import type { Entity } from '../entity/entity';
import { fail, isObject, reject } from '../errors/fail';
import { indexOf, isEntity, setIndex, setShape, shapeOf, valueAt } from '../storage/entity-data';
import type { Shape } from '../storage/shape';
import { nowhere, type Store } from '../storage/store';

/** Throws unless `entity` is one. */
export function expectEntity(operation: string, entity: unknown): void {
  if (!isObject(entity) || !isEntity(entity)) reject(operation, entity, 'an Entity');
}

/** Puts an entity into a world, whole and in one step. */
export function enter(store: Store, entity: Entity): void {
  const from = shapeOf(entity);
  if (from.store !== nowhere || store.isDisposed) return turnAway(store, entity);
  store.expectUnlocked();

  const shape = store.shapes.adopt(from);
  setShape(entity, shape);
  setIndex(entity, store.freeIndexes.pop() ?? store.all.size);
  shape.storage?.place(entity, store);
  store.all.add(entity);
  const { matches } = shape;
  for (let i = 0; i < matches.length; i++) matches[i].add(entity);
  if (store.journal.isTapped) noteAll('add', entity, shape);
  store.journal.publish();
  store.queue.wrote(shape.kinds);
}

/** Takes an entity out of its world in one step. It keeps its components. */
export function leave(entity: Entity): void {
  const shape = shapeOf(entity);
  const { store, matches } = shape;
  if (store === nowhere) return;
  store.expectUnlocked();

  setShape(entity, shape.outside(nowhere));
  shape.storage?.place(entity, store);
  for (let i = 0; i < matches.length; i++) matches[i].remove(entity);
  store.all.remove(entity);
  store.freeIndexes.push(indexOf(entity));
  if (store.journal.isTapped) noteAll('remove', entity, shape);
  store.journal.publish();
  store.journal.tellEntity(entity);
  store.queue.wrote(shape.kinds);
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
    if (!journal.observes(entity, kind)) continue;
    journal.note({ op, entity, kind, value: valueAt(entity, slot), withEntity: true });
  }
}
