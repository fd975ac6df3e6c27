import { component, tag } from 'rx-world';

export const Gem = tag('Gem');

/** A resource: how many of the gems the player has. */
export const Purse = component('Purse', { found: 0, total: 0 });
