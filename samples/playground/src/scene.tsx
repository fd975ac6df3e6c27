import { useFrame, useThree } from '@react-three/fiber';
import { useEffect } from 'react';
import { useWorld } from 'rx-world/react';
import { forwardPointers, mirrorScene } from 'rx-world/three';
import { Crates } from './entities/crate/view';
import { Gems } from './entities/gem/view';
import { Platforms } from './entities/platform/view';
import { Players } from './entities/player/view';
import { Swarm } from './entities/swarm/view';
import { Island } from './entities/terrain/view';
import { FollowCamera } from './stage/follow-camera';
import { Surroundings } from './stage/surroundings';

const LONGEST_FRAME = 0.1;

/** Every view. Fiber owns the loop: it updates the world, then draws. */
export function Scene() {
  const world = useWorld();
  const get = useThree((state) => state.get);
  useFrame((_state, delta) => world.update(Math.min(delta, LONGEST_FRAME)));
  useEffect(() => {
    const { gl, camera, scene } = get();
    const subscription = mirrorScene(world, scene);
    subscription.add(forwardPointers(world, gl.domElement, camera, scene));
    return () => subscription.unsubscribe();
  }, [world, get]);

  return (
    <>
      <FollowCamera />
      <Surroundings />
      <Island />
      <Platforms />
      <Players />
      <Crates />
      <Gems />
      <Swarm />
    </>
  );
}
