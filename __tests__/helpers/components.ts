import { component, tag } from 'rx-world';

export class Position {
  constructor(
    public x = 0,
    public y = 0,
  ) {}
}

export class Velocity {
  constructor(
    public dx = 0,
    public dy = 0,
  ) {}
}

export class Shape {
  constructor(public colour = 'grey') {}
}

export class Circle extends Shape {
  radius = 1;
}

export class Square extends Shape {
  side = 1;
}

export const Health = component('Health', { hp: 100, max: 100 });
export const Inventory = component('Inventory', () => new Set<string>());
export const Dead = tag('Dead');
export const Frozen = tag('Frozen');

export const LEFT_HAND = Symbol('LeftHand');
export const RIGHT_HAND = Symbol('RightHand');

/** One class that is used under several symbols. */
export class Weapon {
  constructor(
    readonly name: symbol,
    public damage = 1,
  ) {}
}
