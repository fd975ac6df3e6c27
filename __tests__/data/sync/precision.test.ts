import { expect, test } from '@jest/globals';
import { component, packed, World } from 'rx-world';
import { createRegistry } from 'rx-world/persist';
import { binaryPatches$, patches$ } from 'rx-world/sync';
import { refusal } from '../../helpers';
import { Aim, binary, Body, contentsOf, Position, registry } from './fixtures';
import { eventsOf } from './picture';

const connect = (precision: Record<string, number>, types = registry) =>
  binary.connectWith(() => ({ precision }), types);

test('precision rounds the full state, and leaves the source alone', () => {
  const { source, patches, resubscribe } = connect({ Position: 0.01 });
  const hero = source.spawn(new Position(0.0712, -0.001));
  resubscribe();
  expect(contentsOf(patches)).toEqual({ added: [{ $id: hero.id, Position: { x: 0.07, y: 0 } }] });
  expect(hero.require(Position).x).toBe(0.0712);
});

test('a change below the precision sends nothing, and many of them never drift', () => {
  const { source, patches, local } = connect({ Position: 0.1 });
  const hero = source.spawn(Position);
  for (let step = 1; step <= 1000; step++) {
    const x = step * 0.003;
    hero.set(Position, { x });
    expect(Math.abs(local(hero).require(Position).x - x)).toBeLessThan(0.05 + 1e-9);
  }
  expect([patches.length, local(hero).require(Position).x]).toEqual([2 + 30, 3]);
});

test('a precision above 1 spares the ids of entities and the integer fields of a packed component', () => {
  const Unit = packed('Unit', { x: 'f64', level: 'u8' });
  const { source, local, wire } = connect({ Unit: 1e6, Aim: 1e6 }, createRegistry({ Unit, Aim }));
  const [a, b] = [source.spawn(), source.spawn()];
  const hero = source.spawn(Unit({ x: 1_400_000, level: 3 }), Aim({ at: a }));
  source.batch(() => hero.set(Unit, { x: 1_600_000, level: 255 }).set(Aim, { at: b }));

  expect(wire.errors).toEqual([]);
  expect(local(hero).require(Unit)).toMatchObject({ x: 2e6, level: 255 });
  expect(local(hero).require(Aim).at).toBe(local(b));
});

test('precision reaches nested values, and spares the members of a set and the keys of a map', () => {
  const Route = component('Route', () => ({
    start: new Position(1.26, 0),
    stops: [1.26],
    marks: new Set([1.26, 1.27]),
    costs: new Map([[1.26, 1.26]]),
    sparse: Object.assign([] as number[], { 2: 1.26 }),
  }));
  const { source, local } = connect(
    { Route: 2, Position: 0.1 },
    createRegistry({ Route, Position }),
  );
  expect(local(source.spawn(Route)).require(Route)).toEqual({
    start: new Position(2, 0),
    stops: [2],
    marks: new Set([1.26, 1.27]),
    costs: new Map([[1.26, 2]]),
    sparse: Object.assign([], { 2: 2 }),
  });
});

test.each([
  [0.01, NaN],
  [0.01, -Infinity],
  [0.01, 1e300],
  [1e308, Number.MAX_VALUE],
  [Number.MIN_VALUE, 1.5],
])('a precision of %d sends %d, which it cannot round, as it is', (step, x) => {
  const { source, local, wire } = connect({ Position: step });
  const hero = source.spawn(Position).set(Position, { x });
  expect([wire.errors, local(hero).require(Position).x]).toEqual([[], x]);
});

test('a full state announces nothing for a rounded number that a 32-bit field cannot hold exactly', () => {
  const { source, world, resubscribe } = connect({ Body: 0.01 });
  source.spawn(Body({ mass: 0.07 }));
  const events = eventsOf(world);
  resubscribe();
  expect(events).toHaveLength(0);
});

test('a slip in precision is refused', () => {
  const world = new World();
  const steps = [0, -1, NaN, Infinity, '1'].map((step) => ({ Position: step }));
  for (const precision of [0.1, null, { Place: 1 }, { Owes: 1 }, ...steps]) {
    const error = refusal(() => binaryPatches$(world, registry, { precision } as never));
    expect(error.code).toBe('INVALID_ARGUMENT');
  }
  const options = { precision: { Position: 1 } } as never;
  expect(refusal(() => patches$(world, registry, options)).code).toBe('INVALID_ARGUMENT');
});
