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
import { moveBetween, type Edge, type Shape } from '../storage/shape';

/** Stores a component and notes it. The step is not over until `commit`. */
export function put(entity: Entity, kind: Kind, value: object): Edge {
  const shape = shapeOf(entity);
  const { journal } = shape.store;
  const edge = shape.with(kind);
  const { vacates, fills } = edge;
  // A tag has no value to replace, so adding it again is no change.
  const isNoted =
    vacates < 0
      ? journal.observes(entity, kind)
      : kind.hasValue && (journal.observes(entity, kind) || kind !== shape.kinds[vacates]);
  const replaced =
    isNoted && vacates >= 0
      ? { kind: shape.kinds[vacates], value: valueAt(entity, vacates) }
      : undefined;

  let count = shape.kinds.length;
  if (vacates >= 0) closeSlot(valuesOf(entity), vacates, count--);
  const values = reserve(entity, count + 1);
  for (let slot = count; slot > fills; slot--) values[slot] = values[slot - 1];
  values[fills] = value;
  setShape(entity, edge.to);

  if (isNoted) {
    journal.note({
      op: replaced ? 'change' : 'add',
      entity,
      kind,
      value: valueAt(entity, fills),
      replaced,
    });
  }
  return edge;
}

/** Takes the component out of a slot and notes it. The step is not over until `commit`. */
export function take(entity: Entity, slot: number): Edge {
  const shape = shapeOf(entity);
  const { journal } = shape.store;
  const edge = shape.without(slot);
  if (journal.observes(entity, edge.kind)) {
    journal.note({ op: 'remove', entity, kind: edge.kind, value: valueAt(entity, slot) });
  }
  closeSlot(valuesOf(entity), slot, shape.kinds.length);
  setShape(entity, edge.to);
  return edge;
}

/**
 * Ends a step that began in the shape `from`: updates the queries, then publishes the record.
 * `edge` is the one edge that was taken, if there was only one.
 */
export function commit(entity: Entity, from: Shape, edge?: Edge): void {
  (from.storage ?? shapeOf(entity).storage)?.place(entity, from.store);
  const { left, entered, stale } = edge
    ? (edge.move ??= moveBetween(
        from,
        edge.to,
        edge.vacates < 0 || edge.fills < 0 ? edge.kind : undefined,
      ))
    : moveBetween(from, shapeOf(entity));
  for (let i = 0; i < left.length; i++) left[i].remove(entity);
  for (let i = 0; i < entered.length; i++) entered[i].add(entity);
  for (let i = 0; i < stale.length; i++) stale[i].refresh(entity);
  from.store.journal.publish();
}

/** Makes room for `length` values and no more: an array that grows by itself wastes sixteen slots. */
export function reserve(entity: Entity, length: number): Values {
  const values = valuesOf(entity);
  if (values.length >= length) return values;
  const grown: Values = new Array<undefined>(length);
  for (let slot = 0; slot < values.length; slot++) grown[slot] = values[slot];
  setValues(entity, grown);
  return grown;
}

function closeSlot(values: Values, slot: number, count: number): void {
  for (let next = slot + 1; next < count; next++) values[next - 1] = values[next];
  values[count - 1] = undefined;
}
