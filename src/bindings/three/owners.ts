import type { Object3D } from 'three';
import type { Entity } from '../../index';

/** The entity that an object stands for. */
export const objectOwners = new WeakMap<Object3D, Entity>();

/** The entities that an instanced mesh draws, by row. The mesh itself may have an owner too. */
export const instanceOwners = new WeakMap<Object3D, readonly Entity[]>();

/**
 * The entity that an object, or its nearest ancestor that has one, was put in the scene for.
 *
 * @param instanceId - For a mesh from `createInstances`: which instance, as a raycast gives it.
 */
export function entityOf(object: Object3D, instanceId?: number): Entity | undefined {
  const instances = instanceOwners.get(object);
  if (instances && instanceId !== undefined) return instances[instanceId];
  for (let current: Object3D | null = object; current; current = current.parent) {
    const owner = objectOwners.get(current);
    if (owner) return owner;
  }
  return undefined;
}

/** The entity of the first object below `root` with this `name`, which may be a part of its model. */
export function findEntity(root: Object3D, name: string): Entity | undefined {
  const object = root.getObjectByName(name);
  return object && entityOf(object);
}
