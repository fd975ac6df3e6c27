import type { Observable } from 'rxjs';
import { stream, type QueuedSubscriber } from '../../core/delivery/queued-subscriber';
import type { Entity } from '../../core/entity/entity';
import type { EffectHandlers, EffectSource } from '../../core/query/effect';
import type { RowSource } from './row-source';

/** Each entity that enters or leaves a view, by the net result of a write, a batch or a frame. */
export function membershipEvents(view: RowSource, event: 'enter' | 'leave'): Observable<Entity> {
  return stream(view.store.queue, (output) => {
    const emit = (entity: Entity): void => output.emit(entity);
    followMembers(view, output, event === 'enter' ? { onEnter: emit } : { onLeave: emit });
  });
}

export function viewEffectSource(view: RowSource): EffectSource {
  return {
    queue: view.store.queue,
    has(entity) {
      view.refresh();
      return view.contains(entity);
    },
    valuesOf: (entity) => view.valuesOf(entity),
    listen(output, handlers) {
      followMembers(view, output, handlers);
      view.listEntities().forEach(handlers.onEnter);
    },
  };
}

/** Calls the handlers when state streams have their turn. The leaves of one turn come before its enters. */
function followMembers<T>(
  view: RowSource,
  output: QueuedSubscriber<T>,
  { onEnter, onLeave, onChange }: Partial<EffectHandlers>,
): void {
  view.refresh();
  const members = new Set(view.listEntities());
  const cursor = view.openCursor({ onChange: () => output.invalidate() });
  output.addTeardown(() => cursor.dispose());
  output.refresh = () => {
    const dirty = new Set<Entity>();
    view.refresh();
    cursor.take(dirty);
    const present: Entity[] = [];
    for (const entity of dirty) {
      if (view.contains(entity)) present.push(entity);
      else if (members.delete(entity)) onLeave?.(entity);
    }
    for (const entity of present.sort((a, b) => view.compare(a, b))) {
      if (members.has(entity)) onChange?.(entity);
      else onEnter?.(entity);
      members.add(entity);
    }
  };
}
