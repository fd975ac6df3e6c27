import type { Entity } from '../../core/entity/entity';
import type { World } from '../../core/world/world';

/**
 * An event at one place on its path.
 *
 * @typeParam Current - `Entity` for the events of an entity or a query, and `World` for those of a world.
 */
export interface EmittedEvent<Data = void, Current extends Entity | World = Entity> {
  /** What `emit` was given. It is not copied. */
  readonly data: Data;
  /** The entity or world that the event was emitted at. */
  readonly target: Entity | Current;
  /** The place on the path where the event is heard: the target, an ancestor or the world. */
  readonly current: Current;
  /** Keeps the event from the rest of its path. The other subscribers at `current` still hear it. */
  readonly stopPropagation: () => void;
}

/** What the subscribers at one place get. The places of one event form a list, in the order of its path. */
export class EventAtPlace implements EmittedEvent<unknown, Entity | World> {
  declare readonly data: unknown;
  declare readonly target: Entity | World;
  declare readonly current: Entity | World;
  #next: EventAtPlace | undefined;
  #isCancelled = false;

  constructor(
    data: unknown,
    target: Entity | World,
    current: Entity | World,
    previous: EventAtPlace | undefined,
  ) {
    this.data = data;
    this.target = target;
    this.current = current;
    if (previous !== undefined) previous.#next = this;
  }

  static isCancelled(event: EventAtPlace): boolean {
    return event.#isCancelled;
  }

  /** Keeps an event from being delivered at this place, and at all later places. */
  static cancelFrom(first: EventAtPlace | undefined): void {
    for (let event = first; event && !event.#isCancelled; event = event.#next) {
      event.#isCancelled = true;
    }
  }

  /** A getter, so that the function can be destructured, and costs nothing until it is asked for. */
  get stopPropagation(): () => void {
    return () => EventAtPlace.cancelFrom(this.#next);
  }
}
