import type { DisposeBag } from '../../support/bag/dispose-bag';
import { Disabled } from '../../core/component/definition';
import type { Entity } from '../../core/entity/entity';
import { catchRejection } from '../../support/errors/promises';
import { optional } from '../../core/query/terms';
import { findSlot, archetypeOf } from '../../core/storage/entity-data';
import { SystemGroup } from '../../core/system/group';
import type { SystemFunction } from '../../core/system/system';
import { framesOf, type World } from '../../core/world/world';

/** What an entity subclass may implement for a {@link LifecycleSystem} to call. */
export interface EntityLifecycle {
  /** Runs once per stay in a world, in the first frame that finds it there and not `Disabled`. */
  onStart?(): void;
  /** Runs once a frame, after every `onStart`, with the frame's length in seconds. */
  onUpdate?(delta: number): void;
  /** Runs once a frame, in the `late` phase. */
  onLateUpdate?(delta: number): void;
  /** Runs when an entity that has started leaves its world, even if the system was removed first. */
  onDestroy?(): void;
}

type Actor = Entity & EntityLifecycle;

/**
 * Calls the {@link EntityLifecycle} methods of a world's entities, in order of entering. A `Disabled`
 * entity is paused, and one that enters while this system runs waits for the next frame.
 */
export class LifecycleSystem extends SystemGroup {
  /** The bag stands for one stay in a world. */
  #stay: { readonly bag: DisposeBag; readonly actors: Set<Actor> } | undefined;

  /** Makes a group of two: the starts and updates in its own phase, the late updates in `late`. */
  constructor() {
    super();
    const update: SystemFunction = (world, delta) => {
      this.#start(world, update);
      this.#call(world, update, (actor) => actor.onUpdate?.(delta));
    };
    const lateUpdate: SystemFunction = (world, delta) =>
      this.#call(world, lateUpdate, (actor) => actor.onLateUpdate?.(delta));
    this.add(update, { name: 'onUpdate' });
    this.add(lateUpdate, { name: 'onLateUpdate', phase: 'late' });
  }

  #start(world: World, member: SystemFunction): void {
    const started = startedIn(world);
    this.#eachActive(world, member, (actor) => {
      if (started.has(actor)) return;
      started.add(actor);
      return actor.onStart?.();
    });
  }

  #call(world: World, member: SystemFunction, call: (actor: Actor) => unknown): void {
    const started = startedIn(world);
    this.#eachActive(world, member, (actor) => started.has(actor) && call(actor));
  }

  /** Checks before every call, since any call may remove or disable an entity, or this system. */
  #eachActive(world: World, member: SystemFunction, visit: (actor: Actor) => unknown): void {
    const { bag } = this;
    if (bag.isDisposed) return;
    const frames = framesOf(world, 'update the entities');
    for (const actor of [...this.#actors()]) {
      if (
        !bag.isDisposed &&
        archetypeOf(actor).store.world === world &&
        findSlot(actor, Disabled) < 0
      )
        frames.catchRejection(visit(actor), member);
    }
  }

  #actors(): Set<Actor> {
    const { world, bag } = this;
    if (this.#stay?.bag === bag) return this.#stay.actors;
    const everyone = world.query(optional(Disabled));
    const actors = new Set<Actor>(everyone.entities.filter(isActor));
    bag.add(everyone.added$.subscribe((entity) => isActor(entity) && actors.add(entity)));
    bag.add(everyone.removed$.subscribe((entity) => actors.delete(entity)));
    bag.add(() => (this.#stay = undefined));
    this.#stay = { bag, actors };
    return actors;
  }
}

const startedByWorld = new WeakMap<World, Set<Actor>>();

/**
 * The entities that are owed an `onDestroy`. They belong to the world and not to the system, since
 * `dispose` removes systems first, and a system that is added again must not start them again.
 */
function startedIn(world: World): Set<Actor> {
  const known = startedByWorld.get(world);
  if (known) return known;
  const started = new Set<Actor>();
  startedByWorld.set(world, started);
  world.entityRemoved$([optional(Disabled)]).subscribe((actor: Actor) => {
    if (started.delete(actor)) catchRejection(actor.onDestroy?.());
  });
  return started;
}

function isActor(entity: Entity): boolean {
  return ['onStart', 'onUpdate', 'onLateUpdate', 'onDestroy'].some((method) => method in entity);
}
