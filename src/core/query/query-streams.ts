import type { Observable } from 'rxjs';
import type { Entity } from '../entity/entity';
import { tap, type Tap, type Untap } from '../../support/listeners';
import type { Members } from '../storage/member-list';
import { sameItems, stateStream, stream } from '../delivery/queued-subscriber';
import { NetChanges, type QueryChanges } from './net-changes';
import { tapQueried, type QuerySource } from './source';

/** Listens to entities entering and leaving alike. */
export function tapMembership({ entered, left }: Members, listener: Tap<Entity>): Untap[] {
  return [tap(entered, listener), tap(left, listener)];
}

export function memberEvents(
  { store, members }: QuerySource,
  event: 'entered' | 'left',
  replay?: boolean,
): Observable<Entity> {
  return stream(
    store.queue,
    (sink) => {
      if (replay) for (const entity of members.entities) sink.emit(entity);
      sink.own(tap(members[event], (entity) => sink.emit(entity)));
    },
    members,
  );
}

export function changedEvents(source: QuerySource): Observable<Entity> {
  const { members, store } = source;
  return stream(
    store.queue,
    (sink) => {
      // A step concerns one entity, which is told of once, and not at all if it has just entered.
      let told = -1;
      sink.own(
        tap(members.entered, () => (told = store.journal.step)),
        tapQueried(source, ({ entity }, counts) => {
          if (!counts || told === store.journal.step || !members.has(entity)) return;
          told = store.journal.step;
          sink.emit(entity);
        }),
      );
    },
    members,
  );
}

export function entitiesState({ store, members }: QuerySource): Observable<readonly Entity[]> {
  const read = (): readonly Entity[] => {
    // Copying four entities takes about as long as one delivery.
    store.queue.charge(members.size >> 2);
    return members.entities;
  };
  return stateStream(
    store.queue,
    (invalidate) => tapMembership(members, invalidate),
    read,
    sameItems,
    members,
  );
}

export function sizeState({ store, members }: QuerySource): Observable<number> {
  return stateStream(
    store.queue,
    (invalidate) => tapMembership(members, invalidate),
    () => members.size,
    Object.is,
    members,
  );
}

export function changesState(source: QuerySource): Observable<QueryChanges> {
  return stream(
    source.store.queue,
    (sink) => {
      const net = new NetChanges(source, () => sink.invalidate());
      sink.refresh = () => {
        const changes = net.take();
        const { added, removed, changed } = changes;
        if (added.length + removed.length + changed.length > 0) sink.emit(changes);
      };
      sink.own(...net.untaps);
      sink.subscriber.next(net.take());
    },
    source.members,
  );
}
