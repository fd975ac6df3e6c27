import { useThree } from '@react-three/fiber';
import { useRef } from 'react';
import { useQueryFirst, useSystem } from 'rx-world/react';
import { SceneObject } from 'rx-world/three';
import type { Vector3 } from 'three';
import { Player } from '../entities/player/components';
import { Orbit } from './components';

const [DISTANCE, HEIGHT, LOOK_ABOVE] = [9, 4.6, 1.2];

/** Trails the player as it is drawn, between two steps, and not as it is simulated. */
export function FollowCamera() {
  const camera = useThree((state) => state.camera);
  const player = useQueryFirst(Player, SceneObject);
  const focus = useRef<Vector3>(null);
  useSystem(
    ({ resources }, delta) => {
      const target = player?.get(SceneObject)?.object.position;
      if (!target) return;
      const { yaw } = resources.require(Orbit);
      const { x, y, z } = (focus.current ??= target.clone()).lerp(target, 1 - Math.exp(-8 * delta));
      camera.position.set(x + Math.sin(yaw) * DISTANCE, y + HEIGHT, z + Math.cos(yaw) * DISTANCE);
      camera.lookAt(x, y + LOOK_ABOVE, z);
    },
    { name: 'camera', phase: 'render', after: 'mirrorScene' },
  );
  return null;
}
