import { World } from 'rx-world';
import { addCrates } from './entities/crate/system';
import { addGems } from './entities/gem/system';
import { addPlatform } from './entities/platform/system';
import { addPlayer } from './entities/player/system';
import { addSwarm } from './entities/swarm/system';
import { addTerrain } from './entities/terrain/system';
import { addPhysics } from './physics/system';
import { Orbit, Quality } from './stage/components';

/** The whole simulation. Nothing that it imports needs React or a page. */
export async function createGame(isLow: boolean): Promise<World> {
  const world = new World();
  world.resources.add(Orbit, isLow ? Quality.low : Quality.high);
  await addPhysics(world);
  for (const add of [addTerrain, addPlatform, addPlayer, addCrates, addGems, addSwarm]) add(world);
  return world;
}
