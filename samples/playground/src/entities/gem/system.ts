import type { World } from 'rx-world';
import { createSpatialIndex } from 'rx-world/spatial';
import { Transform } from 'rx-world/three';
import { Player } from '../player/components';
import { Gem, Purse } from './components';

/** How near the player's middle must come to a gem. */
const REACH = 1;
const PLACES = [
  [-2.5, 2.9, -7],
  [-6.5, 2.9, -7],
  [3, 3.6, -7],
  [9, 2.9, -7],
  [8.5, 1.9, 3],
];

/** Places the gems. They have no body and no system: collecting one is a reaction to a contact. */
export function addGems(world: World): void {
  world.resources.add(Purse({ total: PLACES.length }));
  for (const [x, y, z] of PLACES) world.spawn(Gem, Transform({ x, y, z }));

  const gems = createSpatialIndex(world.query(Transform, Gem), {
    position: (_entity, at) => at,
    radius: () => REACH,
  });
  const players = createSpatialIndex(world.query(Transform, Player), {
    position: (_entity, at) => at,
  });
  gems.contacts$(players).subscribe(({ type, a: gem }) => {
    if (type !== 'start') return;
    gem.destroy();
    world.resources.set(Purse, ({ found }) => ({ found: found + 1 }));
  });
}
