import type { Subscriber } from 'rxjs';
import type { ComponentType } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
import type { Query } from '../../core/query/query';
import { listenToMembership } from '../../core/query/query-streams';
import type { Change } from '../../core/changes/change';
import { listenToEntity } from '../../core/changes/change-tracker';
import { addListener, type RemoveListener } from '../../support/listeners';
import type { RelationKind } from '../relation/relation-kind';
import { listenToIncomingLinks } from '../relation/store-links';
import { ComponentWatch } from '../../core/delivery/entity-streams';
import type { DeliveryQueue } from '../../core/delivery/delivery-queue';
import { sameItems } from '../../support/values/same-items';
import { QueuedSubscriber } from '../../core/delivery/queued-subscriber';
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
    const isRelevant = (change: Change): boolean => watch.note(change);
    return {
      watch,
      teardowns: [listenToRelevantChanges(worldQueue, entity, isRelevant, invalidate, type)],
    };
  };
}

/** Any value that depends on one entity's own components and links. */
export function watchEntity<T>(
  worldQueue: DeliveryQueue,
  entity: Entity,
  read: () => T,
  equals?: (a: T, b: T) => boolean,
): StartWatch<T> {
  return (invalidate) => ({
    watch: watchByComparison(read, equals),
    teardowns: [listenToRelevantChanges(worldQueue, entity, () => true, invalidate)],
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
    teardowns: [addListener(state.listeners, invalidate)],
  });
}

export function watchDerivation<T>(derivation: Derivation<T>): StartWatch<Outcome<T>> {
  return (invalidate) => {
    derivation.expectIdle();
    const teardowns = [derivation.listen(invalidate)];
    return { watch: watchByComparison(() => derivation.current()), teardowns };
  };
}

function listenToRelevantChanges(
  worldQueue: DeliveryQueue,
  entity: Entity,
  isRelevant: (change: Change) => boolean,
  invalidate: () => void,
  follows?: ComponentType,
): RemoveListener {
  return listenToEntity(
    entity,
    (change, queue) => {
      if (change && isRelevant(change)) invalidateAndDeliver(worldQueue, queue, invalidate);
    },
    follows,
  );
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
