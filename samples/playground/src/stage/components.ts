import { component } from 'rx-world';

/** A resource: the camera's angle around the player, in radians. At 0 it looks along -z. */
export const Orbit = component('Orbit', { yaw: 0 });

/** A resource: whether to go without shadows and with a small swarm. */
export const Quality = component('Quality', { isLow: false });

/** What sinks below this height has left the island. */
export const SEA_BED = -6;
