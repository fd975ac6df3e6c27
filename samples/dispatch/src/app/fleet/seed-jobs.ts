import type { World } from 'rx-world';
import { Job } from './model';

const JOBS = [
  { title: 'Lab samples, North Clinic', x: 11, y: 7 },
  { title: 'Pallets, Dock 4', x: 32, y: 36 },
  { title: 'Flowers, Central Station', x: 20, y: 19 },
  { title: 'Stage lights, Old Theatre', x: 7, y: 40 },
];

/** Gives a first visit some work. */
export function seedJobs(world: World): void {
  if (world.size > 0) return;
  JOBS.forEach((job, index) => world.spawn(Job({ number: 101 + index, ...job })));
}
