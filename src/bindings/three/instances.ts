import {
  Color,
  DynamicDrawUsage,
  InstancedBufferAttribute,
  InstancedMesh,
  Matrix4,
  type BufferGeometry,
  type Material,
} from 'three';
import type { Entity, Term, World } from '../../index';
import { expectFunction, reject, warnIfPromise } from '../../internal';
import { checkOptionsIfObject, checkWorld } from './check';
import { Transform } from './components';
import { toHandle } from './handle';
import { instanceOwners } from './owners';
import { Poses } from './poses';
import { createRebinder } from './rebind';
import { addRenderSystem } from './render-system';
import { retainResources } from './resources';

const INITIAL_CAPACITY = 16;

/** Settings for `createInstances`. */
export interface InstancesOptions {
  /** The shape of every instance. */
  readonly geometry: BufferGeometry;
  /** The material of every instance. */
  readonly material: Material;
  /** Sets an instance's colour, which starts as white. It is called for each of them every frame. */
  readonly color?: (entity: Entity, color: Color) => void;
  /** Whether moves made in the fixed phase are smoothed by `world.time.alpha`. The default is `true`. */
  readonly interpolate?: boolean;
  /** Whether the geometry and material are left for you to dispose. The default is `false`. */
  readonly keepResources?: boolean;
}

/** One mesh that draws many entities. */
export interface Instances {
  /** Add it to your scene. It stays the same mesh as it grows. */
  readonly mesh: InstancedMesh;
  /** Takes the mesh out of its scene and releases it. The end of the world does this too. */
  dispose(): void;
}

/**
 * Draws every entity that has a `Transform` and matches `terms` in one draw call, updated in a
 * render-phase system named `instances`.
 */
export function createInstances(
  world: World,
  terms: readonly Term[],
  options: InstancesOptions,
): Instances & Disposable {
  const operation = 'create instances';
  checkWorld(operation, world);
  if (!Array.isArray(terms as unknown))
    reject(operation, terms, 'an array of terms', 'INVALID_TYPE');
  if (!options?.geometry?.isBufferGeometry || !options.material?.isMaterial)
    reject(operation, options, 'a geometry and a material');
  checkOptionsIfObject(operation, options, [
    'geometry',
    'material',
    'color',
    'interpolate',
    'keepResources',
  ]);
  const { geometry, material, color, interpolate = true, keepResources } = options;
  if (color !== undefined) expectFunction(operation, color);
  const query = world.query(Transform, ...terms);
  const mesh = new InstancedMesh(geometry, material, 0);
  // Bounds that are worked out anew every frame cost more than culling saves.
  mesh.frustumCulled = false;
  const rebind = createRebinder(mesh);

  const grow = (capacity: number): void => {
    const allocate = (itemSize: number): InstancedBufferAttribute =>
      new InstancedBufferAttribute(new Float32Array(capacity * itemSize), itemSize).setUsage(
        DynamicDrawUsage,
      );
    // This frees the old buffers, and leaves the mesh usable.
    mesh.dispose();
    mesh.instanceMatrix = allocate(16);
    if (color) mesh.instanceColor = allocate(3);
  };
  const matrix = new Matrix4();
  const tint = new Color();
  const draw = (): void => {
    if (query.size > mesh.instanceMatrix.count) {
      grow(Math.ceil(query.size * 1.5));
      rebind();
    }
    poses.each((entity, position, rotation, scale, row) => {
      mesh.setMatrixAt(row, matrix.compose(position, rotation, scale));
      if (!color) return;
      warnIfPromise(color(entity, tint.setScalar(1)), 'The color function of createInstances');
      mesh.setColorAt(row, tint);
    });
    mesh.count = poses.entities.length;
    mesh.boundingSphere = null;
    mesh.boundingBox = null;
    for (const attribute of [mesh.instanceMatrix, mesh.instanceColor]) {
      if (!attribute) continue;
      attribute.clearUpdateRanges();
      attribute.addUpdateRange(0, mesh.count * attribute.itemSize);
      attribute.needsUpdate = true;
    }
  };

  grow(INITIAL_CAPACITY);
  const bag = addRenderSystem(world, 'instances', draw);
  const poses = new Poses(world, terms, bag, { interpolate });
  const release = retainResources(mesh);
  instanceOwners.set(mesh, poses.entities);
  bag.add(() => {
    mesh.removeFromParent();
    instanceOwners.delete(mesh);
    if (keepResources) mesh.dispose();
    else release();
  });
  const dispose = (): void => bag.dispose();
  return toHandle({ mesh, dispose }, 'Instances', dispose);
}
