import { ColliderDesc } from '@dimforge/rapier3d-compat';
import type { World } from 'rx-world';
import { Transform } from 'rx-world/three';
import { Body, Shape } from '../../physics/components';
import { Platform, PLATFORM_SIZE } from './components';

/** Adds the ferry between the deck and the tower. */
export function addPlatform(world: World): void {
  const [width, height, depth] = PLATFORM_SIZE;
  world.spawn(
    Platform({ from: 0.4, to: 5.5 }),
    Transform({ x: 0.4, y: 2 - height / 2, z: -7 }),
    new Shape('kinematicVelocityBased', ColliderDesc.cuboid(width / 2, height / 2, depth / 2)),
  );

  function shuttle(_world: World, step: number): void {
    world.query(Platform, Body).each((_entity, platform, { rigid }) => {
      platform.age += step;
      const { from, to, age, period } = platform;
      const progress = (1 - Math.cos((2 * Math.PI * age) / period)) / 2;
      const distance = from + (to - from) * progress - rigid.translation().x;
      rigid.setLinvel({ x: distance / step, y: 0, z: 0 }, true);
    });
  }

  world.addSystem(shuttle, { name: 'platforms', phase: 'fixed', before: ['player', 'physics'] });
}
