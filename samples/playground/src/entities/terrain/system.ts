import { ColliderDesc, TriMeshFlags } from '@dimforge/rapier3d-compat';
import type { World } from 'rx-world';
import { Transform } from 'rx-world/three';
import { BoxGeometry, ConeGeometry, CylinderGeometry, IcosahedronGeometry } from 'three';
import type { BufferGeometry } from 'three';
import { Shape } from '../../physics/components';
import { Terrain } from './components';

const DECK_HEIGHT = 2;
const STEPS = 8;
const TREES = [
  [-11, 3, 1],
  [-12, -3, 1.3],
  [-10, -9, 1],
  [1, -13, 1.2],
  [12, -3, 1.1],
  [10, 9, 1],
  [-8, 10, 1.2],
  [-2.5, -13.5, 0.9],
];

/** Builds the island: a deck reached by stairs and a ramp, a tower, a mound, a crag and trees. */
export function addTerrain(world: World): void {
  function piece(geometry: BufferGeometry, color: string, x: number, y: number, z: number): void {
    const { position } = geometry.attributes;
    const indices = Uint32Array.from(geometry.index?.array ?? [...Array(position.count).keys()]);
    const mesh = ColliderDesc.trimesh(
      position.array as Float32Array,
      indices,
      TriMeshFlags.FIX_INTERNAL_EDGES,
    );
    world.spawn(new Terrain(geometry, color), Transform({ x, y, z }), new Shape('fixed', mesh));
  }

  piece(new CylinderGeometry(16, 16.3, 0.6, 14), '#86c06c', 0, -0.3, 0);
  piece(new CylinderGeometry(17, 19, 1.4, 14), '#f0d59c', 0, -1, 0);

  piece(new BoxGeometry(7, DECK_HEIGHT, 4), '#e9dccb', -4.5, DECK_HEIGHT / 2, -7);
  for (let step = 1; step <= STEPS; step++) {
    const height = (DECK_HEIGHT * step) / STEPS;
    const color = step % 2 ? '#e08b6d' : '#efa888';
    piece(new BoxGeometry(3, height, 0.6), color, -2.5, height / 2, -4.7 + (STEPS - step) * 0.6);
  }
  piece(wedge(3, DECK_HEIGHT, 6), '#8f9be0', -6.5, 0, -2);
  piece(new CylinderGeometry(2, 2.2, DECK_HEIGHT, 8), '#e9dccb', 9, DECK_HEIGHT / 2, -7);

  piece(new CylinderGeometry(1, 3.4, 1, 9), '#9bcf75', 8.5, 0.5, 3);
  // Too steep to climb.
  piece(new ConeGeometry(2, 5, 6), '#a59cb0', -6.5, 2.5, -11.5);
  for (const [x, z, size] of TREES) {
    piece(new CylinderGeometry(0.18, 0.28, 2 * size, 6), '#8a5f49', x, size, z);
    piece(new IcosahedronGeometry(1.3 * size, 1), size > 1 ? '#4f9d69' : '#f29bab', x, 3 * size, z);
  }
}

/** A ramp that stands on y = 0 and rises towards -z. */
function wedge(width: number, height: number, length: number): BufferGeometry {
  const geometry = new BoxGeometry(width, 1, length);
  const { position } = geometry.attributes;
  for (let i = 0; i < position.count; i++) {
    const top = position.getZ(i) < 0 ? height : 0;
    position.setY(i, position.getY(i) > 0 ? top : -0.2);
  }
  geometry.computeVertexNormals();
  return geometry;
}
