import { MathUtils, REVISION, type InstancedMesh, type Material } from 'three';

/** From this revision on, `WebGPURenderer` is known to forget a mesh's buffers at `mesh.dispose()`. */
const FORGETS_DISPOSED_MESH = 187;

/**
 * Returns the function to call after the instance buffers of `mesh` are replaced. An older
 * `WebGPURenderer` builds the buffers into a shader, which it caches under the mesh's `uuid`, and
 * looks that shader up again only when the material has a new version.
 */
export function createRebinder(mesh: InstancedMesh): () => void {
  if (parseInt(REVISION) >= FORGETS_DISPOSED_MESH) return () => {};
  let updatedOverrides = new WeakSet<Material>();
  // A shadow pass draws the mesh with a material of its own, which can be reached only from here.
  mesh.onBeforeRender = (_renderer, { overrideMaterial }) => {
    if (!overrideMaterial || updatedOverrides.has(overrideMaterial)) return;
    updatedOverrides.add(overrideMaterial);
    overrideMaterial.needsUpdate = true;
  };
  return () => {
    mesh.uuid = MathUtils.generateUUID();
    for (const material of [mesh.material].flat()) material.needsUpdate = true;
    updatedOverrides = new WeakSet();
  };
}
