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
import type { Rows } from '../view/rows';
import { compared, type Connect } from './dependencies';
import type { Derivation, Outcome } from './derivation';

export function watchComponent(
  home: DeliveryQueue,
  entity: Entity,
  type: ComponentType,
): Connect<object | undefined> {
  return (touch) => {
    const watch = new ComponentWatch(entity, type);
    const matters = (change: Change): boolean => watch.note(change);
    return { watch, teardowns: [tapChanges(home, entity, matters, touch, type)] };
  };
}

/** Any value that depends on one entity's own components and links. */
export function watchEntity<T>(
  home: DeliveryQueue,
  entity: Entity,
  read: () => T,
  same?: (a: T, b: T) => boolean,
): Connect<T> {
  return (touch) => ({
    watch: compared(read, same),
    teardowns: [tapChanges(home, entity, () => true, touch)],
  });
}

export function watchSources(
  home: DeliveryQueue,
  target: Entity,
  kind: RelationKind,
): Connect<readonly Entity[]> {
  return (touch) => ({
    watch: compared(() => kind.sources(target), sameItems),
    teardowns: [listenToIncomingLinks(target, kind, (queue) => wake(home, queue, touch))],
  });
}

export function watchQuery({ source: { members } }: Query): Connect<readonly Entity[]> {
  return (touch) => ({
    watch: compared(() => members.entities, sameItems),
    teardowns: listenToMembership(members, touch),
  });
}

export function watchView<T>(rows: Rows, read: () => T, same: (a: T, b: T) => boolean): Connect<T> {
  return (touch) => ({
    watch: compared(read, same),
    teardowns: [addListener(rows.listeners, touch)],
  });
}

export function watchDerivation<T>(derivation: Derivation<T>): Connect<Outcome<T>> {
  return (touch) => {
    derivation.expectIdle();
    const teardowns = [derivation.listen(touch)];
    return { watch: compared(() => derivation.current()), teardowns };
  };
}

function tapChanges(
  home: DeliveryQueue,
  entity: Entity,
  matters: (change: Change) => boolean,
  touch: () => void,
  follows?: ComponentType,
): RemoveListener {
  return listenToEntity(
    entity,
    (change, queue) => change && matters(change) && wake(home, queue, touch),
    follows,
  );
}

/** A write to an entity outside the world delivers another queue, which must then deliver ours. */
function wake(home: DeliveryQueue, queue: DeliveryQueue, touch: () => void): void {
  touch();
  if (queue !== home)
    new QueuedSubscriber({ next: () => home.deliver() } as Subscriber<void>, queue).emit();
}
