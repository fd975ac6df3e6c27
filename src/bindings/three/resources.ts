import type {
  BufferGeometry,
  EventDispatcher,
  Material,
  Object3D,
  ShaderMaterial,
  Skeleton,
  Texture,
} from 'three';

/** What the different kinds of object hold on the GPU. */
interface GpuFields {
  readonly geometry?: BufferGeometry;
  readonly material?: Material | Material[];
  readonly skeleton?: Skeleton;
  readonly instanceMatrix?: { dispose?(): void };
  readonly instanceColor?: { dispose?(): void } | null;
  readonly isBatchedMesh?: boolean;
  readonly isInstancedMesh?: boolean;
  readonly isSprite?: boolean;
}

/** Each resource, with the function that frees its GPU memory. */
type Resources = Map<object, () => void>;

/** These kinds of texture have their pixels on the GPU alone, so three cannot upload them again. */
const GPU_ONLY_FLAGS = [
  'isRenderTargetTexture',
  'isDepthTexture',
  'isFramebufferTexture',
  'isStorageTexture',
  'isExternalTexture',
];

/** After its own `dispose`, an object of these kinds cannot be drawn again, or has lost a render target. */
const IRREVERSIBLE_DISPOSE_FLAGS = [
  'isBatchedMesh',
  'isInstancedMesh',
  'isVideoTexture',
  'isReflector',
  'isRefractor',
  'isReflectorForSSRPass',
];

/** How many objects use each resource. It is global, because worlds and scenes can share resources. */
const referenceCounts = new WeakMap<object, number>();

/**
 * Adds a reference to every GPU resource of `root` and its children, and returns the function that
 * releases them. A resource with no reference left is freed, in a way that lets it be drawn again.
 */
export function retainResources(root: Object3D): () => void {
  const resources: Resources = new Map();
  root.traverse((object) => collectResources(object, resources));
  for (const resource of resources.keys())
    referenceCounts.set(resource, (referenceCounts.get(resource) ?? 0) + 1);
  return () => {
    for (const [resource, free] of resources) {
      const count = referenceCounts.get(resource)! - 1;
      referenceCounts.set(resource, count);
      if (count === 0) free();
    }
  };
}

function collectResources(object: Object3D, resources: Resources): void {
  const {
    geometry,
    material: materials = [],
    skeleton,
    isSprite,
    isBatchedMesh,
  } = object as GpuFields;
  resources.set(object, () => freeObject(object));
  // All sprites share three's one geometry. A batched mesh's geometry goes with the mesh.
  if (geometry && !isSprite && !isBatchedMesh) resources.set(geometry, () => geometry.dispose());
  if (skeleton) resources.set(skeleton, () => skeleton.dispose());
  for (const material of [materials].flat()) {
    resources.set(material, () => material.dispose());
    const uniforms = Object.values((material as Partial<ShaderMaterial>).uniforms ?? {});
    const values = [
      ...(Object.values(material) as unknown[]),
      ...uniforms.flatMap(({ value }) => value as unknown),
    ];
    for (const texture of values.filter(isUploadedTexture))
      resources.set(texture, () => disposeReversibly(texture));
  }
}

/** Frees the buffers that are the object's own. They may have been replaced since `retainResources`. */
function freeObject(object: Object3D): void {
  const fields = object as GpuFields;
  disposeReversibly(object);
  fields.instanceMatrix?.dispose?.();
  fields.instanceColor?.dispose?.();
  if (fields.isBatchedMesh) fields.geometry?.dispose();
  if (fields.isBatchedMesh || fields.isInstancedMesh)
    Object.values(object).filter(isUploadedTexture).forEach(disposeReversibly);
}

/**
 * Calls `dispose`, unless that does lasting harm: a `BatchedMesh` drops its matrices, and a
 * `VideoTexture` stops following its video. Those get only the event on which renderers free GPU memory.
 */
function disposeReversibly(target: Object3D | Texture): void {
  const isIrreversible = IRREVERSIBLE_DISPOSE_FLAGS.some((flag) => Reflect.get(target, flag));
  if (!isIrreversible) (target as { dispose?(): void }).dispose?.();
  else (target as EventDispatcher<{ dispose: object }>).dispatchEvent({ type: 'dispose' });
}

function isUploadedTexture(value: unknown): value is Texture {
  const flags = value as Record<string, unknown> | null | undefined;
  return !!flags?.isTexture && !GPU_ONLY_FLAGS.some((flag) => flags[flag]);
}
