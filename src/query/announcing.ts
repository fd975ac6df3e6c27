import type { Kind } from '../component/kind';
import type { Entity } from '../entity/entity';
import type { FieldEdit, Fields } from '../record/change';
import { snapshot } from '../record/drift';
import { tapEntity } from '../record/journal';
import { shapeOf, valueAt } from '../storage/entity-data';
import { editsSince } from '../write/fields';
import type { Visit } from './iterate';
import type { QuerySource } from './source';

interface Watched {
  readonly kind: Kind;
  readonly value: Fields;
  before: FieldEdit[];
}

/** Wraps a visitor so that the fields it writes are announced, for components that are observed. */
export function announcing({ store, filter }: QuerySource, visit: Visit): Visit {
  const { journal, queue } = store;
  return (entity, ...values) => {
    const shape = shapeOf(entity);
    const watched: Watched[] = [];
    for (let i = 0; i < values.length; i++) {
      const kind = values[i] ? shape.kinds[shape.slotOf(filter.values[i])] : undefined;
      if (!kind || !journal.observes(entity, kind) || values.indexOf(values[i]) < i) continue;
      watched.push({ kind, value: values[i] as Fields, before: snapshot(values[i] as Fields) });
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
      item.before = item.before.map((field) =>
        !edits || edits.some(({ key }) => key === field.key)
          ? { ...field, was: item.value[field.key] }
          : field,
      );
    });
    try {
      visit(entity, ...values);
    } finally {
      untap();
      for (const { kind, value, before } of watched) {
        const edits = editsSince(before, value);
        if (edits.length === 0 || shapeOf(entity).store !== store || !holds(entity, kind, value))
          continue;
        journal.note({ op: 'change', entity, kind, value, edits });
        queue.wrote(kind);
      }
      journal.publish();
    }
  }
}

function holds(entity: Entity, kind: Kind, value: object): boolean {
  const slot = shapeOf(entity).kinds.indexOf(kind);
  return slot >= 0 && valueAt(entity, slot) === value;
}
