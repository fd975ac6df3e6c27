import type { Observable } from 'rxjs';
import type { Listener, RemoveListener } from '../../support/listeners';
import { sameItems } from '../../support/values/same-items';
import { stream } from '../delivery/queued-subscriber';
import { stateStream } from '../delivery/state-stream';
import type { Entity } from '../entity/entity';
import type { MemberList } from '../storage/member-list';
import { ChangeCursor } from './change-cursor';
import type { QueryChanges } from './change-set';
import { isAbout, listenToMembers, type QuerySource } from './source';

/** Listens to entities entering and leaving alike. */
export function listenToMembership(
  { enterListeners, leaveListeners }: MemberList,
  listener: Listener<Entity>,
): RemoveListener[] {
  return [enterListeners.add(listener), leaveListeners.add(listener)];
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
      const listeners = event === 'entered' ? members.enterListeners : members.leaveListeners;
      output.addTeardown(listeners.add((entity) => output.emit(entity)));
    },
    members,
  );
}

export function changedEvents(source: QuerySource): Observable<Entity> {
  const { members, store, filter } = source;
  return stream(
    store.queue,
    (output) => {
      // An entity is emitted once in a step, and not at all if it has just entered. Most steps are
      // about one entity, but a target's step also reaches its sources.
      let lastStep = -1;
      let firstId = -1;
      let otherIds: Set<number> | undefined;
      const markInStep = ({ id }: Entity): boolean => {
        if (lastStep !== store.changes.step) {
          lastStep = store.changes.step;
          firstId = id;
          otherIds = undefined;
          return true;
        }
        if (id === firstId || otherIds?.has(id)) return false;
        otherIds ??= new Set();
        otherIds.add(id);
        return true;
      };
      const emitOnce = (entity: Entity): void => {
        const isFirstMark = markInStep(entity);
        if (isFirstMark) output.emit(entity);
      };
      output.addTeardown(
        members.enterListeners.add(markInStep),
        listenToMembers(source, {
          types: filter.named,
          followsFields: true,
          onEdit(edit) {
            if (!edit.isAfterRemoval && isAbout(edit, filter.named)) emitOnce(edit.entity);
          },
          onChange(change) {
            const types = change.op === 'change' ? filter.named : filter.counted;
            if (isAbout(change, types)) emitOnce(change.entity);
          },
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
      const cursor = new ChangeCursor(source, () => output.invalidate());
      output.refresh = () => {
        const changes = cursor.take();
        const { added, removed, changed } = changes;
        if (added.length + removed.length + changed.length > 0) output.emit(changes);
      };
      output.addTeardown(() => cursor.dispose());
      output.subscriber.next(cursor.take());
    },
    source.members,
  );
}
