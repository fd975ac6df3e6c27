import type { Observable } from 'rxjs';
import { World, component, type Entity, type Term } from 'rx-world';
import { createSpatialIndex, type ContactEvent, type NearEvent } from 'rx-world/spatial';
import { DONE, nameOf, spawn } from '../helpers';

export const Body = component('Body', { x: 0, y: 0, z: 0, radius: 0 });
export const ORIGIN = { x: 0, y: 0 };

export function indexBodies(world: World, ...terms: Term[]) {
  return createSpatialIndex(world.query(Body, ...terms), {
    position: (_entity, body) => body,
    radius: (_entity, body) => body.radius,
  });
}

/** A world with an index of its bodies. `put` adds a body of radius 1 on the x axis. */
export function createScene(world = new World()) {
  const put = (name: string, x: number, ...components: object[]): Entity =>
    spawn(world, name, Body({ x, radius: 1 }), ...components);
  return { world, space: indexBodies(world), put };
}

export function logOf(events$: Observable<ContactEvent | NearEvent>): string[] {
  const log: string[] = [];
  events$.subscribe({
    next(event) {
      const entities = 'entity' in event ? [event.entity] : [event.a, event.b];
      log.push([event.type, ...entities.map(nameOf)].join(' '));
    },
    complete: () => log.push(DONE),
  });
  return log;
}
