import { ActiveCollisionTypes, ActiveEvents, ColliderDesc } from '@dimforge/rapier3d-compat';
import type { World } from 'rx-world';
import { Transform } from 'rx-world/three';
import { filter } from 'rxjs';
import { collisions$, Shape } from '../../physics/components';
import { Player } from '../player/components';
import { Gem, Purse } from './components';

const PLACES = [
  [-2.5, 2.9, -7],
  [-6.5, 2.9, -7],
  [3, 3.6, -7],
  [9, 2.9, -7],
  [8.5, 1.9, 3],
];

/** Places the gems. They need no work each frame: collecting one is a reaction to a collision. */
export function addGems(world: World): void {
  world.resources.add(Purse({ total: PLACES.length }));
  for (const [x, y, z] of PLACES) {
    const sensor = ColliderDesc.ball(0.45)
      .setSensor(true)
      .setActiveEvents(ActiveEvents.COLLISION_EVENTS)
      .setActiveCollisionTypes(ActiveCollisionTypes.KINEMATIC_FIXED);
    world.spawn(Gem, Transform({ x, y, z }), new Shape('fixed', sensor));
  }

  world
    .query(Gem)
    .perEntity$((gem) => collisions$(world, gem))
    .pipe(filter(({ other, isStart }) => isStart && other.has(Player)))
    .subscribe(({ entity }) => {
      entity.destroy();
      world.resources.set(Purse, ({ found }) => ({ found: found + 1 }));
    });
}
