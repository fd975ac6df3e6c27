import { ActiveEvents, ColliderDesc, type Vector } from '@dimforge/rapier3d-compat';
import { defineActions, events$, type Entity, type World } from 'rx-world';
import { Transform } from 'rx-world/three';
import { Body, Collided, Shape } from '../../physics/components';
import { SEA_BED } from '../../stage/components';
import { Crate, CRATE_SIZE } from './components';

const MOST_CRATES = 60;
const MASS = 8;

export const crateActions = defineActions((world) => ({
  /** Makes a crate, in place of the oldest if there are too many. */
  drop(x: number, y: number, z: number): void {
    const crates = world.query(Crate);
    if (crates.size >= MOST_CRATES) crates.first?.destroy();
    const half = CRATE_SIZE / 2;
    const collider = ColliderDesc.cuboid(half, half, half)
      .setMass(MASS)
      .setActiveEvents(ActiveEvents.COLLISION_EVENTS);
    world.spawn(Crate, Transform({ x, y, z }), new Shape('dynamic', collider));
  },
  /** Knocks a crate up and along a direction, at a point on it. */
  knock(crate: Entity, point: Vector, { x, z }: Vector): void {
    const impulse = { x: x * 4 * MASS, y: 7 * MASS, z: z * 4 * MASS };
    crate.get(Body)?.rigid.applyImpulseAtPoint(impulse, point, true);
  },
}));

/** Stacks the crates, lights up those that are hit, and removes those that sink. */
export function addCrates(world: World): void {
  const { drop } = crateActions(world);
  for (let row = 0; row < 3; row++)
    for (let column = 0; column < 3 - row; column++)
      drop(2.4 + column + row / 2, CRATE_SIZE * (row + 0.5), -0.5);
  drop(-4, CRATE_SIZE / 2, 4);

  events$(world.query(Crate), Collided).subscribe(({ target }) => target.set(Crate, { glow: 1 }));

  world.addSystem(
    (_world, delta) =>
      world.query(Crate, Transform).each((entity, { glow }, { y }) => {
        if (y < SEA_BED) entity.destroy();
        else entity.set(Crate, { glow: Math.max(0, glow - 3 * delta) });
      }),
    { name: 'crates' },
  );
}
