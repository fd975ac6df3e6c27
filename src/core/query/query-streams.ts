import type { Observable } from 'rxjs';
import { addListener, type Listener, type RemoveListener } from '../../support/listeners';
import { sameItems } from '../../support/values/same-items';
import { stream } from '../delivery/queued-subscriber';
import { stateStream } from '../delivery/state-stream';
import type { Entity } from '../entity/entity';
import type { MemberList } from '../storage/member-list';
import { NetChanges, type QueryChanges } from './net-changes';
import { listenToQueriedComponents, type QuerySource } from './source';

/** Listens to entities entering and leaving alike. */
export function listenToMembership(
  { enterListeners: entered, leaveListeners: left }: MemberList,
  listener: Listener<Entity>,
): RemoveListener[] {
  return [addListener(entered, listener), addListener(left, listener)];
}

export function memberEvents(
  { store, members }: QuerySource,
  event: 'entered' | 'left',
  replay?: boolean,
): Observable<Entity> {
  return stream(
    store.queue,
    (output) => {
      if (replay) for (const entity of members.entities) output.emit(entity);
      output.addTeardown(
        addListener(
          event === 'entered' ? members.enterListeners : members.leaveListeners,
          (entity) => output.emit(entity),
        ),
      );
    },
    members,
  );
}

export function changedEvents(source: QuerySource): Observable<Entity> {
  const { members, store } = source;
  return stream(
    store.queue,
    (output) => {
      // A step concerns one entity, which is told of once, and not at all if it has just entered.
      let told = -1;
      output.addTeardown(
        addListener(members.enterListeners, () => {
          told = store.changes.step;
        }),
        listenToQueriedComponents(source, ({ entity }, counts) => {
          if (!counts || told === store.changes.step || !members.has(entity)) return;
          told = store.changes.step;
          output.emit(entity);
        }),
      );
    },
    members,
  );
}

export function entitiesState({ store, members }: QuerySource): Observable<readonly Entity[]> {
  const read = (): readonly Entity[] => {
    // Copying four entities takes about as long as one delivery.
    store.queue.countWork(members.size >> 2);
    return members.entities;
  };
  return stateStream(store.queue, {
    read,
    listen: (invalidate) => listenToMembership(members, invalidate),
    equals: sameItems,
    topic: members,
  });
}

export function sizeState({ store, members }: QuerySource): Observable<number> {
  return stateStream(store.queue, {
    read: () => members.size,
    listen: (invalidate) => listenToMembership(members, invalidate),
    topic: members,
  });
}

export function changesState(source: QuerySource): Observable<QueryChanges> {
  return stream(
    source.store.queue,
    (output) => {
      const net = new NetChanges(source, () => output.invalidate());
      output.refresh = () => {
        const changes = net.take();
        const { added, removed, changed } = changes;
        if (added.length + removed.length + changed.length > 0) output.emit(changes);
      };
      output.addTeardown(...net.teardowns);
      output.subscriber.next(net.take());
    },
    source.members,
  );
}
