import type { Kind } from '../component/kind';
import type { Entity } from '../entity/entity';
import {
  setShape,
  setValues,
  shapeOf,
  valueAt,
  valuesOf,
  type Values,
} from '../storage/entity-data';
import { findMove, type Edge, type Shape } from '../storage/archetype';

/** Stores a component and notes it. The step is not over until `commit`. */
export function put(entity: Entity, kind: Kind, value: object): Edge {
  if (kind.links) return kind.links.put(entity, value);
  const shape = shapeOf(entity);
  const edge = shape.with(kind);
  if (edge.vacates >= 0 || shape.store.journal.observes(entity, kind))
    putNoted(entity, edge, value);
  else fillSlot(entity, edge, value);
  return edge;
}

function putNoted(entity: Entity, edge: Edge, value: object): void {
  const { kinds, store } = shapeOf(entity);
  const { kind, vacates, fills } = edge;
  // A tag has no value to replace, so adding it again is no change.
  if (vacates >= 0 && !kind.hasValue) return;
  const replaced =
    vacates < 0 ? undefined : { kind: kinds[vacates], value: valueAt(entity, vacates) };
  fillSlot(entity, edge, value);
  store.journal.note({
    op: replaced ? 'change' : 'add',
    entity,
    kind,
    value: valueAt(entity, fills),
    replaced,
    kinds,
  });
}

/** Takes a component out and notes it. The step is not over until `commit`. */
export function take(entity: Entity, edge: Edge): Edge {
  const { kinds, store } = shapeOf(entity);
  if (store.journal.observes(entity, edge.kind)) {
    const value = valueAt(entity, edge.vacates);
    store.journal.note({ op: 'remove', entity, kind: edge.kind, value, kinds });
  }
  clearSlot(entity, edge);
  return edge;
}

/**
 * Ends a step that began in the shape `from`: updates the queries, then publishes the record.
 * `edge` is the one edge that was taken, if there was only one.
 */
export function commit(entity: Entity, from: Shape, edge?: Edge): void {
  (from.storage ?? shapeOf(entity).storage)?.place(entity, from.store);
  const { left, entered, stale } = edge?.move ?? findMove(from, shapeOf(entity), edge);
  for (let i = 0; i < left.length; i++) left[i].remove(entity);
  for (let i = 0; i < entered.length; i++) entered[i].add(entity);
  for (let i = 0; i < stale.length; i++) stale[i].refresh(entity);
  from.store.links?.queries.sync(entity, edge?.kind.links !== undefined);
  from.store.journal.publish();
}

/** Follows an edge that adds, and stores the value. */
export function fillSlot(entity: Entity, edge: Edge, value: object): void {
  if (edge.vacates >= 0) clearSlot(entity, edge);
  const count = edge.to.kinds.length;
  const values = reserve(entity, count);
  for (let slot = count - 1; slot > edge.fills; slot--) values[slot] = values[slot - 1];
  values[edge.fills] = value;
  setShape(entity, edge.to);
}

/** Follows an edge that removes, and closes the gap. */
export function clearSlot(entity: Entity, edge: Edge): void {
  const values = valuesOf(entity);
  for (let slot = edge.vacates + 1; slot < values.length; slot++) values[slot - 1] = values[slot];
  if (edge.vacates < values.length) values[values.length - 1] = undefined;
  setShape(entity, edge.to);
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
