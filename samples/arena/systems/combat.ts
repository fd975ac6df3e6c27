import type { World } from 'rx-world';
import { Fighter, Health, Position, Weapon } from '../components';
import type { Dice } from '../dice';
import { distance } from '../field';

/** Strikes targets within reach. It only takes health away: what follows is up to `Deaths`. */
export function combat(roll: Dice) {
  return (world: World, delta: number): void => {
    world.query(Fighter, Position, Weapon).each((_entity, { army, target }, position, weapon) => {
      weapon.readyIn -= delta;
      if (weapon.readyIn > 0 || !target?.has(Health)) return;
      if (distance(position, target.require(Position)) > weapon.reach) return;

      weapon.readyIn = weapon.reload;
      target.require(Fighter).lastHitBy = army;
      target.set(Health, ({ hp }) => ({ hp: hp - 1 - roll(weapon.damage) }));
    });
  };
}
