import { pointer$ } from 'rx-world/three';
import { exhaustMap, filter, finalize, fromEvent, map, merge, takeUntil } from 'rxjs';
import { Plane, Raycaster, Vector2, Vector3, type Camera } from 'three';
import type { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { targetPosition } from '../sim/readings';
import type { Robot } from '../sim/robot';

/** Lets a pointer drag the target: level, or upright with Shift. */
export function dragTarget(
  robot: Robot,
  canvas: HTMLElement,
  camera: Camera,
  orbit: OrbitControls,
): void {
  const raycaster = new Raycaster();
  const hit = ({ clientX, clientY }: PointerEvent, plane: Plane): Vector3 | null => {
    const { left, top, width, height } = canvas.getBoundingClientRect();
    const [x, y] = [(clientX - left) / width, (clientY - top) / height];
    raycaster.setFromCamera(new Vector2(2 * x - 1, 1 - 2 * y), camera);
    return raycaster.ray.intersectPlane(plane, new Vector3());
  };

  pointer$(robot.target, 'over').subscribe(() => (canvas.style.cursor = 'grab'));
  pointer$(robot.target, 'out').subscribe(() => (canvas.style.cursor = ''));
  pointer$(robot.target, 'down')
    .pipe(
      filter(() => !robot.isReplaying),
      exhaustMap(({ point, original }) => {
        const { shiftKey, pointerId } = original.nativeEvent as PointerEvent;
        const own$ = (type: string) =>
          fromEvent<PointerEvent>(window, type).pipe(
            filter((event) => event.pointerId === pointerId),
          );
        const normal = shiftKey
          ? camera.getWorldDirection(new Vector3()).setZ(0)
          : camera.up.clone();
        const plane = new Plane().setFromNormalAndCoplanarPoint(normal.normalize(), point);
        const grip = targetPosition(robot.world).sub(point);
        orbit.enabled = false;
        return own$('pointermove').pipe(
          map((event) => hit(event, plane)?.add(grip)),
          takeUntil(merge(own$('pointerup'), own$('pointercancel'))),
          finalize(() => (orbit.enabled = true)),
        );
      }),
    )
    .subscribe((point) => point && robot.moveTarget(point));
}
