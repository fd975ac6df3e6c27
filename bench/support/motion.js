import assert from 'node:assert/strict';

class Position {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }
}

class Velocity {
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

/** One pass that moves every member, in each way of iterating. */
export const passes = {
  each: (query) =>
    query.each((_entity, position, velocity) => {
      position.x += velocity.x;
      position.y += velocity.y;
    }),
  columns(query) {
    const [positions, velocities] = query.columns();
    for (let i = 0; i < positions.length; i++) {
      positions[i].x += velocities[i].x;
      positions[i].y += velocities[i].y;
    }
  },
  eachChunk: (query) =>
    query.eachChunk(({ start, end }, { x, y }, { x: dx, y: dy }) => {
      for (let i = start; i < end; i++) {
        x[i] += dx[i];
        y[i] += dy[i];
      }
    }),
};

export const storageOf = (way) => (way === 'eachChunk' ? 'packed' : 'classes');

/** A variant for each way of iterating. */
export const forEachWay = (measure) =>
  Object.fromEntries(
    Object.keys(passes).map((way) => [
      `rx-world:${way}`,
      (rx, settings) => measure(rx, way, settings),
    ]),
  );

/** A variant for class components and one for packed components. */
export const forEachStorage = (measure) => ({
  'rx-world:classes': (rx, settings) => measure(rx, 'classes', settings),
  'rx-world:packed': (rx, settings) => measure(rx, 'packed', settings),
});

/** Throws unless `pass` moves each of `entities` exactly once, and the query has no others. */
export function checkPass({ query, Position }, entities, pass) {
  const before = entities.map((entity) => entity.get(Position).x);
  pass();
  assert.equal(query.size, entities.length);
  assert.ok(entities.every((entity, i) => entity.get(Position).x === before[i] + 0.5));
}
