export class Position {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }
}

export class Velocity {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }
}

/**
 * An rx-world world for entities with a position and a velocity, as classes or packed, and the
 * query on both. `spawn(x)` makes one at `x` that moves by 0.5 a pass.
 */
export function motion(rx, storage) {
  const world = new rx.World();
  if (storage === 'classes') {
    const spawn = (x) => world.spawn(new Position(x, 0.5), new Velocity(0.5, 0.25));
    return { world, spawn, Position, query: world.query(Position, Velocity) };
  }
  const [P, V] = ['Position', 'Velocity'].map((name) => rx.packed(name, { x: 'f64', y: 'f64' }));
  const spawn = (x) => world.spawn(P({ x, y: 0.5 }), V({ x: 0.5, y: 0.25 }));
  return { world, spawn, Position: P, query: world.query(P, V) };
}
