import { During, events$, type World } from 'rx-world';
import { Body, Field, Rock, Session } from './components';
import { RockSmashed } from './events';
import { between, TURN, velocity } from './maths';
import { Screen } from './states';

const RADII = [17, 33, 60];

export function splitRocks(world: World): void {
  events$(world, RockSmashed).subscribe(({ data: { at, size } }) => {
    if (size > 1) for (let i = 0; i < 2; i++) spawnRock(world, size - 1, at);
  });
}

/** Smaller rocks are faster, and so are those of later waves. A rock goes when the present screen does. */
function spawnRock(world: World, size: number, { x, y }: { x: number; y: number }): void {
  const pace = 1 + Math.min(world.resources.require(Session).wave, 12) * 0.07;
  const drift = velocity(between(0, TURN), between(30, 55) * (4 - size) ** 0.8 * pace);
  world.spawn(
    Rock({ size }),
    Body({ x, y, ...drift, spin: between(-1, 1), radius: RADII[size - 1] }),
    During(world.resources.require(Screen)),
  );
}

/** Sends in large rocks from the edges of the field. */
export function spawnWave(world: World, count: number): void {
  const { width, height } = world.resources.require(Field);
  for (let i = 0; i < count; i++) {
    const along = between(-0.5, 0.5);
    const top = { x: along * width, y: height / 2 + RADII[2] };
    const side = { x: width / 2 + RADII[2], y: along * height };
    spawnRock(world, 3, i % 2 ? top : side);
  }
}

/** Fills the field behind a menu. */
export function scatterRocks(world: World): void {
  const { width, height } = world.resources.require(Field);
  for (let i = 0; i < 12; i++) {
    spawnRock(world, 1 + (i % 3), { x: between(0, width), y: between(0, height) });
  }
}
