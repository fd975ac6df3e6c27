import type { ThreeElements } from '@react-three/fiber';
import type { Entity } from 'rx-world';
import { pointer$, type EntityPointerEvent } from 'rx-world/three';
import { filter, map, withLatestFrom, type Observable } from 'rxjs';
import type { BufferGeometry } from 'three';
import { acceleratedRaycast, MeshBVH } from 'three-mesh-bvh';

/** A pointer that moves this many pixels sideways is turning the camera. */
const CLICK_SLOP = 10;

/** A mesh that rays search through a bounding volume hierarchy, built once for each geometry. */
export function PickableMesh(props: ThreeElements['mesh'] & { geometry: BufferGeometry }) {
  props.geometry.boundsTree ??= new MeshBVH(props.geometry);
  return <mesh castShadow receiveShadow raycast={acceleratedRaycast} {...props} />;
}

/** Nothing on subscribe, then each click that is not the end of a drag. Completes with the entity. */
export function click$(entity: Entity): Observable<EntityPointerEvent> {
  return pointer$(entity, 'click').pipe(
    withLatestFrom(pointer$(entity, 'down')),
    filter(
      ([{ original: up }, { original: down }]) => Math.abs(up.clientX - down.clientX) < CLICK_SLOP,
    ),
    map(([click]) => click),
  );
}
