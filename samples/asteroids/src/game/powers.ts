import { Lifetime, worldScheduler, type World } from 'rx-world';
import {
  filter,
  finalize,
  groupBy,
  interval,
  map,
  merge,
  mergeMap,
  startWith,
  switchMap,
  takeWhile,
  tap,
  type Observable,
} from 'rxjs';
import { Body, Pickup, Powers, POWERS, Ship, type Power } from './components';
import type { GameEvents } from './events';
import { between, TURN, velocity } from './maths';

export const POWER_SECONDS = 10;
const GRACE_SECONDS = 3;
const ROCKS_PER_DROP = 9;

export function spawnPickup(world: World, power: Power, { x, y }: { x: number; y: number }): void {
  const body = Body({ x, y, ...velocity(between(0, TURN), 30), radius: 22 });
  world.spawn(Pickup({ power }), body, new Lifetime(12));
}

/**
 * Drops pickups and counts their powers down, while subscribed to. Each power has a timer of its
 * own, which a second pickup restarts. Emits at each drop and count, and never completes.
 */
export function powers$(world: World, events: GameEvents): Observable<unknown> {
  const drops$ = events.rockSmashed$.pipe(
    filter((_hit, index) => (index + 1) % ROCKS_PER_DROP === 0),
    tap(({ at }) => spawnPickup(world, POWERS[Math.floor(between(0, POWERS.length))], at)),
  );

  const timers$ = merge(
    events.powerCollected$.pipe(map(({ power }) => ({ power, seconds: POWER_SECONDS }))),
    world.query(Ship).added$.pipe(map(() => ({ power: 'shield', seconds: GRACE_SECONDS }))),
  ).pipe(
    groupBy(({ power }) => power),
    mergeMap((grants$) =>
      grants$.pipe(
        switchMap(({ power, seconds }) =>
          interval(100, worldScheduler(world)).pipe(
            map((tick) => seconds - (tick + 1) / 10),
            startWith(seconds),
            takeWhile((left) => left > 0, true),
            tap((left) => world.resources.set(Powers, { [power]: left })),
          ),
        ),
      ),
    ),
    finalize(
      () => world.isDisposed || world.resources.set(Powers, { shield: 0, rapid: 0, spread: 0 }),
    ),
  );

  return merge(drops$, timers$);
}
