import type { World } from 'rx-world';
import { mirrorScene, SceneObject, Transform } from 'rx-world/three';
import * as three from 'three';
import { Arm, Shapes, Target, type Shape } from '../sim/components';

/** MuJoCo's sizes are halves, and its round shapes lie along z. */
function geometryOf({ kind, size: [a, b, c] }: Shape): three.BufferGeometry {
  switch (kind) {
    case 'plane':
      return new three.CircleGeometry(a, 64);
    case 'sphere':
      return new three.SphereGeometry(a, 20, 12);
    case 'capsule':
      return new three.CapsuleGeometry(a, 2 * b, 6, 20).rotateX(Math.PI / 2);
    case 'cylinder':
      return new three.CylinderGeometry(a, a, 2 * b, 32).rotateX(Math.PI / 2);
    case 'box':
      return new three.BoxGeometry(2 * a, 2 * b, 2 * c);
  }
}

function meshOf(shape: Shape): three.Mesh {
  const [r, g, b] = shape.rgb;
  const color = new three.Color().setRGB(r, g, b, three.SRGBColorSpace);
  const mesh = new three.Mesh(geometryOf(shape), new three.MeshPhongMaterial({ color }));
  mesh.position.fromArray(shape.position);
  mesh.quaternion.fromArray(shape.rotation);
  mesh.receiveShadow = shape.kind === 'plane';
  mesh.castShadow = !mesh.receiveShadow;
  return mesh;
}

/** Gives a world's bodies and target their looks, under `root`. It serves live and replayed alike. */
export function showModels(world: World, root: three.Object3D): void {
  mirrorScene(world, root);
  for (const body of world.query(Shapes))
    body.add(new SceneObject(new three.Group().add(...body.require(Shapes).list.map(meshOf))));

  const target = world.query(Target).single();
  const material = new three.MeshBasicMaterial({ transparent: true, opacity: 0.55 });
  const ball = new three.Mesh(new three.SphereGeometry(0.045, 24, 16), material);
  // A plumb line and a ring on the floor show how high the target is.
  const line = new three.Mesh(
    new three.BoxGeometry(0.003, 0.003, 1).translate(0, 0, -0.5),
    material,
  );
  const ring = new three.Mesh(new three.RingGeometry(0.03, 0.04, 32), material);
  line.pointerEvents = ring.pointerEvents = 'none';
  target.add(new SceneObject(new three.Group().add(ball, line, ring)));
  world.addSystem(
    () => {
      line.scale.z = target.require(Transform).z;
      ring.position.z = 0.003 - line.scale.z;
      material.color.set(world.resources.has(Arm.onTarget) ? '#4ef0a5' : '#5fd4ff');
    },
    { name: 'targetLook', phase: 'render' },
  );
}
