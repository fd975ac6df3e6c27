import { describe, expect, test } from '@jest/globals';
import { readFileSync } from 'node:fs';
import { component, Entity, Lifetime, packed, World } from 'rx-world';
import {
  applyData,
  createRegistry,
  fromData,
  load,
  toData,
  type SaveInput,
} from 'rx-world/persist';
import { refusal } from '../../../helpers';
import {
  Body,
  Box,
  ChildOf,
  Dead,
  Goblin,
  Health,
  Likes,
  Name,
  Owes,
  picture,
  Pose,
  Position,
  registry,
  Score,
  Vector,
  Visited,
} from '../../scene';

const level = readFileSync(new URL('fixtures/level.json', import.meta.url), 'utf8');

function pictureOf(input: SaveInput): unknown {
  const world = new World();
  load(world, registry, input);
  return picture(world);
}

describe('a hand-written level', () => {
  test("keeps a prefab's fields under true, as under an empty object", () => {
    const prefabs = { rat: { Health: { hp: 5 } } };
    const entities = [true, {}].map((over) => ({ $prefab: 'rat', Health: over }));
    const rats = load(new World(), registry, { prefabs, entities });
    expect(rats.map((rat) => rat.require(Health).hp)).toEqual([5, 5]);
  });

  test('is refused if a typed array would wrap or cut one of its numbers', () => {
    const Tint = packed('Tint', { red: 'u8', alpha: 'f32' });
    const Bytes = component('Bytes', { cells: new Uint8Array(0) });
    const registry = createRegistry({ Tint, Bytes });
    const world = new World();
    const problems = [
      { Tint: { red: 300 } },
      { Tint: { red: 1.5 } },
      { Bytes: { cells: [-1] } },
    ].map((data) => refusal(() => load(world, registry, [data])).message);
    expect(problems).toEqual([
      expect.stringMatching(/Tint\.red.*a whole number that fits in u8.*300/),
      expect.stringMatching(/Tint\.red.*a whole number that fits in u8.*1\.5/),
      expect.stringMatching(/Bytes\.cells.*a Uint8Array/),
    ]);
    const [tinted] = load(world, registry, [{ Tint: { red: 255, alpha: 0.1 } }]);
    expect({ ...tinted.require(Tint) }).toEqual({ red: 255, alpha: Math.fround(0.1) });
  });

  test('loads with prefabs, named ids and defaults', () => {
    const world = new World();
    const [rat, cafe, goblin] = load(world, registry, level);
    expect(rat.components).toEqual([{ hp: 2, max: 20 }, { text: 'rat' }]);
    expect(rat.target(ChildOf)).toBe(cafe);
    expect(cafe.require(Position)).toStrictEqual(new Position(0, 2.5));
    expect([...cafe.require(Visited)]).toEqual(['port']);
    expect(goblin).toBeInstanceOf(Goblin);
    expect(goblin.require(Health).hp).toBe(7);
    expect(goblin.require(Pose).scale).toStrictEqual(new Vector(4, 1));
    expect(goblin.require(Owes(cafe)).amount).toBe(9);
    expect(world.resources.require(Score).points).toBe(3);
  });

  test.each<[string, SaveInput]>([
    ['a byte-order mark', `\uFEFF${level}`],
    ['CRLF', level.replaceAll('\n', '\r\n')],
    ['UTF-8 bytes with a mark', Buffer.from(`\uFEFF${level}`)],
    ['an ArrayBuffer', new TextEncoder().encode(level).buffer],
    ['UTF-16LE', Buffer.from(`\uFEFF${level}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\uFEFF${level}`, 'utf16le').swap16()],
    ['UTF-16LE without a mark', Buffer.from(level, 'utf16le')],
    ['UTF-16BE without a mark', Buffer.from(level, 'utf16le').swap16()],
    [
      'names in other letter cases',
      level.replace('Health', 'HEALTH').replace('Goblin', 'goblin').replace('ChildOf', 'childof'),
    ],
    ['parsed JSON', JSON.parse(level) as object],
  ])('gives the same world from %s', (_, input) => {
    expect(pictureOf(input)).toEqual(pictureOf(level));
  });

  test('reads the usual spellings of a moment, and refuses a day that does not exist', () => {
    const read = ($Date: string) =>
      Number(fromData(registry, { Box: { value: { $Date } } }).require(Box).value);
    const spellings = ['1970-01-02', '1970-01-02 00:00:00Z', '1970-01-02T01:30+0130'];
    expect(spellings.map(read)).toEqual(Array(3).fill(86_400_000));
    expect(refusal(() => read('2023-02-30')).code).toBe('INVALID_DATA');
  });

  test.each([
    [{ duration: 5 }, { duration: 5, remaining: 5 }],
    [{ remaining: 3 }, { duration: 3, remaining: 3 }],
    [
      { duration: 5, remaining: 1 },
      { duration: 5, remaining: 1 },
    ],
    [{}, { duration: 1, remaining: 1 }],
  ])('reads the Lifetime %j as %j', (given, expected) => {
    const [spark] = load(new World(), registry, [{ Lifetime: given }]);
    expect({ ...spark.require(Lifetime) }).toEqual(expected);
  });

  test('is neither changed by loading nor shared with the world', () => {
    const data = {
      prefabs: { p: { Box: { value: [1] } } },
      entities: [{ $prefab: 'p' }, { $prefab: 'p' }],
    };
    const before = JSON.stringify(data);
    const [a, b] = load(new World(), registry, data);
    (a.require(Box).value as number[]).push(2);
    expect([b.require(Box).value, JSON.stringify(data)]).toEqual([[1], before]);
  });
});

describe('plain data', () => {
  test('is copied from an entity and to a new one', () => {
    const world = new World();
    const parent = world.spawn();
    const data = toData(
      world.spawn(new Position(1, 2), Body({ x: 3 }), Dead, ChildOf(parent)),
      registry,
    );
    expect(data).toEqual({
      Position: { x: 1, y: 2 },
      Body: { x: 3, asleep: false },
      Dead: true,
      ChildOf: [parent.id],
    });
    const copy = fromData(registry, data, { world });
    expect([copy.isAlive, toData(copy, registry)]).toEqual([false, data]);
  });

  test('is applied field by field to the live components, and announced', () => {
    const world = new World();
    const [a, b] = [world.spawn(), world.spawn()];
    const entity = world.spawn(Health({ max: 5 }), Dead, Position, Likes(a));
    const health = entity.require(Health);
    const heard: number[] = [];
    world.componentChanged$(Health).subscribe(({ component }) => heard.push(component.hp));
    applyData(entity, registry, {
      health: { hp: 1 },
      Dead: null,
      Name: { text: 'x' },
      Likes: [b.id],
    });
    expect(toData(entity, registry)).toEqual({
      Health: { hp: 1, max: 5 },
      Position: { x: 0, y: 0 },
      Name: { text: 'x' },
      Likes: [b.id],
    });
    expect([entity.require(Health) === health, heard]).toEqual([true, [1]]);
  });

  test('leaves the entities in the other fields of a component with its own decode', () => {
    const Aim = component('Aim', { power: 0, at: [] as Entity[] });
    const registry = createRegistry({
      Aim: { type: Aim, encode: (aim) => aim, decode: (aim: { power: number; at: [] }) => aim },
    });
    const world = new World();
    const at = [world.resources, world.spawn(), new Entity()];
    for (const entity of [world.spawn(Aim({ at })), new Entity().add(Aim({ at }))]) {
      applyData(entity, registry, { Aim: { power: 2 } });
      expect(entity.require(Aim).power).toBe(2);
      expect(entity.require(Aim).at.map(({ id }) => id)).toEqual(at.map(({ id }) => id));
    }
  });

  test('is refused by name for the resources of a disposed world', () => {
    const world = new World();
    const { resources } = world;
    world.dispose();
    expect(refusal(() => applyData(resources, registry, { Health: {} })).message).toBe(
      `Cannot apply data to entity ${resources.id}: the world is disposed. Use a new one.`,
    );
  });

  test("is applied to a subclass's own fields", () => {
    const goblin = new Goblin('Snag');
    applyData(goblin, registry, toData(new Goblin('Grub'), registry));
    expect(goblin.nickname).toBe('Grub');
  });

  test.each([{ Name: { text: 1 } }, { $fields: { nickname: 1 } }, { ChildOf: -1 }])(
    'changes nothing if it holds %j',
    (bad) => {
      const entity: Entity = new Goblin();
      expect(refusal(() => applyData(entity, registry, { Health: { hp: 1 }, ...bad })).code).toBe(
        'INVALID_DATA',
      );
      expect([entity.require(Health).hp, entity.has(Name)]).toEqual([7, false]);
    },
  );
});
