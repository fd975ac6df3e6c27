import type { Subscriber } from 'rxjs';
import { ComponentWatch } from '../../core/changes/component-watch';
import { listenToEntity } from '../../core/changes/entity-listeners';
import type { ComponentType } from '../../core/component/types';
import type { DeliveryQueue } from '../../core/delivery/delivery-queue';
import { QueuedSubscriber } from '../../core/delivery/queued-subscriber';
import type { Entity } from '../../core/entity/entity';
import type { Query } from '../../core/query/query';
import { listenToMembership } from '../../core/query/query-streams';
import { sameItems } from '../../support/values/same-items';
import type { LiveIndex } from '../indexes/live-index';
import type { RelationKind } from '../relation/relation-kind';
import { listenToIncomingLinks } from '../relation/store-links';
import type { ViewState } from '../view/view-state';
import { watchByComparison, type StartWatch } from './dependencies';
import type { Derivation, Outcome } from './derivation';

export function watchComponent(
  worldQueue: DeliveryQueue,
  entity: Entity,
  type: ComponentType,
): StartWatch<object | undefined> {
  return (invalidate) => {
    const watch = new ComponentWatch(entity, type);
    const removeListener = listenToEntity(entity, {
      type,
      followsFields: true,
      onEdit(edit, queue) {
        if (watch.noteEdit(edit)) invalidateAndDeliver(worldQueue, queue, invalidate);
      },
      onChange(change, queue) {
        if (watch.noteChange(change)) invalidateAndDeliver(worldQueue, queue, invalidate);
      },
    });
    return { watch, teardowns: [removeListener] };
  };
}

/** Any value that depends on whether an entity has a type, or on where its links of that type point. */
export function watchEntity<T>(
  worldQueue: DeliveryQueue,
  entity: Entity,
  type: ComponentType,
  read: () => T,
  equals?: (a: T, b: T) => boolean,
): StartWatch<T> {
  return (invalidate) => ({
    watch: watchByComparison(read, equals),
    teardowns: [
      listenToEntity(entity, {
        type,
        onEdit() {},
        onChange: (_change, queue) => invalidateAndDeliver(worldQueue, queue, invalidate),
      }),
    ],
  });
}

export function watchSources(
  worldQueue: DeliveryQueue,
  target: Entity,
  kind: RelationKind,
): StartWatch<readonly Entity[]> {
  return (invalidate) => ({
    watch: watchByComparison(() => kind.sources(target), sameItems),
    teardowns: [
      listenToIncomingLinks(target, kind, (queue) =>
        invalidateAndDeliver(worldQueue, queue, invalidate),
      ),
    ],
  });
}

export function watchQuery({ source: { members } }: Query): StartWatch<readonly Entity[]> {
  return (invalidate) => ({
    watch: watchByComparison(() => members.entities, sameItems),
    teardowns: listenToMembership(members, invalidate),
  });
}

export function watchView<T>(
  state: ViewState,
  read: () => T,
  equals: (a: T, b: T) => boolean,
): StartWatch<T> {
  return (invalidate) => ({
    watch: watchByComparison(read, equals),
    teardowns: [state.listeners.add(invalidate)],
  });
}

export function watchDerivation<T>(derivation: Derivation<T>): StartWatch<Outcome<T>> {
  return (invalidate) => {
    derivation.expectIdle();
    const teardowns = [derivation.listen(invalidate)];
    return { watch: watchByComparison(() => derivation.current()), teardowns };
  };
}

/** A write to an entity outside the world delivers that entity's queue, which must then deliver the world's. */
function invalidateAndDeliver(
  worldQueue: DeliveryQueue,
  queue: DeliveryQueue,
  invalidate: () => void,
): void {
  invalidate();
  if (queue !== worldQueue)
    new QueuedSubscriber({ next: () => worldQueue.deliver() } as Subscriber<void>, queue).emit();
}

export function watchIndex<Key, Found>(index: LiveIndex<Key, Found>, key: Key): StartWatch<Found> {
  return (invalidate) => ({
    watch: watchByComparison(
      () => index.get(key),
      (a, b) => index.equals(a, b),
    ),
    teardowns: [index.listenToKey(key, { invalidate, complete() {} })],
  });
}
