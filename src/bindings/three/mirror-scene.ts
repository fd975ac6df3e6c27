import { merge, Subscription } from 'rxjs';
import type { Object3D } from 'three';
import {
  anyOf,
  Disabled,
  linkAdded$,
  linkRemoved$,
  type AnyRelation,
  type Entity,
  type World,
} from '../../index';
import { reject, sortOf } from '../../internal';
import { checkOptionsIfObject, checkWorld } from './check';
import { SceneObject } from './components';
import { toSubscriptionHandle } from './handle';
import { objectOwners } from './owners';
import { Poses } from './poses';
import { addRenderSystem } from './render-system';
import { retainResources } from './resources';

/** Settings for `mirrorScene`. */
export interface MirrorOptions {
  /** The relation to show as the scene graph: an object goes under that of its entity's first target. */
  readonly parent?: AnyRelation;
  /** Whether moves made in the fixed phase are smoothed by `world.time.alpha`. The default is `true`. */
  readonly interpolate?: boolean;
}

/**
 * Keeps each `SceneObject` in a scene while its entity is in the world, hidden while that is
 * `Disabled`, and copies its `Transform`, if it has one, in a render-phase system named
 * `mirrorScene`. It ends when it is unsubscribed, or with the world, and takes the objects out.
 */
export function mirrorScene(
  world: World,
  scene: Object3D,
  options: MirrorOptions = {},
): Subscription & Disposable {
  const operation = 'mirror a scene';
  checkWorld(operation, world);
  if (!scene?.isObject3D) reject(operation, scene, 'a Scene, or any Object3D');
  checkOptionsIfObject(operation, options, ['parent', 'interpolate']);
  const { parent, interpolate = true } = options;
  if (parent && sortOf(operation, parent).sort !== 'relation')
    reject(operation, parent, 'a relation as parent', 'INVALID_TYPE');
  const objects = new Map<Entity, Object3D>();
  const bag = addRenderSystem(world, 'mirrorScene', () =>
    poses.each((entity, position, rotation, scale) => {
      const object = objects.get(entity);
      object?.position.copy(position);
      object?.quaternion.copy(rotation);
      object?.scale.copy(scale);
    }),
  );
  const poses = new Poses(world, [SceneObject], bag, { interpolate });

  // A relation may have cycles. A scene graph may not, so an entity that would close a cycle
  // is put directly under the scene, and tried again whenever a parent changes.
  const entitiesInCycles = new Set<Entity>();
  const attachToParent = (entity: Entity): void => {
    entitiesInCycles.delete(entity);
    const object = objects.get(entity);
    if (!object) return;
    const parentObject = parent && objects.get(entity.target(parent)!);
    if (parentObject && contains(object, parentObject)) entitiesInCycles.add(entity);
    const container = parentObject && !entitiesInCycles.has(entity) ? parentObject : scene;
    if (object.parent !== container) container.add(object);
  };
  const updateParent = (entity: Entity): void =>
    [entity, ...entitiesInCycles].forEach(attachToParent);
  const updateChildren = (entity: Entity): void =>
    (parent ? entity.sources(parent) : []).forEach(updateParent);

  const addToScene = (entity: Entity, { object, keepsResources }: SceneObject): (() => void) => {
    const release = retainResources(object);
    objects.set(entity, object);
    objectOwners.set(object, entity);
    updateParent(entity);
    updateChildren(entity);
    return () => {
      objects.delete(entity);
      // The object may have been handed to another entity since.
      if (objectOwners.get(object) === entity) {
        object.removeFromParent();
        objectOwners.delete(object);
      }
      for (const child of [...object.children]) {
        const owner = objectOwners.get(child);
        if (owner) updateParent(owner);
      }
      if (!keepsResources) release();
    };
  };

  // An `anyOf` names `Disabled` without giving a value, so that disabling restarts nothing.
  bag.add(world.query(SceneObject, anyOf(SceneObject, Disabled)).effect(addToScene));
  bag.add(
    world.query(SceneObject, Disabled).effect((_entity, { object }) => {
      // Rays hit invisible objects too.
      const { visible, pointerEvents } = object;
      Object.assign(object, { visible: false, pointerEvents: 'none' });
      return () => Object.assign(object, { visible, pointerEvents });
    }),
  );
  if (parent)
    bag.add(
      merge(linkAdded$(world, parent), linkRemoved$(world, parent)).subscribe(({ source }) =>
        updateParent(source),
      ),
    );
  return toSubscriptionHandle(bag.add(new Subscription(() => bag.dispose())));
}

function contains(ancestor: Object3D, object: Object3D | null): boolean {
  while (object && object !== ancestor) object = object.parent;
  return object === ancestor;
}
