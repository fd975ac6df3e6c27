import type { ThreeElements } from '@react-three/fiber';
import { useEffect, useEffectEvent } from 'react';
import type { Entity } from 'rx-world';
import { pointer$, type EntityPointerEvent, type PointerAction } from 'rx-world/three';
import type { BufferGeometry } from 'three';
import { acceleratedRaycast, MeshBVH } from 'three-mesh-bvh';

/** A mesh that rays search through a bounding volume hierarchy, built once for each geometry. */
export function PickableMesh(props: ThreeElements['mesh'] & { geometry: BufferGeometry }) {
  props.geometry.boundsTree ??= new MeshBVH(props.geometry);
  return <mesh castShadow receiveShadow raycast={acceleratedRaycast} {...props} />;
}

/** Calls the latest `handle` whenever a pointer does this to the entity. */
export function usePointer(
  entity: Entity,
  action: PointerAction,
  handle: (event: EntityPointerEvent) => void,
): void {
  const onEvent = useEffectEvent(handle);
  useEffect(() => {
    const subscription = pointer$(entity, action).subscribe((event) => onEvent(event));
    return () => subscription.unsubscribe();
  }, [entity, action]);
}
