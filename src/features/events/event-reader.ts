import type { Entity } from '../../core/entity/entity';
import type { Query } from '../../core/query/query';
import type { World } from '../../core/world/world';
import { fail } from '../../support/errors/fail';
import { eventTypeOf, type EventDefinition } from './define-event';
import type { EmittedEvent } from './emitted-event';
import type { PlaceOf } from './event-stream';
import { expectEventSource, receiveEvents, type EventSource } from './receivers';

const OPERATION = 'make an event reader';
const NO_EVENTS: readonly never[] = /* @__PURE__ */ Object.freeze([]);

/** An event that a reader has kept. It has gone its whole path, so it cannot be stopped. */
export type PolledEvent<Data = void, Current extends Entity | World = Entity> = Omit<
  EmittedEvent<Data, Current>,
  'stopPropagation'
>;

/** The polling form of `events$`. It keeps events until they are read or it is disposed, so put it in a bag. */
export interface EventReader<Data = void, Current extends Entity | World = Entity> {
  /** The events that were delivered since the last call, or since the reader was made, oldest first. */
  read(): readonly PolledEvent<Data, Current>[];
  /** Stops it for good. Reading afterwards throws. */
  dispose(): void;
  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void;
}

/** Keeps each event that reaches an entity, a member of a query, or a world, until a system reads it. */
export function createEventReader<Data, Source extends Entity | Query | World>(
  source: Source,
  event: EventDefinition<Data>,
): EventReader<Data, PlaceOf<Source>>;
export function createEventReader(
  source: EventSource,
  event: unknown,
): EventReader<unknown, Entity | World> {
  expectEventSource(OPERATION, source);
  const type = eventTypeOf(OPERATION, event);
  let unread: PolledEvent<unknown, Entity | World>[] = [];
  let isDisposed = false;
  const stopReceiving = receiveEvents(source, type, {
    next: (delivered) => unread.push(delivered),
    // An entity that has left may return, and its reader then goes on.
    complete() {},
  });

  function read(): readonly PolledEvent<unknown, Entity | World>[] {
    if (isDisposed) fail('DISPOSED', 'read events', 'the reader is disposed', 'Make a new one');
    if (unread.length === 0) return NO_EVENTS;
    const events = unread;
    unread = [];
    return events;
  }

  function dispose(): void {
    if (isDisposed) return;
    isDisposed = true;
    unread = [];
    stopReceiving();
  }

  // The tag keeps frameworks from wrapping the reader in a proxy.
  const reader = { [Symbol.toStringTag]: 'EventReader', read, dispose, [Symbol.dispose]: dispose };
  return reader;
}
