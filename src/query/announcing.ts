import type { Kind } from '../component/kind';
import type { Entity } from '../entity/entity';
import type { Change, FieldEdit, Fields } from '../record/change';
import { tapEntity } from '../record/journal';
import { fire } from '../record/taps';
import { findSlot, shapeOf } from '../storage/entity-data';
import { editsSince, fieldsBefore } from '../write/compare-fields';
import { guardEdits, holds } from '../write/fields';
import type { Visit } from './iterate';
import type { QuerySource } from './source';

interface Watched {
  readonly kind: Kind;
  readonly value: Fields;
  readonly target: Entity | undefined;
  before: FieldEdit[];
}

/** Wraps a visitor so that the fields it writes are announced, for components that are observed. */
export function announcing({ store, filter }: QuerySource, visit: Visit): Visit {
  const { journal, queue } = store;
  return (entity, ...values) => {
    const shape = shapeOf(entity);
    const watched: Watched[] = [];
    for (let i = 0; i < values.length; i++) {
      const kind = values[i] ? shape.kinds[findSlot(entity, filter.values[i])] : undefined;
      if (!kind || !journal.observes(entity, kind) || values.indexOf(values[i]) < i) continue;
      const target = kind.links?.find(entity, filter.values[i])?.target;
      watched.push({
        kind,
        target,
        value: values[i] as Fields,
        before: fieldsBefore(values[i] as Fields),
      });
    }
    if (watched.length === 0) return visit(entity, ...values);
    visitWatched(watched, entity, values);
  };

  function visitWatched(watched: Watched[], entity: Entity, values: unknown[]): void {
    // What the visitor announces by itself must not be announced a second time.
    const untap = tapEntity(entity, (change) => {
      const item = watched.find(({ value }) => value === change?.value);
      if (!item || change?.op !== 'change') return;
      const { edits } = change;
      item.before = item.before.map((field) => {
        const edit = edits?.find(({ key }) => key === field.key);
        // The edit also stands for any direct write before it, so an undo must go back further.
        if (edit) Object.assign(edit, field);
        return !edits || edit ? { ...field, was: item.value[field.key] } : field;
      });
    });
    try {
      visit(entity, ...values);
    } finally {
      untap();
      const changes = watched.flatMap(({ kind, value, target, before }): Change[] => {
        const edits = editsSince(before, value);
        if (edits.length === 0) return [];
        const change: Change = { op: 'change', entity, kind, value, edits, target };
        if (shapeOf(entity).store === store && holds(entity, kind, value, target)) return [change];
        fire(journal.strays, change);
        return [];
      });
      guardEdits(store, changes);
      for (const change of changes) journal.note(change);
      journal.publish();
      for (const { kind } of changes) queue.wrote(kind);
    }
  }
}
