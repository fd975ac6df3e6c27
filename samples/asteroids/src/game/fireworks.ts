import { Lifetime, type World } from 'rx-world';
import { map, merge, type Subscription } from 'rxjs';
import { Body, Shockwave } from './components';
import type { GameEvents } from './events';
import { COLORS, rockColor } from './palette';
import { spray } from './sparks';

/** Marks each event with sparks and a ring. */
export function fireworks(world: World, events: GameEvents): Subscription {
  return merge(
    events.rockSmashed$.pipe(map(({ at, size }) => ({ at, size, color: rockColor(size) }))),
    events.shipLost$.pipe(map(({ at }) => ({ at, size: 6, color: COLORS.ship }))),
    events.powerCollected$.pipe(map(({ at, power }) => ({ at, size: 1, color: COLORS[power] }))),
  ).subscribe(({ at, size, color }) => {
    spray(world, at, { count: 30 + size * 25, color, speed: 200 + size * 60, seconds: 1.3 });
    const ring = Body({ x: at.x, y: at.y, radius: 30 + size * 30 });
    world.spawn(Shockwave({ color }), ring, new Lifetime(0.5));
  });
}
