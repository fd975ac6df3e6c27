import type { RootState } from '@react-three/fiber';
import { events$, state$, type World } from 'rx-world';
import { SceneObject, Transform } from 'rx-world/three';
import { Crate } from './entities/crate/components';
import { Gem } from './entities/gem/components';
import { Platform } from './entities/platform/components';
import { Gait, Player } from './entities/player/components';
import { Firefly } from './entities/swarm/components';
import { Terrain } from './entities/terrain/components';
import { Body, Collided } from './physics/components';

/** Offers the world and the renderer's state to the browser's console, as `playground`. */
export function exposeToConsole(world: World, three: () => RootState): void {
  const types = { Body, Collided, Crate, Firefly, Gait, Gem, Platform, Player, Terrain };
  Object.assign(window, {
    playground: { world, three, events$, state$, SceneObject, Transform, ...types },
  });
}
