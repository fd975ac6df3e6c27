import { component } from 'rx-world';

/** `glow` is 1 just after a collision, and fades to 0. */
export const Crate = component('Crate', { glow: 0 });

export const CRATE_SIZE = 0.9;
