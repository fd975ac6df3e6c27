import type { Entity } from 'rx-world';
import { LOW_BATTERY } from './model';

/** The colour of each status, in the list and on the map. */
export const COLOURS = {
  Driving: '#4c9bf5',
  Charging: '#7d8aa3',
  Low: '#ff6b6b',
  'On a job': '#3ddc97',
};

export type Status = keyof typeof COLOURS;

export function statusOf(
  vehicle: { speed: number; battery: number },
  jobs: readonly Entity[],
): Status {
  if (jobs.length > 0) return 'On a job';
  if (vehicle.battery < LOW_BATTERY) return 'Low';
  return vehicle.speed > 0 ? 'Driving' : 'Charging';
}
