import type { Fields } from '../../support/values/fields';
import type { Change, EntityListener, FieldEdit } from '../changes/change';
import { listenToEntityFirst } from '../changes/change-tracker';
import type { Kind } from '../component/kind';
import type { DeliveryQueue } from '../delivery/delivery-queue';
import type { Entity } from '../entity/entity';
import { archetypeOf, findSlot } from '../storage/entity-data';
import type { Store } from '../storage/store';
import { editsSince, fieldsBefore } from '../write/compare-fields';
import { guardEdits, hasComponentValue, restoreFields } from '../write/fields';
import { checkUpdateResult } from './callback-results';
import type { Visit } from './iterate';
import type { QuerySource } from './source';

/** A component that the visitor may write to directly. */
interface Watched {
  readonly kind: Kind;
  readonly value: Fields;
  readonly target: Entity | undefined;
  /** Tells a transaction whether the visit began before it or inside it. */
  readonly epoch: number;
  /** The fields as they were last announced. */
  before: FieldEdit[];
}

/** Wraps a visitor so that the fields it writes are announced, for components that are observed. */
export function announcing({ store, filter }: QuerySource, visit: Visit): Visit {
  const { changes, queue } = store;
  let isResultChecked = false;
  return (entity, ...values) => {
    const archetype = archetypeOf(entity);
    const watched: Watched[] = [];
    for (let i = 0; i < values.length; i++) {
      const kind = values[i] ? archetype.kinds[findSlot(entity, filter.values[i])] : undefined;
      if (!kind || !changes.isObserved(entity, kind) || values.indexOf(values[i]) < i) continue;
      const target = kind.targetOn(entity, filter.values[i]);
      const value = values[i] as Fields;
      watched.push({ kind, target, value, epoch: queue.epoch, before: fieldsBefore(value) });
    }
    const result =
      watched.length === 0 ? visit(entity, ...values) : visitWatched(watched, entity, values);
    if (typeof result !== 'object' || result === null || isResultChecked) return;
    // One result is enough to show a mistake, and the rest of the loop stays fast.
    isResultChecked = true;
    checkUpdateResult(result, [...values]);
  };

  function visitWatched(watched: Watched[], entity: Entity, values: unknown[]): unknown {
    const listener: EntityListener = (change) => {
      if (change?.op !== 'change') return;
      const item = watched.find(({ value }) => value === change.value);
      if (item) noteAnnounced(queue, item, change);
    };
    listener.pendingEdits = (value) => {
      const item = watched.find((other) => other.value === value);
      return item && editsSince(item.before, item.value);
    };
    // Of nested visits the outermost knows the oldest fields, so it must amend an edit last.
    const removeListener = listenToEntityFirst(entity, listener);
    try {
      return visit(entity, ...values);
    } finally {
      removeListener();
      announceDirectWrites(store, entity, watched);
    }
  }
}

/** What the visitor announces by itself must not be announced a second time. */
function noteAnnounced(queue: DeliveryQueue, item: Watched, { edits, replaced }: Change): void {
  const { value, before } = item;
  // A component that comes back in place of another says nothing about its fields.
  if (replaced && replaced.value !== value) return;
  queue.rollback?.onRollback(item, () => (item.before = before));
  item.before = before.map((field) => {
    const edit = edits?.find(({ key }) => key === field.key);
    if (edit && !Object.is(edit.was, field.was)) {
      // The edit also stands for the direct write before it, so an undo must go back further.
      // A transaction that began during the visit must not take the direct write back, though.
      const directWrite = { ...edit };
      queue.rollback?.onRollback(item, () => restoreFields(value, [directWrite]));
      Object.assign(edit, field);
    }
    return !edits || edit ? { ...field, was: value[field.key] } : field;
  });
}

function announceDirectWrites(store: Store, entity: Entity, watched: readonly Watched[]): void {
  const { changes, queue } = store;
  const edited: Change[] = [];
  for (const { kind, value, target, before } of watched) {
    const edits = editsSince(before, value);
    if (edits.length === 0) continue;
    const change: Change = { op: 'change', entity, kind, value, edits, target };
    if (archetypeOf(entity).store === store && hasComponentValue(entity, kind, value, target))
      edited.push(change);
    else changes.tellStray(change);
  }
  guardEdits(store, edited);
  for (const change of edited) changes.record(change);
  changes.publish();
  for (const { kind } of edited) queue.afterWrite(kind);
}
