import { worldScheduler, type World } from 'rx-world';
import { createReplica, patches$ } from 'rx-world/sync';
import { delayWhen, from, map, takeWhile, timer, type Observable } from 'rxjs';
import { registry } from './components';
import type { Physics } from './physics';

const MAX_SECONDS = 120;

/** A patch, and the seconds into the run at which it came. It is plain data. */
export interface Frame {
  readonly at: number;
  readonly patch: unknown;
}

/** The whole state on subscribe, then each change. Completes after two simulated minutes. */
export function record$(world: World, physics: Physics): Observable<Frame> {
  const start = physics.elapsed;
  return patches$(world, registry).pipe(
    map((patch) => ({ at: physics.elapsed - start, patch })),
    takeWhile(({ at }) => at <= MAX_SECONDS),
  );
}

/** Applies each frame to an empty world when that world's time reaches it. Completes after the last. */
export function replay$(world: World, tape: readonly Frame[]): Observable<unknown> {
  const replica = createReplica(world, registry);
  return from(tape).pipe(
    delayWhen(({ at }) => timer(1000 * at, worldScheduler(world))),
    map(({ patch }) => replica.apply(patch)),
  );
}
