import type { ComponentHooks } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
import type { Store } from '../../core/storage/store';
import { frameEvents } from '../../core/system/frame-events';
import { EPSILON } from '../../core/system/tick';
import { framesOf, storeOf, type World } from '../../core/world/world';
import { reject } from '../../support/errors/fail';
import { addToArray, type RemoveListener } from '../../support/listeners';
import { runAsRemote } from '../transaction/remote';

type HoldPredicate = (entity: Entity, lifetime: Lifetime) => boolean;

const worldsWithCountdown = new WeakSet<World>();
const holdsByWorld = new WeakMap<World, HoldPredicate[]>();

/** Stops the lifetimes that `isHeld` picks, such as those that another world counts. */
export function holdLifetimes(world: World, isHeld: HoldPredicate): RemoveListener {
  return addToArray(holdsOf(world), isHeld);
}

function holdsOf(world: World): HoldPredicate[] {
  if (!holdsByWorld.has(world)) holdsByWorld.set(world, []);
  return holdsByWorld.get(world)!;
}

function expire(store: Store, entity: Entity): void {
  runAsRemote(store, () => entity.destroy());
}

/**
 * A component that removes its entity from the world when its time is up, at the start of a frame,
 * or of a fixed step in a world with `timers: 'fixed'`. It needs no system. It counts world time,
 * and stands still while its entity is `Disabled`. The removal is a remote write: no undo takes it
 * back.
 */
export class Lifetime implements ComponentHooks {
  /** The seconds left. It is written directly, so no stream hears of it. */
  remaining: number;

  /** Makes a lifetime of so many seconds. */
  constructor(
    /** The seconds that it started with. */
    readonly duration: number = 1,
  ) {
    if (typeof duration !== 'number' || !(duration >= 0))
      reject('make a Lifetime', duration, 'zero or more seconds');
    this.remaining = duration;
  }

  /** Starts the world's countdown, if this is its first lifetime. */
  onAttach({ world }: Entity): void {
    if (!world || worldsWithCountdown.has(world)) return;
    worldsWithCountdown.add(world);
    const withLifetime = world.query(Lifetime);
    const holds = holdsOf(world);
    const store = storeOf(world, 'count down');
    frameEvents(framesOf(world, 'count down'), 'countdown').subscribe(({ delta }) =>
      withLifetime.each((entity, lifetime) => {
        for (let i = 0; i < holds.length; i++) if (holds[i](entity, lifetime)) return;
        lifetime.remaining = Math.max(0, lifetime.remaining - delta);
        if (lifetime.remaining <= EPSILON) expire(store, entity);
      }),
    );
  }
}
