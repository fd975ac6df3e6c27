import { component, relation } from 'rx-world';
import { createRegistry } from 'rx-world/persist';

/** A place in the city, in blocks from its north-west corner. */
export interface Point {
  x: number;
  y: number;
}

/** What a vehicle sends. */
export interface Report extends Point {
  id: string;
  driver: string;
  speed: number;
  battery: number;
}

export const CITY = { width: 40, height: 48 };
export const LOW_BATTERY = 15;

/** What the feed last said about a vehicle. */
export const Vehicle = component<Report>('Vehicle');
/** Where the map draws a vehicle. It changes every frame, and is neither announced nor saved. */
export const Marker = component('Marker', { x: 0, y: 0 });
export const Job = component('Job', { number: 0, title: '', x: 0, y: 0 });

/** From a job to its vehicle. A vehicle does its jobs in the order of these links. */
export const AssignedTo = relation('AssignedTo', { exclusive: true });
/** From the world's resources to the vehicle in focus. */
export const Selected = relation('Selected', { exclusive: true });

/** What survives a reload. */
export const registry = createRegistry({ Vehicle, Job, AssignedTo });

/** The number of blocks to drive between two places. */
export function distance(a: Point, b: Point): number {
  return Math.abs(a.x - b.x) + Math.abs(a.y - b.y);
}
