import { component } from 'rx-world';

/** Shuttles along x between two ends, there and back in `period` seconds. */
export const Platform = component('Platform', { from: 0, to: 0, period: 8, age: 0 });

export const PLATFORM_SIZE = [2.6, 0.3, 2.6] as const;
