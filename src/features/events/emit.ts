import { groupOf } from '../../core/changes/entity-listeners';
import { followEntity } from '../../core/delivery/entity-streams';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf, isEntity } from '../../core/storage/entity-data';
import { detachedStore, type Store } from '../../core/storage/store';
import { storeOf, World } from '../../core/world/world';
import { isObject, reject } from '../../support/errors/fail';
import { baseScopeOf, storeThatHides } from '../optimistic/base';
import { ancestorWalkOf } from './ancestor-walk';
import { eventTypeOf, type EventDefinition, type EventType } from './define-event';
import { EventAtPlace } from './emitted-event';
import { receiversOf, type EntityReceiver, type WorldReceivers } from './receivers';

const OPERATION = 'emit an event';

/**
 * Queues an event for its target, the target's ancestors if it bubbles, and then the world. It is
 * delivered as a write is: before `emit` returns, unless a batch or a delivery is under way.
 */
export function emit<Data>(
  target: Entity | World,
  event: EventDefinition<Data>,
  ...data: undefined extends Data ? [data?: NoInfer<Data>] : [data: NoInfer<Data>]
): void;
export function emit(target: Entity | World, event: unknown, data?: unknown): void {
  const isAtEntity = isObject(target) && isEntity(target);
  const store = isAtEntity ? storeOfEntity(target as Entity) : storeOfWorld(target);
  const type = eventTypeOf(OPERATION, event);
  store.expectOpen(OPERATION);

  const receivers = receiversOf(store)[type.id];
  let last: EventAtPlace | undefined;
  if (isAtEntity) {
    const entity = target as Entity;
    last = queueAtEntity(store, type, receivers, data, entity, entity, undefined);
    if (type.bubbles !== undefined && entity.isAlive)
      last = queueAtAncestors(store, type, receivers, data, entity, last);
  }
  if (receivers !== undefined && !receivers.ofWorld.isEmpty) {
    last = createEvent(store, data, target, store.world!, last);
    for (let node = receivers.ofWorld.first; node !== undefined; node = node.next) {
      node.listener.output.emit(last);
    }
  }
  if (last !== undefined) store.queue.afterWrite(type);
}

function storeOfEntity(entity: Entity): Store {
  const { store } = archetypeOf(entity);
  return store === detachedStore ? (storeThatHides(entity) ?? store) : store;
}

function storeOfWorld(world: unknown): Store {
  if (world instanceof World) return storeOf(world, OPERATION);
  reject(OPERATION, world, 'an Entity or a World');
}

function queueAtAncestors(
  store: Store,
  type: EventType,
  receivers: WorldReceivers | undefined,
  data: unknown,
  target: Entity,
  previous: EventAtPlace | undefined,
): EventAtPlace | undefined {
  const relation = type.bubbles!;
  const walk = ancestorWalkOf(store);
  let last = previous;
  walk.start(target);
  for (let ancestor = walk.next(relation); ancestor !== undefined; ancestor = walk.next(relation)) {
    last = queueAtEntity(store, type, receivers, data, target, ancestor, last);
  }
  return last;
}

/** Queues an event for the receivers of `current`, then for those of its queries. Returns the last event queued so far. */
function queueAtEntity(
  store: Store,
  type: EventType,
  receivers: WorldReceivers | undefined,
  data: unknown,
  target: Entity,
  current: Entity,
  previous: EventAtPlace | undefined,
): EventAtPlace | undefined {
  let event: EventAtPlace | undefined;
  for (let node = groupOf(current, type)?.first; node !== undefined; node = node.next) {
    const { output } = node.listener as EntityReceiver;
    event ??= createEvent(store, data, target, current, previous);
    followEntity(output, store.queue, type);
    output.emit(event);
  }
  for (let node = receivers?.ofQueries.first; node !== undefined; node = node.next) {
    if (!node.listener.query.has(current)) continue;
    event ??= createEvent(store, data, target, current, previous);
    node.listener.receiver.output.emit(event);
  }
  return event ?? previous;
}

function createEvent(
  store: Store,
  data: unknown,
  target: Entity | World,
  current: Entity | World,
  previous: EventAtPlace | undefined,
): EventAtPlace {
  const event = new EventAtPlace(data, target, current, previous);
  if (store.queue.rollback !== undefined && previous === undefined) cancelOnRollback(store, event);
  return event;
}

/** A rollback keeps what it queued for the subscribers that joined during it, but they must not hear an event either. */
function cancelOnRollback(store: Store, first: EventAtPlace): void {
  baseScopeOf(store).onRollback(() => EventAtPlace.cancelFrom(first));
}
