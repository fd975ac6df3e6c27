import type { Observer, Subscriber } from 'rxjs';
import { listenToEntity, type EntityListener } from '../../core/changes/entity-listeners';
import type { DeliveryQueue } from '../../core/delivery/delivery-queue';
import { followEntity } from '../../core/delivery/entity-streams';
import { QueuedSubscriber } from '../../core/delivery/queued-subscriber';
import type { Entity } from '../../core/entity/entity';
import { Query } from '../../core/query/query';
import { archetypeOf, isEntity } from '../../core/storage/entity-data';
import { statePerStore, type Store } from '../../core/storage/store';
import { storeOf, World } from '../../core/world/world';
import { isObject, reject } from '../../support/errors/fail';
import { ListenerList, type RemoveListener } from '../../support/listeners';
import { baseFollowers } from '../optimistic/base';
import type { EventType } from './define-event';
import { EventAtPlace } from './emitted-event';

/** A place where events can be heard. */
export type EventSource = Entity | Query | World;

type EventObserver = Pick<Observer<EventAtPlace>, 'next' | 'complete'>;

/** One subscription or reader. The queue calls it in place of the observer, so that it can skip cancelled events. */
export class Receiver {
  readonly output: QueuedSubscriber<unknown>;
  closed = false;
  readonly #observer: EventObserver;

  constructor(queue: DeliveryQueue, observer: EventObserver) {
    this.#observer = observer;
    this.output = new QueuedSubscriber(this as unknown as Subscriber<unknown>, queue);
    // A write beneath pending changes drops what it queued, and repeats its net writes. Nothing repeats an event.
    baseFollowers.add(this.output);
  }

  next(event: EventAtPlace): void {
    if (!EventAtPlace.isCancelled(event)) this.#observer.next(event);
  }

  complete(): void {
    this.#observer.complete();
  }
}

/** A receiver among an entity's listeners, where its event stands in the place of a component type. */
export class EntityReceiver extends Receiver implements EntityListener {
  /** Queues the completion. Unlike an event, a completion is dropped if the entity left only for a write to the base. */
  readonly #completion: QueuedSubscriber<unknown>;

  constructor(
    queue: DeliveryQueue,
    observer: EventObserver,
    readonly type: EventType,
  ) {
    super(queue, observer);
    this.#completion = new QueuedSubscriber(this.output.subscriber, queue);
  }

  onChange(): void {}

  onLeave(queue: DeliveryQueue): void {
    followEntity(this.output, queue);
    this.#completion.queue = this.output.queue;
    this.#completion.complete();
  }
}

/** The receivers of one event in one world, other than those of single entities. */
export class WorldReceivers {
  readonly ofQueries = new ListenerList<{ readonly query: Query; readonly receiver: Receiver }>();
  readonly ofWorld = new ListenerList<Receiver>();
}

/** A world's receivers, by the id of their event. */
export const receiversOf = /* @__PURE__ */ statePerStore((): (WorldReceivers | undefined)[] => []);

/** Throws unless events can be heard at `source`. */
export function expectEventSource(operation: string, source: unknown): void {
  if (source instanceof Query || (isObject(source) && isEntity(source))) return;
  if (source instanceof World) storeOf(source, operation);
  else reject(operation, source, 'an Entity, a Query or a World');
}

/** Has the queue pass the events at `source` to `observer`, and tell it when the source has ended. */
export function receiveEvents(
  source: EventSource,
  type: EventType,
  observer: EventObserver,
): RemoveListener {
  if (source instanceof World)
    return receiveInWorld(storeOf(source, 'listen to events'), undefined, type, observer);
  if (source instanceof Query) return receiveInWorld(source.source.store, source, type, observer);
  return receiveAtEntity(source, type, observer);
}

function receiveAtEntity(entity: Entity, type: EventType, observer: EventObserver): RemoveListener {
  const { queue } = archetypeOf(entity).store;
  const receiver = new EntityReceiver(queue, observer, type);
  const removeListener = listenToEntity(entity, receiver);
  // Only the resources are still in a world that is disposed.
  if (queue.isClosed) queue.hold(() => receiver.onLeave(queue));
  return () => {
    receiver.closed = true;
    removeListener();
  };
}

function receiveInWorld(
  store: Store,
  query: Query | undefined,
  type: EventType,
  observer: EventObserver,
): RemoveListener {
  const { queue } = store;
  const receiver = new Receiver(queue, observer);
  const receiversById = receiversOf(store);
  receiversById[type.id] ??= new WorldReceivers();
  const { ofQueries, ofWorld } = receiversById[type.id]!;
  const removeListener = query ? ofQueries.add({ query, receiver }) : ofWorld.add(receiver);
  receiver.output.topic = query?.source.members;
  queue.openSubscribers.add(receiver.output);
  if (queue.isClosed) queue.deliver();
  return () => {
    receiver.closed = true;
    removeListener();
    queue.openSubscribers.delete(receiver.output);
    if (ofQueries.isEmpty && ofWorld.isEmpty) receiversById[type.id] = undefined;
  };
}
