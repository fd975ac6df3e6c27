import { beforeEach } from '@jest/globals';
import { relation, World, type Entity } from 'rx-world';
import { SceneObject } from 'rx-world/three';
import { Group, Scene, type EventDispatcher, type Object3D } from 'three';

export const ChildOf = relation('ChildOf', { exclusive: true });

export let world: World;
export let scene: Scene;

beforeEach(() => {
  world = new World({ fixedStep: 1 / 16 });
  scene = new Scene();
});

/** Lets a number of fixed steps' worth of time pass, in one frame. */
export const advance = (steps: number): void => void world.update(steps / 16);

export const named = (name: string): SceneObject =>
  new SceneObject(Object.assign(new Group(), { name }));

export const objectOf = (entity: Entity): Object3D => entity.require(SceneObject).object;

/** The names below an object, sorted, such as `a(b c) d`. */
export function tree(root: Object3D = scene): string {
  return root.children
    .map((child) => child.name + (child.children.length ? `(${tree(child)})` : ''))
    .sort()
    .join(' ');
}

/** A log of the keys of these resources, as they are disposed. */
export function disposals(resources: Record<string, object>): string[] {
  const log: string[] = [];
  for (const [key, resource] of Object.entries(resources))
    (resource as EventDispatcher<{ dispose: object }>).addEventListener('dispose', () =>
      log.push(key),
    );
  return log;
}
