import { Observable } from 'rxjs';
import type { Entity } from '../../core/entity/entity';
import type { Query } from '../../core/query/query';
import type { World } from '../../core/world/world';
import { eventTypeOf, type EventDefinition } from './define-event';
import type { EmittedEvent } from './emitted-event';
import { expectEventSource, receiveEvents, type EventSource } from './receivers';

const OPERATION = 'listen to events';

/** What `current` is for the events of a source. */
export type PlaceOf<Source> = Source extends World ? World : Entity;

/**
 * Nothing on subscribe, then each event that reaches an entity, a member of a query, or a world.
 * Completes when the entity leaves its world, or the world is disposed.
 */
export function events$<Data, Source extends Entity | Query | World>(
  source: Source,
  event: EventDefinition<Data>,
): Observable<EmittedEvent<Data, PlaceOf<Source>>>;
export function events$(source: EventSource, event: unknown): Observable<unknown> {
  expectEventSource(OPERATION, source);
  const type = eventTypeOf(OPERATION, event);
  return new Observable((subscriber) => receiveEvents(source, type, subscriber));
}
