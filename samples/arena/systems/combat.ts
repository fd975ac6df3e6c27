import { emit, type World } from 'rx-world';
import { Fighter, Health, Position, Weapon } from '../components';
import type { Dice } from '../dice';
import { Struck } from '../events';
import { distance } from '../field';

/** Strikes targets within reach. What a blow does is up to the subscribers of `Struck`. */
export function combat(roll: Dice) {
  return (world: World, delta: number): void => {
    world.query(Fighter, Position, Weapon).each((_entity, { army, target }, position, weapon) => {
      weapon.readyIn -= delta;
      if (weapon.readyIn > 0 || !target?.has(Health)) return;
      if (distance(position, target.require(Position)) > weapon.reach) return;

      weapon.readyIn = weapon.reload;
      emit(target, Struck, { by: army, damage: 1 + roll(weapon.damage) });
    });
  };
}
