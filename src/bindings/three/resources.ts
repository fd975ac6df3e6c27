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
interface ObjectParts {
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
const FINAL_DISPOSE_FLAGS = [
  'isBatchedMesh',
  'isInstancedMesh',
  'isVideoTexture',
  'isReflector',
  'isRefractor',
  'isReflectorForSSRPass',
];

/** Across all worlds and scenes, since they can share a geometry as well as entities can. */
const userCounts = new WeakMap<object, number>();

/**
 * Counts `root` as a user of all that it and its children hold on the GPU, and returns the function
 * that ends that. What then has no user left is freed, in a way that lets it be drawn again.
 */
export function useResources(root: Object3D): () => void {
  const resources: Resources = new Map();
  root.traverse((object) => collect(object, resources));
  for (const resource of resources.keys())
    userCounts.set(resource, (userCounts.get(resource) ?? 0) + 1);
  return () => {
    for (const [resource, free] of resources) {
      const count = userCounts.get(resource)! - 1;
      userCounts.set(resource, count);
      if (count === 0) free();
    }
  };
}

function collect(object: Object3D, resources: Resources): void {
  const { geometry, material = [], skeleton, isSprite, isBatchedMesh } = object as ObjectParts;
  resources.set(object, () => freeObject(object));
  // All sprites share three's one geometry. A batched mesh's geometry goes with the mesh.
  if (geometry && !isSprite && !isBatchedMesh) resources.set(geometry, () => geometry.dispose());
  if (skeleton) resources.set(skeleton, () => skeleton.dispose());
  for (const each of [material].flat()) {
    resources.set(each, () => each.dispose());
    const uniforms = Object.values((each as Partial<ShaderMaterial>).uniforms ?? {});
    const values = [
      ...(Object.values(each) as unknown[]),
      ...uniforms.flatMap(({ value }) => value as unknown),
    ];
    for (const texture of values.filter(isUploadedTexture))
      resources.set(texture, () => disposeReversibly(texture));
  }
}

/** Frees the buffers that are the object's own. It may have replaced them since it was counted. */
function freeObject(object: Object3D): void {
  const parts = object as ObjectParts;
  disposeReversibly(object);
  parts.instanceMatrix?.dispose?.();
  parts.instanceColor?.dispose?.();
  if (parts.isBatchedMesh) parts.geometry?.dispose();
  if (parts.isBatchedMesh || parts.isInstancedMesh)
    Object.values(object).filter(isUploadedTexture).forEach(disposeReversibly);
}

/**
 * Calls `dispose`, unless that does lasting harm: a `BatchedMesh` drops its matrices, and a
 * `VideoTexture` stops following its video. Those get only the event on which renderers free GPU memory.
 */
function disposeReversibly(target: Object3D | Texture): void {
  const isFinal = FINAL_DISPOSE_FLAGS.some((flag) => Reflect.get(target, flag));
  if (!isFinal) (target as { dispose?(): void }).dispose?.();
  else (target as EventDispatcher<{ dispose: object }>).dispatchEvent({ type: 'dispose' });
}

function isUploadedTexture(value: unknown): value is Texture {
  const flags = value as Record<string, unknown> | null | undefined;
  return !!flags?.isTexture && !GPU_ONLY_FLAGS.some((flag) => flags[flag]);
}
