import { forwardHtmlEvents, type PointerEvent as ScenePointerEvent } from '@pmndrs/pointer-events';
import {
  distinctUntilChanged,
  EMPTY,
  endWith,
  filter,
  fromEvent,
  map,
  Observable,
  share,
  switchMap,
  type Subscription,
} from 'rxjs';
import type { Object3D, OrthographicCamera, PerspectiveCamera, Vector3 } from 'three';
import { Entity, type World } from '../../index';
import { reject } from '../../internal';
import { checkOptionsIfObject, checkWorld } from './check';
import { SceneObject } from './components';
import { toSubscriptionHandle } from './handle';
import { entityOf } from './owners';

/** What a pointer can do to an object. */
export type PointerAction = 'over' | 'out' | 'move' | 'down' | 'up' | 'click';

/** A pointer met an object. */
export interface EntityPointerEvent {
  /** What it did. */
  readonly action: PointerAction;
  /** The entity that was hit: a descendant of the one watched, if the event has bubbled. */
  readonly entity: Entity | undefined;
  /** The very object that was hit. */
  readonly object: Object3D;
  /** Where, in world space. */
  readonly point: Vector3;
  /** `mouse`, `pen` or `touch`, or the type of a pointer of your own. */
  readonly pointerType: string;
  /** The event of @pmndrs/pointer-events, for its button, ray, face and more. */
  readonly original: ScenePointerEvent;
  /** Keeps it from bubbling to the objects above. */
  stopPropagation(): void;
}

/** Settings for `pointer$`. */
export interface PointerFilter {
  /** The only types of pointer to report, such as `'touch'`. */
  readonly pointerType?: string | readonly string[];
}

type SceneCamera = PerspectiveCamera | OrthographicCamera;

const ACTIONS: readonly PointerAction[] = ['over', 'out', 'move', 'down', 'up', 'click'];

/** Casts a canvas's pointers into a scene, for `pointer$`, until it is unsubscribed or the world ends. */
export function forwardPointers(
  world: World,
  canvas: HTMLElement,
  camera: SceneCamera | (() => SceneCamera),
  scene: Object3D,
): Subscription & Disposable {
  const operation = 'forward pointers';
  checkWorld(operation, world);
  if (!canvas?.addEventListener) reject(operation, canvas, 'an element');
  if (typeof camera !== 'function' && !camera?.isCamera)
    reject(operation, camera, 'a camera, or a function that gives one, before the scene');
  if (!scene?.isObject3D) reject(operation, scene, 'a Scene, or any Object3D');
  const subscription: Subscription = world.frame$.subscribe();
  // The library raycasts when a pointer moves, but the scene may change under a pointer at rest.
  subscription.add(
    fromEvent(canvas, 'pointerdown', { capture: true }).subscribe(() => forwarder.update()),
  );
  // Not batched by frame, so that picking works while the loop is paused.
  const forwarder = forwardHtmlEvents(canvas, camera, scene, {
    batchEvents: false,
    intersectEveryFrame: true,
    pointerTypePrefix: '',
  });
  subscription.add(() => forwarder.destroy());
  return toSubscriptionHandle(subscription);
}

/**
 * Nothing on subscribe, then each time a pointer does this to an entity's `SceneObject`, or to any
 * object, such as an instanced mesh. Events bubble up from children. For an entity, it completes
 * when that leaves its world. Only objects that are watched, and their children, can be hit.
 */
export function pointer$(
  target: Entity | Object3D,
  action: PointerAction,
  options: PointerFilter = {},
): Observable<EntityPointerEvent> {
  if (!ACTIONS.includes(action)) reject('watch a pointer', action, `one of ${ACTIONS.join(', ')}`);
  if (!(target instanceof Entity) && !target?.isObject3D)
    reject('watch a pointer', target, 'an entity or an Object3D');
  checkOptionsIfObject('watch a pointer', options, ['pointerType']);
  const { pointerType } = options;
  const events$ =
    target instanceof Entity
      ? target.component$(SceneObject).pipe(
          map((component) => component?.object),
          endWith(undefined),
          distinctUntilChanged(),
          switchMap((object) => (object ? eventsOf(object, action) : EMPTY)),
        )
      : eventsOf(target, action);
  return events$.pipe(
    filter((event) => !pointerType || [pointerType].flat().includes(event.pointerType)),
  );
}

const streamsByObject = new WeakMap<
  Object3D,
  Partial<Record<PointerAction, Observable<EntityPointerEvent>>>
>();

/** Subscribers share one listener: @pmndrs/pointer-events fails if one is removed during a dispatch. */
function eventsOf(object: Object3D, action: PointerAction): Observable<EntityPointerEvent> {
  const streams = streamsByObject.get(object) ?? {};
  streamsByObject.set(object, streams);
  const type = action === 'click' ? action : (`pointer${action}` as const);
  streams[action] ??= new Observable<EntityPointerEvent>((subscriber) => {
    const listener = (original: ScenePointerEvent): void =>
      subscriber.next({
        action,
        entity: entityOf(original.object, original.instanceId),
        object: original.object,
        point: original.point,
        pointerType: original.pointerType,
        original,
        stopPropagation: () => original.stopPropagation(),
      });
    object.addEventListener(type, listener);
    return () => object.removeEventListener(type, listener);
  }).pipe(share());
  return streams[action];
}
