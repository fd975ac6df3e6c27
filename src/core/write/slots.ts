import type { Kind } from '../component/kind';
import type { Entity } from '../entity/entity';
import {
  setArchetype,
  setValues,
  archetypeOf,
  valueAt,
  valuesOf,
  type Values,
} from '../storage/entity-data';
import { findMembershipChange, type Edge, type Archetype } from '../storage/archetype';

/** Stores a component and notes it. The step is not over until `commit`. */
export function put(entity: Entity, kind: Kind, value: object): Edge {
  if (kind.links) return kind.links.put(entity, value);
  const archetype = archetypeOf(entity);
  const edge = archetype.edgeAdding(kind);
  if (edge.removedSlot >= 0 || archetype.store.changes.isObserved(entity, kind))
    putNoted(entity, edge, value);
  else fillSlot(entity, edge, value);
  return edge;
}

function putNoted(entity: Entity, edge: Edge, value: object): void {
  const { kinds, store } = archetypeOf(entity);
  const { kind, removedSlot, addedSlot } = edge;
  // A tag has no value to replace, so adding it again is no change.
  if (removedSlot >= 0 && !kind.hasValue) return;
  const replaced =
    removedSlot < 0 ? undefined : { kind: kinds[removedSlot], value: valueAt(entity, removedSlot) };
  fillSlot(entity, edge, value);
  store.changes.record({
    op: replaced ? 'change' : 'add',
    entity,
    kind,
    value: valueAt(entity, addedSlot),
    replaced,
    kinds,
  });
}

/** Takes a component out and notes it. The step is not over until `commit`. */
export function take(entity: Entity, edge: Edge): Edge {
  const { kinds, store } = archetypeOf(entity);
  if (store.changes.isObserved(entity, edge.kind)) {
    const value = valueAt(entity, edge.removedSlot);
    store.changes.record({ op: 'remove', entity, kind: edge.kind, value, kinds });
  }
  clearSlot(entity, edge);
  return edge;
}

/**
 * Ends a step that began in the archetype `from`: updates the queries, then publishes the record.
 * `edge` is the one edge that was taken, if there was only one.
 */
export function commit(entity: Entity, from: Archetype, edge?: Edge): void {
  (from.storage ?? archetypeOf(entity).storage)?.place(entity, from.store);
  const { left, entered, stale } =
    edge?.membershipChange ?? findMembershipChange(from, archetypeOf(entity), edge);
  for (let i = 0; i < left.length; i++) left[i].remove(entity);
  for (let i = 0; i < entered.length; i++) entered[i].add(entity);
  for (let i = 0; i < stale.length; i++) stale[i].refresh(entity);
  from.store.links?.queries.sync(entity, edge?.kind.links !== undefined);
  from.store.changes.publish();
}

/** Follows an edge that adds, and stores the value. */
export function fillSlot(entity: Entity, edge: Edge, value: object): void {
  if (edge.removedSlot >= 0) clearSlot(entity, edge);
  const count = edge.to.kinds.length;
  const values = reserve(entity, count);
  for (let slot = count - 1; slot > edge.addedSlot; slot--) values[slot] = values[slot - 1];
  values[edge.addedSlot] = value;
  setArchetype(entity, edge.to);
}

/** Follows an edge that removes, and closes the gap. */
export function clearSlot(entity: Entity, edge: Edge): void {
  const values = valuesOf(entity);
  for (let slot = edge.removedSlot + 1; slot < values.length; slot++)
    values[slot - 1] = values[slot];
  if (edge.removedSlot < values.length) values[values.length - 1] = undefined;
  setArchetype(entity, edge.to);
}

/** Makes room for `length` values and no more: an array that grows by itself wastes sixteen slots. */
export function reserve(entity: Entity, length: number): Values {
  const values = valuesOf(entity);
  return values.length >= length ? values : grow(entity, values, length);
}

function grow(entity: Entity, values: Values, length: number): Values {
  const grown = new Array<object | undefined>(length);
  for (let slot = 0; slot < values.length; slot++) grown[slot] = values[slot];
  setValues(entity, grown);
  return grown;
}
