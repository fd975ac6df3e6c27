import { expect, test } from '@jest/globals';
import { component, createIndex, packed, snapshot, snapshot$, World } from 'rx-world';
import { createHistory, createRegistry } from 'rx-world/persist';
import { createReplica, patches$ } from 'rx-world/sync';
import { DONE, Inventory, record } from '../../helpers';
import { failAfter } from '../../helpers/fail-after';
import { survivors } from '../../helpers/gc';

const row = (name: string) => ({ name, tags: [] as string[], bytes: new Uint8Array(1) });
const Board = component('Board', { todo: [row('a')], done: [] as ReturnType<typeof row>[] });

class Vector {
  constructor(
    public x = 0,
    public history: number[] = [],
  ) {}

  clone(): Vector {
    return new Vector(this.x, this.history);
  }
}

test.each(['a', 'b'])(
  'a new item "%s" shares nothing with the item whose place it took',
  (name) => {
    const world = new World();
    const entity = world.spawn(Board);
    const before = snapshot(entity, Board)!;
    entity.set(Board, ({ todo }) => ({ todo: [row(name), ...todo] }));
    const after = snapshot(entity, Board)!;
    const { todo } = world.spawn(Board(after)).require(Board);
    todo[0].tags.push('new');
    todo[0].bytes[0] = 1;
    expect(todo[1]).toEqual(row('a'));
    expect(after.todo[1]).toBe(before.todo[0]);
  },
);

test('an item that moved to another list shares nothing with the item that took its place', () => {
  const world = new World();
  const entity = world.spawn(Board);
  snapshot(entity, Board);
  entity.set(Board, ({ todo }) => ({ todo: [row('b')], done: todo }));
  const { todo, done } = world.spawn(Board(snapshot(entity, Board))).require(Board);
  todo[0].tags.push('new');
  expect(done).toEqual([row('a')]);
});

test('an object that a component holds twice is one object in each snapshot', () => {
  const Picker = component('Picker', () => {
    const items = [row('a')];
    return { clicks: 0, items, picked: items[0] };
  });
  const entity = new World().spawn(Picker);
  const before = snapshot(entity, Picker)!;
  entity.set(Picker, { clicks: 1 });
  const after = snapshot(entity, Picker)!;
  expect(after.items).toBe(before.items);
  expect(after.picked).toBe(after.items[0]);
});

test('a snapshot of a set follows writes, undo and a failed transaction', () => {
  const world = new World();
  const entity = world.spawn(Inventory);
  const history = createHistory(world);
  const log = record(snapshot$(entity, Inventory), (items) => [...items!].join());
  entity.set(Inventory, new Set(['map']));
  failAfter(world, () => {
    entity.set(Inventory, new Set(['key']));
    expect([...snapshot(entity, Inventory)!]).toEqual(['key']);
  });
  expect([...snapshot(entity, Inventory)!]).toEqual(['map']);
  history.undo();
  expect(log).toEqual(['', 'map', '']);
});

test('a snapshot by symbol or by class follows a replacement of another class', () => {
  const HAND = Symbol('Hand');
  class Sword {
    readonly name = HAND;
    weight = 1;
  }
  class Torch {
    readonly name = HAND;
    weight = 1;
  }
  const entity = new World().spawn(new Sword());
  const sword = snapshot(entity, Sword)!;
  const bySymbol = record(snapshot$(entity, HAND), (item) => item?.constructor.name);
  const byClass = record(snapshot$(entity, Sword), (item) => item?.weight);
  entity.add(new Torch());
  entity.add(sword);
  entity.set(Sword, { weight: 2 });
  expect(bySymbol).toEqual(['Sword', 'Torch', 'Sword', 'Sword']);
  expect(byClass).toEqual([1, undefined, 1, 2]);
});

test('a shallow clone method neither freezes the live value nor leaves a copy frozen', () => {
  const world = new World();
  const entity = world.spawn(new Vector(1, [1]));
  const before = snapshot(entity, Vector)!;
  const copy = world.spawn(before).require(Vector);
  entity.require(Vector).history.push(2);
  copy.history.push(3);
  expect([before.history, copy.history]).toEqual([[1], [1, 3]]);
});

test('an upsert of a snapshot stores writable data, and is silent if nothing differs', () => {
  const Route = component<{ id: number; stops: string[]; seen: Set<number>; at?: Vector }>('Route');
  const index = (world: World) => createIndex(world, Route, ({ id }) => id, { unique: true });
  const world = new World();
  const routes = index(world);
  const entity = routes.upsert({ id: 1, stops: ['a'], seen: new Set([1]) });
  const log = record(world.componentChanged$(Route), ({ component }) => component.stops.join());
  const before = snapshot(entity, Route)!;
  routes.upsert(before);
  routes.upsert({ id: 1, stops: ['b'], at: new Vector() });
  routes.upsert(before);
  expect(log).toEqual(['b', 'a']);

  const copy = index(new World()).upsert(snapshot(entity, Route)!).require(Route);
  for (const route of [entity.require(Route), copy]) {
    route.stops.push('c');
    route.seen.add(2);
    route.at!.history.push(1);
  }
  expect(copy).toEqual(entity.require(Route));
  expect(before).toEqual({ id: 1, stops: ['a'], seen: new Set([1]) });
  expect(entity.add(Route(before)).require(Route)).toEqual(before);
});

test('a snapshot of a packed component on a replica follows updateChunks and undo', () => {
  const Body = packed('Body', { x: 'f64' });
  const registry = createRegistry({ Body });
  const world = new World();
  const entity = world.spawn(Body);
  const history = createHistory(world);
  const replica = createReplica(new World(), registry);
  patches$(world, registry).subscribe((patch) => replica.apply(patch));
  const log = record(snapshot$(replica.entityOf(entity.id)!, Body));
  const move = () => world.query(Body).updateChunks(({ start }, { x }) => void x[start]++);
  move();
  failAfter(world, move);
  history.undo();
  entity.destroy();
  expect(log).toEqual([{ x: 0 }, { x: 1 }, { x: 0 }, DONE]);
});

test('an outdated snapshot, and a destroyed entity with its snapshot, are collected', async () => {
  const world = new World();
  const kept = world.spawn(Board);
  const makeGarbage = (): WeakRef<object>[] => {
    const gone = world.spawn(Board);
    const garbage = [gone, snapshot(gone, Board)!, snapshot(kept, Board)!];
    kept.set(Board, { todo: [] });
    snapshot(kept, Board);
    gone.destroy();
    return garbage.map((value) => new WeakRef(value));
  };
  expect(await survivors(makeGarbage())).toBe(0);
  expect(world.size).toBe(1);
});
