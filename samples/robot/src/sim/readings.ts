import { linkAdded$, linkRemoved$, type Entity, type World } from 'rx-world';
import { Transform } from 'rx-world/three';
import { map, type Observable } from 'rxjs';
import { Vector3 } from 'three';
import { Body, MeasuredBy, Sensor, Target, Touching } from './components';

/** What the sensor of this name last read. */
export function read(world: World, name: string): number[] {
  for (const entity of world.query(Sensor)) {
    const sensor = entity.require(Sensor);
    if (sensor.name === name) return sensor.values;
  }
  throw new Error(`The model has no sensor named "${name}".`);
}

export function angleOf(actuator: Entity): number {
  return actuator.target(MeasuredBy)!.require(Sensor).values[0];
}

export function tipPosition(world: World): Vector3 {
  return new Vector3(...read(world, 'tip'));
}

export function targetPosition(world: World): Vector3 {
  return new Vector3().copy(world.query(Target).single().require(Transform));
}

const names = ({ source, target }: { source: Entity; target: Entity }): string[] =>
  [source, target].map((body) => body.require(Body).name);

/** Nothing on subscribe, then the names of two bodies as they meet. Completes with the world. */
export function contactEnter$(world: World): Observable<string[]> {
  return linkAdded$(world, Touching).pipe(map(names));
}

/** Nothing on subscribe, then the names of two bodies as they part. Completes with the world. */
export function contactExit$(world: World): Observable<string[]> {
  return linkRemoved$(world, Touching).pipe(map(names));
}
