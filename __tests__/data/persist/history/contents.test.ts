import { expect, test } from '@jest/globals';
import {
  component,
  createIndex,
  moveSource,
  packed,
  relation,
  unique,
  World,
  type Entity,
} from 'rx-world';
import { createHistory } from 'rx-world/persist';
import { Dead, Health, names, Position, spawn, watch } from '../../../helpers';

test('a cascade comes back as the same objects, with its links in order', () => {
  const ChildOf = relation('ChildOf', { exclusive: true, cascade: 'sources' });
  const world = new World();
  const root = spawn(world, 'root');
  const [, b] = ['a', 'b', 'c'].map((name) => spawn(world, name, ChildOf(root)));
  const position = new Position();
  const leaf = spawn(world, 'leaf', position, ChildOf(b!));
  const history = createHistory(world);
  b!.destroy();
  const log = watch(world.query(ChildOf));
  history.undo();
  expect(log).toEqual(['+b', '+leaf']);
  expect(names(root.sources(ChildOf))).toEqual(['a', 'b', 'c']);
  expect(b!.sources(ChildOf)[0]).toBe(leaf);
  expect(leaf.get(Position)).toBe(position);
});

test('a packed component gets its numbers back, through a removal of its entity', () => {
  const Body = packed('Body', { x: 'f32' });
  const world = new World();
  const ball = world.spawn(Body({ x: 1 }));
  const history = createHistory(world);
  ball.set(Body, { x: 2 });
  ball.add(Body({ x: 3 }));
  ball.destroy();
  const seen = [1, 2, 3].map(() => history.undo() && ball.require(Body).x);
  expect(seen).toEqual([3, 2, 1]);
});

test('resources are undone like any component', () => {
  const world = new World();
  const history = createHistory(world);
  world.resources.add(Health).set(Health, { hp: 1 });
  const seen = [1, 2].map(() => history.undo() && world.resources.get(Health)?.hp);
  expect(seen).toEqual([100, undefined]);
});

function undoesDirectly<T extends object>(
  what: string,
  make: () => T,
  write: (value: T) => unknown,
) {
  test(`a direct write to ${what} is undone and redone once it is announced`, () => {
    const Type = component<object>('Type', make);
    const world = new World();
    const entity = spawn(world, 'a', Type);
    const value = entity.require(Type) as T;
    const history = createHistory(world);
    entity.changed(Type);
    expect(history.canUndo).toBe(false);
    write(value);
    entity.changed(Type);
    const log = watch(world.query(Type));
    history.undo();
    expect(value).toStrictEqual(make());
    const after = make();
    write(after);
    history.redo();
    expect(value).toStrictEqual(after);
    expect(log).toEqual(['~a', '~a']);
  });
}

undoesDirectly(
  'a nested array',
  () => ({ list: [1] }),
  ({ list }) => list.push(2),
);
undoesDirectly(
  'a new key',
  (): Record<string, number> => ({}),
  (bag) => (bag.rope = 1),
);
undoesDirectly(
  'a deleted key',
  (): { a?: number } => ({ a: 1 }),
  (bag) => delete bag.a,
);
undoesDirectly(
  'a set',
  () => new Set([1]),
  (set) => set.add(2),
);
undoesDirectly(
  'a map',
  () => new Map([[1, { n: 1 }]]),
  (map) => map.get(1)!.n++,
);
undoesDirectly(
  'an array',
  () => [1, 2],
  (array) => array.shift(),
);
undoesDirectly(
  'a date',
  () => new Date(0),
  (date) => date.setTime(5),
);
undoesDirectly(
  'a typed array',
  () => new Uint8Array(2),
  (bytes) => bytes.fill(1),
);

test('a reference that was pointed at another entity is pointed back', () => {
  const world = new World();
  const [a, b] = [world.spawn(), world.spawn()];
  const Aim = component('Aim', (): { at: Entity } => ({ at: a }));
  const gun = world.spawn(Aim);
  const history = createHistory(world);
  gun.require(Aim).at = b;
  gun.changed(Aim);
  history.undo();
  expect(gun.require(Aim).at).toBe(a);
});

test('a key that set added is gone after an undo', () => {
  const Bag = component('Bag', (): Record<string, number> => ({}));
  const world = new World();
  const hero = world.spawn(Bag);
  const history = createHistory(world);
  hero.set(Bag, { rope: 1 });
  history.undo();
  expect(hero.get(Bag)).toStrictEqual({});
});

test('a unique index follows an undo, and a step that would break it is passed over whole', () => {
  const world = new World();
  const byHp = createIndex(world, Health, ({ hp }) => hp, { unique: true });
  const a = spawn(world, 'a', Health({ hp: 1 }));
  const history = createHistory(world);
  world.batch(() => [a.set(Health, { hp: 2 }), a.add(Dead)]);
  history.pause();
  const squatter = world.spawn(Health({ hp: 1 }));
  const log = watch(world.query());
  history.undo();
  expect([log, a.has(Dead), a.require(Health).hp, history.canRedo]).toEqual([[], true, 2, false]);
  expect([byHp.get(1) === squatter, history.canUndo, history.isDirty]).toEqual([true, false, true]);
  history.resume();
  a.set(Health, { hp: 3 });
  history.undo();
  expect([byHp.get(2) === a, byHp.get(3)]).toEqual([true, undefined]);
});

test('a unique component goes back to its last holder', () => {
  const world = new World();
  unique(world, Dead);
  const [, b] = [spawn(world, 'a', Dead), spawn(world, 'b')];
  const history = createHistory(world);
  b.add(Dead);
  const log = watch(world.query(Dead));
  history.undo();
  expect([log, history.canUndo]).toEqual([['-b', '+a'], false]);
});

test('what update wrote just before a component or its entity went is undone and redone', () => {
  for (const end of [(e: Entity) => e.destroy(), (e: Entity) => e.remove(Health)]) {
    const world = new World();
    const health = world.spawn(Health).require(Health);
    const history = createHistory(world);
    const seen: number[] = [];
    world.componentAdded$(Health).subscribe(({ component: { hp } }) => seen.push(hp));
    world.componentChanged$(Health).subscribe(() => seen.push(NaN));
    world.query(Health).update((entity) => {
      health.hp = 0;
      end(entity);
    });
    history.undo();
    history.redo();
    expect(health.hp).toBe(0);
    history.undo();
    expect(seen).toEqual([100, 100]);
  }
});

test('entities that left together return in their old order, and so do their links', () => {
  const Likes = relation('Likes');
  const world = new World();
  const star = world.resources;
  const history = createHistory(world);
  const [a, b, c, d] = world.batch(() =>
    ['a', 'b', 'c', 'd'].map((name) => spawn(world, name, Health, Likes(star))),
  );
  const orders = () => [world.query(), star.sources(Likes)].map((list) => names(list).join(''));
  history.undo();
  history.redo();
  moveSource(c!, Likes(star), 0);
  expect(orders()).toEqual(['abcd', 'cabd']);

  world.removeAllEntities();
  history.undo();
  expect(orders()).toEqual(['abcd', 'cabd']);
  history.redo();
  history.undo();
  expect(orders()).toEqual(['abcd', 'cabd']);

  world.query(Health).update((entity, health) => {
    health.hp = 0;
    entity.destroy();
  });
  history.undo();
  expect(orders()).toEqual(['abcd', 'cabd']);

  world.batch(() => [a, d, c].forEach((entity) => entity!.destroy()));
  history.undo();
  expect([orders(), b!.require(Health).hp]).toEqual([['bacd', 'cabd'], 100]);
});

test('entities return in their old order past writes to an entity that stayed', () => {
  const world = new World();
  const score = world.resources.add(Health({ hp: 0 }));
  const foes = ['a', 'b', 'c'].map((name) => spawn(world, name, Health));
  const history = createHistory(world);
  world.batch(() => {
    for (const foe of foes) {
      foe.destroy();
      score.set(Health, ({ hp }) => ({ hp: hp + 1 }));
    }
  });
  const read = () => [names(world.query(Health)).join(''), score.require(Health).hp];
  history.undo();
  expect(read()).toEqual(['abc', 0]);
  history.redo();
  expect(read()).toEqual(['', 3]);
});

test('a component that is an array gets its length back', () => {
  const Path = component('Path', () => [1]);
  const world = new World();
  const walker = world.spawn(Path);
  const path = walker.require(Path);
  const history = createHistory(world);
  walker.set(Path, () => void path.push(2));
  world.query(Path).update(() => path.push(3));
  path.push(4);
  walker.changed(Path);
  for (const before of [[1, 2, 3], [1, 2], [1]]) {
    history.undo();
    expect(path).toStrictEqual(before);
  }
  while (history.redo());
  expect(path).toStrictEqual([1, 2, 3, 4]);
});

test('an entity returns without a link that it got while away, if the target is gone', () => {
  const Likes = relation('Likes');
  const world = new World();
  const fan = world.spawn(Health);
  const history = createHistory(world);
  fan.destroy();
  fan.add(Likes(new World().spawn()));
  history.undo();
  expect([fan.isAlive, fan.has(Likes), world.query(Likes).size]).toEqual([true, false, 0]);
});

test('a field that a visitor of update writes and then sets is undone and redone whole', () => {
  const world = new World();
  const health = world.spawn(Health).require(Health);
  const history = createHistory(world);
  world.query(Health).update((entity) => {
    health.hp -= 125;
    entity.set(Health, { hp: Math.max(0, health.hp) });
  });
  history.undo();
  expect([health.hp, history.canUndo]).toEqual([100, false]);
  history.redo();
  expect(health.hp).toBe(0);
});
