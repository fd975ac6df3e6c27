import fc from 'fast-check';
import { Disabled, moveSource, RxWorldError, type Entity, type World } from 'rx-world';
import { transaction } from 'rx-world/persist';
import { Aim, Body, ChildOf, Goblin, Health, Owes, Owns } from './fixtures';
import { Position, Seen, Sword, Visible, Weapon } from './fixtures';

interface Scene {
  readonly world: World;
  /** Every entity that was made, in the world or not. */
  readonly cast: Entity[];
  readonly a: Entity;
  readonly b: Entity;
  readonly n: number;
}

const NUMBERS = [0, 1, -0, NaN, 0.1, Infinity];
const TYPES = [Position, Weapon, Sword, Health, Aim, Seen, Body, ChildOf, Owns, Owes];

const WRITES = {
  spawn: ({ world, cast, n }) => cast.push(world.spawn(Visible, Health({ hp: n }))),
  spawnChild: ({ world, cast, a }) => cast.push(world.spawn(Visible, ChildOf(a))),
  spawnGoblin: ({ world, cast, n }) =>
    cast.push(new Goblin(`g${n}`)) && world.addEntity(cast.at(-1)!),
  destroy: ({ a }) => a.destroy(),
  readd: ({ world, cast, n }) => world.addEntity(cast[n % cast.length]),
  bounce: ({ world, a }) => world.removeEntity(a).addEntity(a),
  show: ({ a }) => a.add(Visible),
  hide: ({ a }) => a.remove(Visible),
  disable: ({ a }) => (a.has(Disabled) ? a.remove(Disabled) : a.add(Disabled)),
  place: ({ a, n }) => a.add(new Position(NUMBERS[n % 6], 1)),
  move: ({ a, n }) => a.set(Position, { x: NUMBERS[n % 6] }),
  heal: ({ a, n }) => a.add(Health).set(Health, { note: n % 2 ? undefined : 'hurt' }),
  weigh: ({ a, n }) => a.add(Body).set(Body, { mass: NUMBERS[n % 6] }),
  updateAll: ({ world, n }) =>
    world.query(Position).update((_entity, position) => void (position.y = n / 3)),
  updateBodies: ({ world, n }) =>
    world.query(Body).update((_entity, body) => void (body.mass = n / 7)),
  updateChunk: ({ world, n }) =>
    world.query(Body).updateChunks(({ start }, { mass }) => void (mass[start] = n / 3)),
  arm: ({ a, n }) => a.add(n % 2 ? Weapon : Sword),
  rearm: ({ a }) => a.remove(Weapon).add(Sword),
  aim: ({ a, b }) => a.add(Aim({ at: b })),
  see: ({ a, b }) => (a.get(Seen) ?? a.add(Seen).require(Seen)).add(b) && a.changed(Seen),
  remove: ({ a, n }) => a.remove(TYPES[n % TYPES.length]),
  adopt: ({ a, b }) => a.add(ChildOf(b)),
  own: ({ a, b }) => a.add(Owns(b)),
  owe: ({ a, b, n }) => a.add(Owes(b, { amount: n })),
  oweMany: ({ cast, a }) => cast.forEach((one) => one.isAlive && one.add(Owes(a))),
  pay: ({ a, b, n }) => a.set(Owes(b), { amount: n }),
  forgive: ({ a, b }) => a.remove(Owes(b)),
  reorder({ a, n }) {
    const target = a.target(Owes);
    if (target) moveSource(a, Owes(target), n % target.sources(Owes).length);
  },
} satisfies Record<string, (scene: Scene) => unknown>;

const write = fc.tuple(
  fc.constantFrom(...(Object.keys(WRITES) as (keyof typeof WRITES)[])),
  fc.nat(20),
  fc.nat(20),
  fc.nat(20),
);

/** Some writes, and how they are grouped. */
export const step = fc.record({
  writes: fc.array(write, { minLength: 1, maxLength: 6 }),
  how: fc.constantFrom('singly', 'batch', 'batch', 'frame', 'rollback'),
  isDropped: fc.nat(4).map((n) => n === 4),
});
export type Step = typeof step extends fc.Arbitrary<infer T> ? T : never;

const CANCEL = new Error('cancel');

/** Gives a world a few entities, and returns the function that plays a step on it. */
export function player(world: World): (step: Step) => void {
  const cast = [0, 1, 2, 3].map(() => world.spawn(Visible, Position));
  const play = ({ writes }: Step): void => {
    for (const [name, i, j, n] of writes) {
      const present = [...cast.filter((one) => one.isAlive), world.resources];
      const [a, b] = [present[i % present.length], present[j % present.length]];
      try {
        WRITES[name]({ world, cast, a, b, n });
      } catch (error) {
        // Many random writes are refused, such as a cycle or a `set` of what is missing.
        if (!(error instanceof RxWorldError)) throw error;
      }
    }
  };
  return (step) => {
    if (step.how === 'singly') return play(step);
    if (step.how === 'batch') return world.batch(() => play(step));
    if (step.how === 'frame') {
      world.addSystem(() => play(step)).update(1);
      return void world.removeAllSystems();
    }
    try {
      transaction(world, () => {
        play(step);
        throw CANCEL;
      });
    } catch (error) {
      if (error !== CANCEL) throw error;
    }
  };
}
