import { System } from 'rx-world';
import { Fighter, Health, Position } from '../components';
import type { Dice } from '../dice';
import { distance, type Layer } from '../field';

const SIGHT = 3;

/** Each frame a fighter glances near and far, and turns on any enemy closer than its target. */
export class Targeting extends System {
  constructor(
    private readonly crowd: Layer,
    private readonly roll: Dice,
  ) {
    super();
  }

  override update(): void {
    const living = this.world.query(Fighter, Position, Health);
    const everyone = living.entities;
    const nearby = (middle: number) => middle + this.roll(SIGHT * 2 + 1) - SIGHT;

    living.each((_entity, fighter, position) => {
      if (fighter.target && !living.has(fighter.target)) fighter.target = undefined;

      const near = this.crowd.at({ x: nearby(position.x), y: nearby(position.y) });
      const far = everyone[this.roll(everyone.length)];
      for (const other of [near, far]) {
        if (!other || other.require(Fighter).army === fighter.army) continue;
        const best = fighter.target
          ? distance(position, fighter.target.require(Position))
          : Infinity;
        if (distance(position, other.require(Position)) < best) fighter.target = other;
      }
    });
  }
}
