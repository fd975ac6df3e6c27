import type { BufferGeometry, Material, Object3D, ShaderMaterial, Skeleton, Texture } from 'three';

interface Resource {
  dispose(): void;
}

/** Across all worlds and scenes, since they can share a geometry as well as entities can. */
const userCounts = new WeakMap<Resource, number>();

/**
 * Counts `root` as a user of all that it and its children hold on the GPU, and returns the function
 * that ends that. What then has no user left is disposed.
 */
export function useResources(root: Object3D): () => void {
  const resources = new Set<Resource>();
  root.traverse((object) => collect(object, resources));
  for (const resource of resources) userCounts.set(resource, (userCounts.get(resource) ?? 0) + 1);
  return () => {
    for (const resource of resources) {
      const count = userCounts.get(resource)! - 1;
      userCounts.set(resource, count);
      if (count === 0) resource.dispose();
    }
  };
}

function collect(object: Object3D, resources: Set<Resource>): void {
  const {
    geometry,
    material = [],
    skeleton,
    dispose,
    isSprite,
  } = object as {
    geometry?: BufferGeometry;
    material?: Material | Material[];
    skeleton?: Skeleton;
    dispose?: unknown;
    isSprite?: boolean;
  };
  // Lights and instanced meshes have buffers of their own. All sprites share three's one geometry.
  if (typeof dispose === 'function') resources.add(object as unknown as Resource);
  if (geometry && !isSprite) resources.add(geometry);
  if (skeleton) resources.add(skeleton);
  for (const each of [material].flat()) {
    resources.add(each);
    const uniforms = Object.values((each as Partial<ShaderMaterial>).uniforms ?? {});
    const values = [
      ...(Object.values(each) as unknown[]),
      ...uniforms.flatMap(({ value }) => value as unknown),
    ];
    for (const value of values as (Texture | null | undefined)[]) {
      if (value?.isTexture && !value.isRenderTargetTexture) resources.add(value);
    }
  }
}
