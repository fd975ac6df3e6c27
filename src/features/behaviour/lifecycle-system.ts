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
  /** Runs once each time it is added to a world, in the first frame that finds it there and not `Disabled`. */
  onStart?(): void;
  /** Runs once a frame, after every `onStart`, with the frame's length in seconds. */
  onUpdate?(delta: number): void;
  /** Runs once a frame, in the `late` phase. */
  onLateUpdate?(delta: number): void;
  /** Runs when an entity that has started leaves its world, even if the system was removed first. */
  onDestroy?(): void;
}

type LifecycleEntity = Entity & EntityLifecycle;

/**
 * Calls the {@link EntityLifecycle} methods of a world's entities, in order of entering. A `Disabled`
 * entity is paused, and one that enters while this system runs waits for the next frame.
 */
export class LifecycleSystem extends SystemGroup {
  /** The entities with lifecycle methods. `bag` tells which addition to a world they were found for. */
  #tracked: { readonly bag: DisposeBag; readonly entities: Set<LifecycleEntity> } | undefined;

  /** Makes a group of two: the starts and updates in its own phase, the late updates in `late`. */
  constructor() {
    super();
    const update: SystemFunction = (world, delta) => {
      this.#start(world, update);
      this.#eachStarted(world, update, (entity) => entity.onUpdate?.(delta));
    };
    const lateUpdate: SystemFunction = (world, delta) =>
      this.#eachStarted(world, lateUpdate, (entity) => entity.onLateUpdate?.(delta));
    this.add(update, { name: 'onUpdate' });
    this.add(lateUpdate, { name: 'onLateUpdate', phase: 'late' });
  }

  #start(world: World, member: SystemFunction): void {
    const started = startedIn(world);
    this.#eachActive(world, member, (entity) => {
      if (started.has(entity)) return;
      started.add(entity);
      return entity.onStart?.();
    });
  }

  #eachStarted(
    world: World,
    member: SystemFunction,
    call: (entity: LifecycleEntity) => unknown,
  ): void {
    const started = startedIn(world);
    this.#eachActive(world, member, (entity) => (started.has(entity) ? call(entity) : undefined));
  }

  /** Checks before every call, since any call may remove or disable an entity, or this system. */
  #eachActive(
    world: World,
    member: SystemFunction,
    visit: (entity: LifecycleEntity) => unknown,
  ): void {
    const { bag } = this;
    if (bag.isDisposed) return;
    const frames = framesOf(world, 'update the entities');
    for (const entity of [...this.#lifecycleEntities()]) {
      if (
        !bag.isDisposed &&
        archetypeOf(entity).store.world === world &&
        findSlot(entity, Disabled) < 0
      )
        frames.catchRejection(visit(entity), member);
    }
  }

  #lifecycleEntities(): Set<LifecycleEntity> {
    const { world, bag } = this;
    if (this.#tracked?.bag === bag) return this.#tracked.entities;
    const allEntities = world.query(optional(Disabled));
    const entities = new Set<LifecycleEntity>(allEntities.entities.filter(hasLifecycleMethod));
    bag.add(
      allEntities.added$.subscribe((entity) => {
        if (hasLifecycleMethod(entity)) entities.add(entity);
      }),
    );
    bag.add(allEntities.removed$.subscribe((entity) => entities.delete(entity)));
    bag.add(() => {
      this.#tracked = undefined;
    });
    this.#tracked = { bag, entities };
    return entities;
  }
}

const startedByWorld = new WeakMap<World, Set<LifecycleEntity>>();

/**
 * The entities that have started and await their `onDestroy`. They belong to the world and not to the system, since
 * `dispose` removes systems first, and a system that is added again must not start them again.
 */
function startedIn(world: World): Set<LifecycleEntity> {
  const known = startedByWorld.get(world);
  if (known) return known;
  const started = new Set<LifecycleEntity>();
  startedByWorld.set(world, started);
  world.entityRemoved$([optional(Disabled)]).subscribe((entity: LifecycleEntity) => {
    if (started.delete(entity)) catchRejection(entity.onDestroy?.());
  });
  return started;
}

function hasLifecycleMethod(entity: Entity): boolean {
  return ['onStart', 'onUpdate', 'onLateUpdate', 'onDestroy'].some((method) => method in entity);
}
