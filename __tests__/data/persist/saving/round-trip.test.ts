import { describe, expect, test } from '@jest/globals';
import { readFileSync } from 'node:fs';
import {
  component,
  createIndex,
  Disabled,
  Entity,
  Lifetime,
  moveSource,
  not,
  relation,
  tag,
  World,
} from 'rx-world';
import { createHistory, createRegistry, load, save } from 'rx-world/persist';
import { refusal } from '../../../helpers';
import {
  Box,
  ChildOf,
  Dead,
  everything,
  Health,
  Item,
  Likes,
  Name,
  Owes,
  picture,
  Pose,
  registry,
  Score,
  Vector,
} from '../../scene';

const reloaded = (source: Parameters<typeof save>[0]): Entity[] =>
  load(new World(), registry, save(source, registry));

describe('a saved world', () => {
  test('comes back whole, and saves as the same text again', () => {
    const [world, copy] = [everything(), new World()];
    const text = save(world, registry);
    load(copy, registry, text);
    expect(picture(copy)).toEqual(picture(world));
    expect(save(copy, registry)).toBe(text);
  });

  test('of format version 1 opens', () => {
    const world = new World();
    load(world, registry, readFileSync(new URL('fixtures/version-1.json', import.meta.url)));
    expect(picture(world)).toEqual(picture(everything()));
  });

  test('keeps references from the first entity to the last, and back', () => {
    const world = new World();
    const [first, , last] = [world.spawn(), world.spawn(), world.spawn()];
    first.add(Box({ value: last }), Likes(last));
    last.add(Box({ value: first }), Likes(first));
    const [a, , z] = reloaded(world);
    expect([a.require(Box).value === z, a.target(Likes) === z]).toEqual([true, true]);
    expect([z.require(Box).value === a, z.target(Likes) === a]).toEqual([true, true]);
  });

  test('has none of the fields, components, entities and resources added since', () => {
    const world = new World();
    const hero = world.spawn(Health);
    const text = save(world, registry);
    Object.assign(hero.add(Dead).require(Health), { shield: 3 });
    world.spawn(Name);
    world.resources.add(Score);
    load(world, registry, text);
    expect(world.query().single().components).toEqual([{ hp: 100, max: 100 }]);
    expect(world.resources.has(Score)).toBe(false);
  });

  test('is heard as leaves and enters, and subscribers stay subscribed', () => {
    const world = new World();
    world.spawn(Name({ text: 'saved' }));
    const text = save(world, registry);
    world.query(Name).single().set(Name, { text: 'old' });
    const log: string[] = [];
    const named = world.query(Name);
    named.added$.subscribe((entity) => log.push(`enter ${entity.require(Name).text}`));
    named.removed$.subscribe((entity) => log.push(`leave ${entity.require(Name).text}`));
    named.size$.subscribe((size) => log.push(`size ${size}`));
    load(world, registry, text);
    world.spawn(Name({ text: 'later' }));
    expect(log).toEqual(['size 1', 'leave old', 'enter saved', 'enter later', 'size 2']);
  });

  test('has children enter with their link to an earlier parent', () => {
    const [world, copy] = [new World(), new World()];
    world.spawn(ChildOf(world.spawn()));
    const roots: Entity[] = [];
    copy.query(not(ChildOf)).added$.subscribe((entity) => roots.push(entity));
    const [parent] = load(copy, registry, save(world, registry));
    expect(roots.map(({ id }) => id)).toEqual([parent.id]);
  });

  test('has entities enter with their links to later ones, in a cycle too', () => {
    const [world, copy] = [new World(), new World()];
    const [a, b, c] = [world.spawn(), world.spawn(), world.spawn()];
    a.add(Likes(c), Likes(b));
    b.add(Likes(c));
    c.add(Likes(a));
    const [lonely, entered]: number[][] = [[], []];
    copy.query(not(Likes)).added$.subscribe(({ id }) => lonely.push(id));
    copy.query(Likes).added$.subscribe(({ id }) => entered.push(id));
    const loaded = load(copy, registry, save(world, registry));
    expect([lonely, entered]).toEqual([[], loaded.map(({ id }) => id)]);
  });

  test('with a chain of 20,000 links to later entities loads, unless it closes a cycle', () => {
    const chain = Array.from({ length: 20_000 }, (_, $id) => ({ $id, ChildOf: $id + 1 }));
    const world = new World();
    const cyclic = [...chain, { $id: chain.length, ChildOf: 0 }];
    expect([refusal(() => load(world, registry, cyclic)).code, world.size]).toEqual([
      'RELATION_CYCLE',
      0,
    ]);
    expect(load(world, registry, [...chain, { $id: chain.length }])).toHaveLength(20_001);
  });

  test('can be undone and redone with its links to later entities', () => {
    const world = new World();
    const history = createHistory(world);
    const [child, parent] = load(world, registry, [{ ChildOf: 1 }, { $id: 1 }]);
    history.undo();
    expect(world.size).toBe(0);
    history.redo();
    expect(parent.sources(ChildOf).map(({ id }) => id)).toEqual([child.id]);
  });

  test('keeps the order of sources and of targets', () => {
    const world = new World();
    const [a, b, c] = [world.spawn(), world.spawn(), world.spawn()];
    for (const source of [a, b, c]) source.add(Likes(c), Likes(a));
    moveSource(c, Likes(a), 0);
    const copy = reloaded(world);
    const positions = (list: readonly Entity[]) => list.map((entity) => copy.indexOf(entity));
    expect(positions(copy[0].sources(Likes))).toEqual([2, 0, 1]);
    expect(positions(copy[2].sources(Likes))).toEqual([0, 1, 2]);
    expect(positions(copy[1].targets(Likes))).toEqual([2, 0]);
  });

  test('keeps values that are unlike their defaults', () => {
    const world = new World();
    const entity = world.spawn(
      Health({ max: 'lots' as never }),
      Pose({ limits: { low: 1 } as never, scale: { x: 1 } as Vector }),
    );
    Object.assign(entity.require(Health), { hp: undefined, HP: 1 });
    const [copy] = reloaded(world);
    expect(copy.require(Health)).toStrictEqual({ hp: undefined, max: 'lots', HP: 1 });
    expect(copy.require(Pose)).toStrictEqual({ scale: { x: 1 }, limits: { low: 1 } });
  });

  test('keeps a disabled entity hidden, and a lifetime running', () => {
    const [world, copy] = [new World(), new World()];
    world.spawn(Disabled);
    world.spawn(new Lifetime(2));
    world.update(1.5);
    load(copy, registry, save(world, registry));
    expect([copy.size, copy.query().size]).toEqual([2, 1]);
    copy.update(0.5);
    expect([copy.size, copy.query().size]).toEqual([1, 0]);
  });

  test('leaves out unregistered components, and leaves unregistered resources alone', () => {
    const Local = tag('Local');
    const world = new World();
    world.spawn(Local, Dead);
    world.resources.add(Local);
    expect(load(world, registry, save(world, registry))[0].components).toEqual([Dead]);
    expect(world.resources.has(Local)).toBe(true);
  });

  test('replaces entities that hold the same unique keys', () => {
    const world = new World();
    const byName = createIndex(world, Name, ({ text }) => text, { unique: true });
    world.spawn(Name({ text: 'a' }));
    const [loaded] = load(world, registry, save(world, registry));
    expect(byName.get('a')).toBe(loaded);
  });
});

describe('part of a world', () => {
  test('drops links that lead outside, and gives fields a dead entity', () => {
    const world = new World();
    const outsider = world.spawn();
    const friend = world.spawn(Dead);
    world.spawn(Dead, Likes(outsider), Likes(friend), Box({ value: outsider }));
    const copy = reloaded(world.query(Dead));
    expect(copy[1].targets(Likes).map((target) => copy.indexOf(target))).toEqual([0]);
    expect((copy[1].require(Box).value as Entity).isAlive).toBe(false);
  });

  test('merges any number of times, with references kept apart', () => {
    const world = new World();
    const original = world.spawn();
    world.resources.add(Score({ points: 4 }));
    const text = save(original.add(Likes(original)), registry);
    for (let i = 0; i < 2; i++) load(world, registry, text, { mode: 'merge' });
    expect(world.query().entities.map((each) => each.target(Likes) === each)).toEqual([
      true,
      true,
      true,
    ]);
    expect(world.resources.require(Score).points).toBe(4);
  });
});

describe('saving refuses', () => {
  const cycle: unknown[] = [];
  cycle.push(cycle);
  class Bag extends Map {}
  test.each([
    ['a function', () => 1, 'at entities[0].Box.value, the function'],
    ['a promise', [Promise.resolve()], 'Box.value[0], an instance of Promise cannot be stored'],
    ['an unregistered class', new Vector(), 'the class Vector is not in the registry'],
    ['a subclass of Map', new Bag(), 'an instance of Bag cannot be stored'],
    ['a cycle', cycle, 'the value holds itself'],
    ['a __proto__ key', JSON.parse('{"__proto__":1}') as unknown, 'not safe to load'],
  ])('%s', (_, value, message) => {
    const error = refusal(() => save(new World().spawn(Box({ value })), registry));
    expect(error.code).toBe('UNSAVABLE');
    expect(error.message).toContain(message);
  });

  test('a class that freezes its instances, which could not be loaded', () => {
    class Money {
      constructor(readonly cents = 0) {
        Object.freeze(this);
      }
    }
    const error = refusal(() => save(new Entity().add(new Money(3)), createRegistry({ Money })));
    expect([error.code, error.message]).toEqual(['UNSAVABLE', expect.stringContaining('frozen')]);
  });

  test('an unregistered subclass of a registered component', () => {
    class Sword extends Item {}
    expect(refusal(() => save(new Entity().add(new Sword('a')), registry)).message).toContain(
      'Sword extends Item',
    );
  });
});

test('the deepest value that saves also loads', () => {
  let value: unknown = NaN;
  for (let depth = 0; depth < 124; depth++) value = new Set([value]);
  expect(reloaded(new Entity().add(Box({ value })))).toHaveLength(1);
  expect(refusal(() => reloaded(new Entity().add(Box({ value: [value] })))).code).toBe('UNSAVABLE');
});

test('a component whose own encoding is null is not lost', () => {
  const Note = component('Note', { text: '' });
  const registry = createRegistry({
    Note: {
      type: Note,
      encode: (note) => note.text || null,
      decode: (text) => ({ text: String(text ?? '') }),
    },
  });
  const [source, copy] = [new World(), new World()];
  source.spawn(Note);
  load(copy, registry, save(source, registry));
  expect(copy.query(Note).single().get(Note)).toEqual({ text: '' });
});

describe('a type without data', () => {
  const [Flag, Knows] = [tag('Flag'), relation('Knows')];
  const bare = createRegistry({ A: { type: Flag, version: 2 }, B: { type: Knows, version: 2 } });

  test('loads what was stored when an earlier version had data', () => {
    const world = new World();
    world.spawn(Health, Owes(world.spawn()));
    const text = save(world, createRegistry({ A: Health, B: Owes }));
    const [target, source] = load(new World(), bare, text);
    expect([source.has(Flag), source.has(Knows(target))]).toEqual([true, true]);
  });

  test('is stored with its version, so that later migrations start from that', () => {
    const world = new World();
    world.spawn(Flag, Knows(world.spawn()));
    const later = createRegistry({
      A: { type: Health, version: 3, migrations: { 3: () => ({ hp: 4 }) } },
      B: { type: Owes, version: 3, migrations: { 3: () => ({ amount: 5 }) } },
    });
    const [, source] = load(new World(), later, save(world, bare));
    expect([source.require(Health).hp, source.require(Owes).amount]).toEqual([4, 5]);
  });
});

test('another type can be stored as Disabled only if the built-in tag has a name of its own', () => {
  const Greyed = tag('Greyed');
  expect(refusal(() => createRegistry({ disabled: Greyed })).code).toBe('INVALID_ARGUMENT');
  expect(createRegistry({ disabled: Greyed, Hidden: Disabled }).nameOf(Disabled)).toBe('Hidden');
});
