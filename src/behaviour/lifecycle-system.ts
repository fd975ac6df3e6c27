import type { DisposeBag } from '../bag/dispose-bag';
import { Disabled } from '../component/definition';
import type { Entity } from '../entity/entity';
import { optional } from '../query/terms';
import { findSlot, shapeOf } from '../storage/entity-data';
import { SystemGroup } from '../system/group';
import type { World } from '../world/world';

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
    this.add((world, delta) => this.#update(world, delta), { name: 'onUpdate' });
    this.add((world, delta) => this.#call(world, 'onLateUpdate', delta), {
      name: 'onLateUpdate',
      phase: 'late',
    });
  }

  #update(world: World, delta: number): void {
    const started = startedIn(world);
    this.#eachActive(world, (actor) => {
      if (started.has(actor)) return;
      started.add(actor);
      actor.onStart?.();
    });
    this.#call(world, 'onUpdate', delta);
  }

  #call(world: World, method: 'onUpdate' | 'onLateUpdate', delta: number): void {
    const started = startedIn(world);
    this.#eachActive(world, (actor) => started.has(actor) && actor[method]?.(delta));
  }

  /** Checks before every call, since any call may remove or disable an entity, or this system. */
  #eachActive(world: World, visit: (actor: Actor) => unknown): void {
    const { bag } = this;
    if (bag.isDisposed) return;
    for (const actor of [...this.#actors()]) {
      if (!bag.isDisposed && shapeOf(actor).store.world === world && findSlot(actor, Disabled) < 0)
        visit(actor);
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
    if (started.delete(actor)) actor.onDestroy?.();
  });
  return started;
}

function isActor(entity: Entity): boolean {
  return ['onStart', 'onUpdate', 'onLateUpdate', 'onDestroy'].some((method) => method in entity);
}
