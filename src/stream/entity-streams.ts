import { Observable } from 'rxjs';
import type { ComponentType } from '../component/types';
import type { Entity } from '../entity/entity';
import type { Change } from '../record/change';
import { Drift } from '../record/drift';
import { tapEntity } from '../record/journal';
import { shapeOf, valueFor } from '../storage/entity-data';
import { Sink } from './sink';

/** The components of the changes to one entity that `wants` picks, in or out of a world. */
export function entityEvents<T>(entity: Entity, wants: (change: Change) => boolean): Observable<T> {
  return new Observable((subscriber) => {
    const sink = follow(entity, new Sink(subscriber, shapeOf(entity).store.queue), (change) => {
      if (change && wants(change)) sink.emit(change.value as T);
    });
  });
}

/** The entity's value for a type: now, and whenever it differs, until the entity leaves its world. */
export function componentState<T extends object>(
  entity: Entity,
  type: ComponentType<T>,
): Observable<T | undefined> {
  return new Observable((subscriber) => {
    const { queue } = shapeOf(entity).store;
    let last = valueFor(entity, type);
    // A lone edit is sure to differ, so it is only put in a drift once a second change follows.
    let loneEdit: Change | undefined;
    let drift: Drift | undefined;

    const sink = follow(entity, new Sink(subscriber, queue), (change) => {
      if (!change) {
        sink.refresh!();
        return sink.complete();
      }
      if (change.value === last || (last && change.replaced?.value === last)) {
        if (loneEdit) (drift = new Drift(loneEdit)).note(loneEdit);
        loneEdit = !drift && change.edits ? change : undefined;
        if (!loneEdit) (drift ??= new Drift(change)).note(change);
      } else if (!change.replaced && !change.kind.answers(type)) {
        return;
      }
      sink.invalidate();
    });
    sink.refresh = () => {
      const value = valueFor(entity, type);
      if (loneEdit || value !== last || drift?.differs) sink.emit((last = value) as T | undefined);
      drift = loneEdit = undefined;
    };
    queue.hold(() => subscriber.next(last as T | undefined));
  });
}

/** Taps an entity for a sink, which goes with it from one world's queue to the next. */
function follow<T>(entity: Entity, sink: Sink<T>, listener: (change?: Change) => void): Sink<T> {
  sink.own(
    tapEntity(entity, (change, queue) => {
      // While the old queue is held, it may have earlier events that these must not overtake.
      if (sink.queue.holds === 0) sink.queue = queue;
      else if (sink.queue !== queue && change) sink.queue.wrote(change.kind);
      listener(change);
    }),
  );
  return sink;
}
