import { component, defineStates } from 'rx-world';

/** A resource: the camera's angle around the player, in radians. At 0 it looks along -z. */
export const Orbit = component('Orbit', { yaw: 0 });

/** A state of the world. At `low` there are no shadows, and the swarm is small. */
export const Quality = defineStates('Quality', ['low', 'high']);

/** What sinks below this height has left the island. */
export const SEA_BED = -6;
