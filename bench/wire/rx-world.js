import assert from 'node:assert/strict';
import { TOLERANCE } from './scene.js';

function toleranceOf({ isPacked, precision }) {
  if (precision) return TOLERANCE.ofStep(precision);
  return isPacked ? TOLERANCE.float32 : TOLERANCE.float64;
}

/** Components are objects, or with `isPacked` arrays of 32-bit floats. See scene.js for the result. */
export function rxWorld({ isPacked = false, isJson = false, precision } = {}) {
  async function createSource({ World, component, packed, tag }, { units, audiences, onPatch }) {
    const { map } = await import('rxjs');
    const { createRegistry } = await import('../../dist/persist.js');
    const { binaryPatches$, createReplica, patches$ } = await import('../../dist/sync.js');
    const vector = (name) =>
      isPacked ? packed(name, { x: 'f32', y: 'f32' }) : component(name, { x: 0, y: 0 });
    const Position = vector('Position');
    const Velocity = vector('Velocity');
    const Health = component('Health', { hp: 0 });
    const registry = createRegistry({ Position, Velocity, Health });
    const world = new World();
    const entities = units.map(({ x, y, vx, vy, hp }) =>
      world.spawn(Position({ x, y }), Velocity({ x: vx, y: vy }), Health({ hp })),
    );

    function queryOf(seen, subscriber) {
      const Seen = tag(`Seen${subscriber}`);
      for (const index of seen) entities[index].add(Seen);
      return world.query(Seen);
    }
    const rounding = precision ? { precision: { Position: precision } } : {};
    const encoded$ = (options) =>
      isJson
        ? patches$(world, registry, options).pipe(map((patch) => JSON.stringify(patch)))
        : binaryPatches$(world, registry, { ...options, ...rounding });
    const queries = audiences?.map(queryOf) ?? [undefined];
    queries.forEach((query, subscriber) => {
      encoded$({ query }).subscribe((patch) => onPatch(subscriber, patch));
    });

    function move(seconds) {
      for (let i = 0; i < units.length; i++) {
        const { x, y, vx, vy } = units[i];
        entities[i].set(Position, { x: x + vx * seconds, y: y + vy * seconds });
      }
    }

    function createReceiver() {
      const copy = new World();
      const replica = createReplica(copy, registry);
      return {
        apply: (patch) => assert.ok(replica.apply(isJson ? JSON.parse(patch) : patch)),
        size: () => copy.size,
        read(index) {
          const entity = replica.entityOf(entities[index].id);
          const { x, y } = entity.require(Position);
          const { x: vx, y: vy } = entity.require(Velocity);
          return { x, y, vx, vy, hp: entity.require(Health).hp };
        },
      };
    }

    return { tick: (seconds) => world.batch(() => move(seconds)), createReceiver };
  }
  return { createSource, tolerance: toleranceOf({ isPacked, precision }) };
}
