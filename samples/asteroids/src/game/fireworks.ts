import { events$, Lifetime, type World } from 'rx-world';
import { Body, Shockwave } from './components';
import { PowerCollected, RockSmashed, ShipLost } from './events';
import { COLORS, rockColor } from './palette';
import { spray } from './sparks';

/** Marks each event with sparks and a ring. */
export function showFireworks(world: World): void {
  function burst(at: Body, size: number, color: number): void {
    spray(world, at, { count: 30 + size * 25, color, speed: 200 + size * 60, seconds: 1.3 });
    const ring = Body({ x: at.x, y: at.y, radius: 30 + size * 30 });
    world.spawn(Shockwave({ color }), ring, new Lifetime(0.5));
  }

  events$(world, RockSmashed).subscribe(({ data: { at, size } }) =>
    burst(at, size, rockColor(size)),
  );
  events$(world, ShipLost).subscribe(({ data }) => burst(data.at, 6, COLORS.ship));
  events$(world, PowerCollected).subscribe(({ data }) => burst(data.at, 1, COLORS[data.power]));
}
