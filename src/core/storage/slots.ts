import type { Entity } from '../entity/entity';
import type { Edge } from './archetype';
import { setArchetype, setValues, valuesOf, type Values } from './entity-data';

/** Follows an edge that adds a kind, and stores the value in the new slot. */
export function fillSlot(entity: Entity, edge: Edge, value: object): void {
  if (edge.removedSlot >= 0) clearSlot(entity, edge);
  const count = edge.to.kinds.length;
  const values = reserveSlots(entity, count);
  for (let slot = count - 1; slot > edge.addedSlot; slot--) values[slot] = values[slot - 1];
  values[edge.addedSlot] = value;
  setArchetype(entity, edge.to);
}

/** Follows an edge that removes a kind, and closes the gap. */
export function clearSlot(entity: Entity, edge: Edge): void {
  const values = valuesOf(entity);
  const { removedSlot } = edge;
  for (let slot = removedSlot + 1; slot < values.length; slot++) values[slot - 1] = values[slot];
  if (removedSlot < values.length) values[values.length - 1] = undefined;
  setArchetype(entity, edge.to);
}

/** Makes room for `length` values and no more: an array that grows by itself wastes sixteen slots. */
export function reserveSlots(entity: Entity, length: number): Values {
  const values = valuesOf(entity);
  return values.length >= length ? values : grow(entity, values, length);
}

function grow(entity: Entity, values: Values, length: number): Values {
  const grown = new Array<object | undefined>(length);
  for (let slot = 0; slot < values.length; slot++) grown[slot] = values[slot];
  setValues(entity, grown);
  return grown;
}
