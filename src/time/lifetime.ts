import type { ComponentHooks } from '../component/types';
import type { Entity } from '../entity/entity';
import { reject } from '../errors/fail';
import { momentEvents } from '../system/moments';
import { EPSILON } from '../system/tick';
import { framesOf, type World } from '../world/world';

const counting = new WeakSet<World>();

/**
 * A component that removes its entity from the world when its time is up, at the start of a frame.
 * It needs no system. It counts world time, and stands still while its entity is `Disabled`.
 */
export class Lifetime implements ComponentHooks {
  /** The seconds left. It is written directly each frame, so no stream hears of it. */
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
    if (!world || counting.has(world)) return;
    counting.add(world);
    const mortals = world.query(Lifetime);
    momentEvents(framesOf(world, 'count down'), 'start').subscribe(({ delta }) =>
      mortals.each((entity, lifetime) => {
        lifetime.remaining = Math.max(0, lifetime.remaining - delta);
        if (lifetime.remaining <= EPSILON) entity.destroy();
      }),
    );
  }
}
