import { useThree } from '@react-three/fiber';
import { useEffect } from 'react';
import { useWorld } from 'rx-world/react';
import { createInstances } from 'rx-world/three';
import { MeshBasicMaterial, TetrahedronGeometry } from 'three';
import { Firefly } from './components';

/** The whole swarm is one mesh, of which React knows nothing. */
export function Swarm() {
  const world = useWorld();
  const scene = useThree((state) => state.scene);
  useEffect(() => {
    const instances = createInstances(world, [Firefly], {
      geometry: new TetrahedronGeometry(0.07),
      material: new MeshBasicMaterial({ fog: false }),
      color: (entity, color) => color.setHSL(0.15 - 0.13 * entity.require(Firefly).spread, 1, 0.6),
      interpolate: false,
    });
    instances.mesh.name = 'swarm';
    scene.add(instances.mesh);
    return () => instances.dispose();
  }, [world, scene]);
  return null;
}
