import { component, type Entity } from 'rx-world';
import type { ArmyName } from './armies';

/** A tile of the field. */
export const Position = component('Position', { x: 0, y: 0 });

/** Only the living have it. */
export const Health = component('Health', { hp: 20 });

/** `reach` is in tiles, `reload` and `readyIn` in seconds. */
export const Weapon = component('Weapon', { damage: 9, reach: 1.5, reload: 0.4, readyIn: 0 });

/** `speed` is in tiles a second; `stride` is the part of the next step already taken. */
export const Legs = component('Legs', { speed: 10, stride: 0 });

/** Coins on the ground. */
export const Coins = component('Coins', { gold: 1 });

/** Whose side a fighter is on, and whom it is after. */
export class Fighter {
  target: Entity | undefined;

  constructor(readonly army: ArmyName) {}
}
