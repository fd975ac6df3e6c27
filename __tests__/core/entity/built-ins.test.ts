import { describe, expect, test } from '@jest/globals';
import { component, createIndex, relation, World } from 'rx-world';
import { createHistory, createRegistry, load, save, transaction } from 'rx-world/persist';
import { refusal, warningsOf } from '../../helpers';

const bytes = (...values: number[]) => Uint8Array.from(values);
const cases: [string, () => object, () => object][] = [
  ['a shorter array', () => ['a', 'b', 'c'], () => ['z']],
  ['a longer array', () => ['a'], () => ['a', 'b', 'c']],
  ['an empty array', () => ['a'], () => []],
  ['a frozen array', () => Object.freeze(['a']), () => ['b', 'c']],
  ['a map', () => new Map([['a', 1]]), () => new Map([['b', 2]])],
  ['a set', () => new Set([1, 2]), () => new Set([3])],
  ['a date', () => new Date(1), () => new Date(2)],
  ['a typed array', () => bytes(1, 2), () => bytes(1, 3)],
  ['a typed array of another length', () => bytes(1, 2), () => bytes(9)],
];

describe.each(cases)('set with %s', (_name, first, second) => {
  const Held = component('Held', first);

  test.each([
    ['patch', second],
    ['updater', () => second],
  ])('as a %s gives the new contents, and is announced only if they differ', (_form, patch) => {
    const world = new World();
    const entity = world.spawn(Held);
    const log: unknown[] = [];
    world.componentChanged$(Held).subscribe(({ previous }) => log.push(previous));
    entity.set(Held, first()).set(Held, patch()).set(Held, patch());
    expect(entity.require(Held)).toStrictEqual(second());
    expect(log).toStrictEqual([first()]);
  });

  test('is rolled back, undone and redone', () => {
    const world = new World();
    const entity = world.spawn(Held);
    const history = createHistory(world);
    const abandon = () => {
      entity.set(Held, second());
      throw new Error('planned');
    };
    expect(() => transaction(world, abandon)).toThrow('planned');
    expect(entity.require(Held)).toStrictEqual(first());
    entity.set(Held, second());
    history.undo();
    expect(entity.require(Held)).toStrictEqual(first());
    history.redo();
    expect(entity.require(Held)).toStrictEqual(second());
  });

  test('is saved', () => {
    const [world, other] = [new World(), new World()];
    const registry = createRegistry({ Held });
    world.spawn(Held).set(Held, second());
    load(other, registry, save(world, registry));
    expect(other.query(Held).single().require(Held)).toEqual(second());
  });
});

describe('an updater of a collection', () => {
  const Seen = component('Seen', () => new Set([1]));
  const Rows = component('Rows', () => [[1], [2]]);

  test('can edit it in place, and is taken back if it throws', () => {
    const entity = new World().spawn(Seen);
    const live = entity.require(Seen);
    const log: unknown[] = [];
    entity.component$(Seen).subscribe((seen) => log.push([...seen!]));
    entity.set(Seen, (seen) => seen.add(2)).set(Seen, (seen) => seen.add(2));
    const stumble = (seen: Set<number>) => {
      seen.clear();
      throw new Error('planned');
    };
    expect(() => entity.set(Seen, stumble)).toThrow('planned');
    entity.set(Seen, (seen) => new Set([...seen, 3]));
    expect(log).toEqual([[1], [1, 2], [1, 2, 3]]);
    expect(entity.require(Seen)).toBe(live);
  });

  test('does not take what splice or pop returns for the new list', () => {
    const entity = new World().spawn(Rows);
    entity.set(Rows, (rows) => rows.splice(9, 1)).set(Rows, (rows) => rows.splice(0, 1, [7]));
    expect(entity.require(Rows)).toStrictEqual([[7], [2]]);
    entity.set(Rows, (rows) => rows.pop() as never);
    expect(entity.require(Rows)).toStrictEqual([[7]]);
  });

  test('throws if it removes its own component', () => {
    const entity = new World().spawn(Seen);
    const leave = (seen: Set<number>) => entity.remove(Seen) && seen.add(2);
    expect(refusal(() => entity.set(Seen, leave)).code).toBe('MISSING_COMPONENT');
  });
});

test('an index follows new contents, and a refused key leaves the old ones', () => {
  const Tags = component('Tags', () => new Set<string>());
  const world = new World();
  const index = createIndex(world, Tags, (tags) => [...tags].join(), { unique: true });
  const [a, b] = [world.spawn(Tags(new Set('a'))), world.spawn(Tags(new Set('b')))];
  a.set(Tags, new Set('c'));
  expect(index.get('c')).toBe(a);
  expect(refusal(() => b.set(Tags, new Set('c'))).code).toBe('DUPLICATE_KEY');
  expect([...b.require(Tags)]).toEqual(['b']);
});

test('set gives new contents to a subclass of a collection, and to the data of a link', () => {
  class Pouch extends Map<string, number> {
    slots = 1;
  }
  const Via = relation('Via', { data: () => bytes(1) });
  const world = new World();
  const inn = world.spawn();
  const entity = world.spawn(Pouch, Via(inn));
  entity.set(Pouch, new Pouch([['gold', 1]])).set(Pouch, { slots: 2 });
  entity.set(Via(inn), bytes(2, 3));
  expect([[...entity.require(Pouch)], entity.require(Pouch).slots]).toEqual([[['gold', 1]], 2]);
  expect(entity.require(Via(inn))).toEqual(bytes(2, 3));
});

test('a built-in that cannot be rewritten is replaced if it differs', () => {
  const Filter = component('Filter', () => /a/);
  const Query = component('Query', () => new URLSearchParams('a=1'));
  const entity = new World().spawn(Filter, Query);
  const log: string[] = [];
  entity.component$(Filter).subscribe((value) => log.push(String(value)));
  entity.component$(Query).subscribe((value) => log.push(String(value)));
  entity.set(Filter, /a/).set(Filter, /b/);
  entity.set(Query, (query) => query.set('a', '2')).set(Query, new URLSearchParams('a=2'));
  expect(log).toEqual(['/a/', 'a=1', '/b/', 'a=2']);
});

test('a record given as the contents of a map gets a warning', () => {
  const Scores = component('Scores', () => new Map<string, number>());
  const warnings = warningsOf(() => new World().spawn(Scores).set(Scores, { ada: 1 } as never));
  expect(warnings.map(({ code }) => code)).toEqual(['SUSPECT_ARGUMENT']);
});

test('a class can be the factory of a component', () => {
  class Vector {
    x = 1;
  }
  const [Heading, Keys] = [component('Heading', Vector), component('Keys', Set<string>)];
  const entity = new World().spawn(Heading, Keys);
  expect(entity.require(Heading)).toStrictEqual(new Vector());
  expect([entity.require(Heading).x, entity.require(Keys).size]).toEqual([1, 0]);
});

test('a set that ends as it began is no change to component$, after a batch or a rollback', () => {
  const Keys = component('Keys', () => new Set([1]));
  const world = new World();
  const door = world.spawn(Keys);
  const log: string[] = [];
  door.component$(Keys).subscribe((keys) => log.push([...keys!].join()));
  const refuse = () => {
    door.set(Keys, new Set([2]));
    throw new Error('no');
  };

  expect(() => transaction(world, refuse)).toThrow('no');
  world.batch(() => door.set(Keys, new Set([2])).set(Keys, new Set([1])));
  world.batch(() => door.set(Keys, new Set([2])).set(Keys, new Set([3])));
  expect(log).toEqual(['1', '3']);
});

test('a copy of the defaults keeps the holes of an array', () => {
  const slots: string[] = [];
  slots[2] = 'sword';
  const Bag = component('Bag', { slots });
  expect(Object.keys(new World().spawn(Bag).require(Bag).slots)).toEqual(['2']);
});
