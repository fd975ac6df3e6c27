import { component, defineStates } from 'rx-world';

/** Velocity in metres a second, the angle it faces, and the seconds since it last stood. */
export const Player = component('Player', { vx: 0, vy: 0, vz: 0, heading: 0, airTime: 0 });

/** What the player is asked to do in this step. `x` and `z` are in world space. */
export const Intent = component('Intent', { x: 0, z: 0, run: false, jump: false });

/** How the player is moving, which picks its animation. */
export const Gait = defineStates('Gait', ['idle', 'walk', 'run', 'jump', 'fall']);
