import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { Disabled, RxWorldError, World, type Entity } from 'rx-world';
import { load, save, type SaveInput } from 'rx-world/persist';
import { warningsOf } from '../../../helpers';
import {
  Body,
  Box,
  ChildOf,
  Dead,
  everything,
  Goblin,
  Health,
  Item,
  Likes,
  Owes,
  picture,
  Pose,
  Position,
  registry,
  Visited,
} from '../../scene';

const seed = 20_240_611;
const key = fc.oneof(
  fc.constantFrom('$', '$id', '$entity', '$$', 'low', 'LOW', 'x', 'toString'),
  fc.string({ maxLength: 3 }),
);
const { value } = fc.letrec<{ value: unknown }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      fc.double(),
      fc.string({ unit: 'binary' }),
      fc.constantFrom(null, undefined, true, -0, NaN),
      fc.bigInt(),
    ),
    fc.oneof(
      fc.date(),
      fc.float64Array(),
      fc.uint8Array().map((bytes) => bytes.subarray(1)),
      fc.string().map((label) => new Item(label)),
    ),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.array(tie('value'), { maxLength: 3 }).map((items) => new Set(items)),
    fc.array(fc.tuple(tie('value'), tie('value')), { maxLength: 2 }).map((pairs) => new Map(pairs)),
    fc.dictionary(key, tie('value'), { maxKeys: 3, noNullPrototype: true }),
  ),
}));

const WRITES: ((entity: Entity, other: Entity, value: never, n: number) => unknown)[] = [
  (entity, other, value) => entity.add(Box({ value: [value, other] })),
  (entity, _, value) => (entity.add(Health).require(Health).hp = value),
  (entity, _, value) => entity.add(Pose({ limits: value, scale: value })),
  (entity, _, value, n) => entity.add(new Position(n, value)),
  (entity, _, value) =>
    entity.add(Visited(typeof value === 'object' && value ? value : new Set([value]))),
  (entity, _, __, n) => entity.add(Body({ x: n })),
  (entity, _, __, n) => entity.add(n > 0 ? Dead : Disabled),
  (entity, other) => entity.add(Likes(other)),
  (entity, other) => entity.world!.resources.add(Likes(other)),
  (entity, other, _, amount) => entity.add(Owes(other, { amount })),
  (entity, other) => entity.id % 2 === 0 && other.id % 2 === 1 && entity.add(ChildOf(other)),
  (entity) => entity.remove(Likes, Health),
  (entity) => entity.destroy(),
];

test('loading what was saved gives an equal world', () => {
  const write = fc.tuple(fc.nat(WRITES.length - 1), fc.nat(5), fc.nat(5), value, fc.double());
  fc.assert(
    fc.property(fc.array(write, { maxLength: 40, size: 'max' }), (writes) => {
      const [world, copy] = [new World(), everything()];
      const entities = Array.from({ length: 5 }, () => world.spawn());
      entities.push(new Goblin('Snag'));
      world.addEntity(entities[5]);
      for (const [which, a, b, value, n] of writes)
        if (entities[a].isAlive && entities[b].isAlive)
          WRITES[which](entities[a], entities[b], value as never, n);
      const text = save(world, registry);
      load(copy, registry, text);
      expect(picture(copy)).toEqual(picture(world));
    }),
    { seed, numRuns: 200 },
  );
});

/** Damaged input either loads as a world that works, or is refused with nothing changed. */
function survives(input: SaveInput): boolean {
  const world = new World();
  const witness = world.spawn(Health);
  const before = save(world, registry);
  try {
    warningsOf(() => load(world, registry, input));
  } catch (error) {
    if (!(error instanceof RxWorldError)) throw error;
    expect([save(world, registry), witness.isAlive]).toEqual([before, true]);
    return false;
  }
  warningsOf(() => load(new World(), registry, save(world, registry)));
  return true;
}

const samples = ['version-1', 'level'].map((name) =>
  readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), 'utf8'),
);

test('the reader survives damaged bytes', () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const outcomes = fc
    .sample(fc.tuple(fc.constantFrom(...samples), edits), { seed, numRuns: 1000 })
    .map(([text, changes]) => {
      const bytes = Buffer.from(text);
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      return survives(bytes);
    });
  expect(new Set(outcomes)).toEqual(new Set([true, false]));
});

test('the reader survives any JSON in any place', () => {
  const word = fc.constantFrom(
    ...registry.names,
    ...'__proto__ constructor prototype name id length $id $class $value $fields $exact $entity $component $resources $Map $Set $Date $BigInt $Uint8Array $prefab target data index x'.split(
      ' ',
    ),
  );
  const { json } = fc.letrec<{ json: unknown }>((tie) => ({
    json: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(word, fc.constantFrom(null, true, false, 0, 1, 2, -1.5, '')),
      fc.array(tie('json'), { maxLength: 2 }),
      fc.dictionary(word, tie('json'), { maxKeys: 2 }),
    ),
  }));
  const cases = fc.tuple(fc.constantFrom(...samples), fc.nat(), fc.option(word, { freq: 2 }), json);
  const outcomes = fc
    .sample(cases, { seed, numRuns: 3000 })
    .map(([text, at, newKey, replacement]) => {
      const slots: [object, string][] = [];
      const root = JSON.parse(text, function (this: object, name, item: unknown) {
        if (name !== '') slots.push([this, name]);
        return item;
      }) as object;
      const [holder, name] = slots[at % slots.length];
      const where = newKey === null || Array.isArray(holder) ? name : newKey;
      Object.defineProperty(holder, where, { value: replacement, enumerable: true });
      return survives(JSON.stringify(root));
    });
  expect(new Set(outcomes)).toEqual(new Set([true, false]));
  expect(Object.keys(Object.prototype)).toEqual([]);
});
