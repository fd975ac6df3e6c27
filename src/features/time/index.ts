export { atPhase } from './at-phase';
export { Lifetime } from './lifetime';
export { systemTimings$, type SystemTimings } from './timings';
export { worldScheduler } from './world-scheduler';
