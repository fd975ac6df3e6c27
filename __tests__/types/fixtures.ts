import { component, tag, World, type Entity } from 'rx-world';

export class Position {
  x = 0;
  y = 0;
}

export class Velocity {
  constructor(
    public dx = 0,
    public dy = 0,
  ) {}
}

/** Cannot be made without an argument. */
export class Label {
  constructor(public text: string) {}
}

export abstract class Shape {
  abstract area(): number;
}

export class Square extends Shape {
  side = 2;

  area(): number {
    return this.side ** 2;
  }
}

/** Has no fields, but is a class and not a tag, so it gives a value. */
export class Marker {}

export const Health = component('Health', { hp: 100, poisoned: false });
export const Path = component('Path', () => new Map<string, number>());
export const Dead = tag('Dead');

/** A world with one entity that has every component above but `Dead`. */
export function populate(): { world: World; hero: Entity } {
  const world = new World();
  return {
    world,
    hero: world.spawn(Position, Velocity, new Label('hero'), Square, Marker, Health, Path),
  };
}

/** Hands code to the compiler without running it, for calls that must not compile. */
export function compileOnly(code: () => unknown): void {
  void code;
}
