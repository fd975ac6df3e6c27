import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { BehaviorSubject, Subject } from 'rxjs';
import { component, createView, optional, World, type Entity, type SortBy } from 'rx-world';
import { transaction } from 'rx-world/persist';
import {
  Dead,
  DONE,
  names,
  record,
  refusal,
  spawn,
  throwing,
  unhandledErrors,
} from '../../helpers';

const Todo = component('Todo', { rank: 0, done: false, title: '' });
type Row = { rank: number; done: boolean; title: string };
const where = (_: Entity, todo: Row) => !todo.done;
const sortBy = (_: Entity, todo: Row) => todo.rank;
const text = (entities: Iterable<Entity>) => names(entities).join('');

function scene() {
  const world = new World();
  const [a, b, c] = [2, 1, 2].map((rank, i) => spawn(world, 'abc'[i], Todo({ rank })));
  return { world, query: world.query(Todo), a, b, c };
}

function rollBack(world: World, work: () => void): void {
  const failing = () => {
    work();
    throw new Error('undo');
  };
  expect(() => transaction(world, failing)).toThrow('undo');
}

test('a view emits when its entities or their order differ, until the world is disposed', () => {
  const { world, query, a, b } = scene();
  const view = createView(query, { where, sortBy });
  const lists = record(view.entities$, text);
  const sizes = record(view.size$);
  const before = view.entities;
  a.set(Todo, { title: 'same place' });
  expect(view.entities).toBe(before);
  b.set(Todo, { rank: 2 });
  a.set(Todo, { done: true });
  world.dispose();
  expect(text(before)).toBe('bac');
  expect(lists).toEqual(['bac', 'abc', 'bc', '', DONE]);
  expect(sizes).toEqual([3, 2, 0, DONE]);
});

test('reads are right inside a batch or a frame, and streams emit once after it', () => {
  const { world, query, a, b, c } = scene();
  const view = createView(query, { where, sortBy });
  const log = record(view.entities$, text);
  world.batch(() => {
    c.set(Todo, { rank: 0 });
    expect(view.first).toBe(c);
    b.destroy();
    expect([view.size, view.has(b), text(view)]).toEqual([2, false, 'ca']);
  });
  world.addSystem(() => [a, c].forEach((entity) => entity.set(Todo, { done: true }))).update();
  expect(log).toEqual(['bac', 'ca', '']);
});

test('a rolled-back transaction emits nothing, even if the view was read inside it', () => {
  const { world, query, a, b } = scene();
  const view = createView(query, { where, sortBy, groupBy: sortBy });
  const log = record(view.groups$, (groups) => groups.size, record(view.entities$, text));
  rollBack(world, () => {
    a.destroy();
    b.set(Todo, { rank: 9 });
    expect([text(view), view.groups.size]).toEqual(['cb', 2]);
  });
  expect(log).toEqual(['bac', 2]);
  expect(text(view)).toBe('bac');
});

test('orders can descend, use a collator, and break ties with tuples or further orders', () => {
  const { query, a, b, c } = scene();
  ['item 10', 'Item 9', 'item 2'].forEach((title, i) => [a, b, c][i].set(Todo, { title }));
  const { compare } = new Intl.Collator('en', { numeric: true });
  const by = (order: SortBy<[Row]>) => text(createView(query, { sortBy: order }));
  expect(by({ key: sortBy, descending: true })).toBe('acb');
  expect(by({ key: (_, todo) => todo.title, compare })).toBe('cba');
  expect(by((entity, todo) => [todo.rank, -entity.id])).toBe('bca');
  expect(by([{ key: sortBy, descending: true }, (entity) => -entity.id])).toBe('cab');
  expect(by((entity) => (entity === a ? NaN : entity === b ? undefined : new Date(5)))).toBe('cab');
});

test('the filter and the order can be streams, which are let go at either disposal', () => {
  const { world, query } = scene();
  const where$ = new Subject<typeof where | undefined>();
  const sortBy$ = new BehaviorSubject<SortBy<[Row]>>(sortBy);
  const view = createView(query, { where: where$, sortBy: sortBy$ });
  const log = record(view.entities$, text);
  sortBy$.next({ key: sortBy, descending: true });
  where$.next((_, todo) => todo.rank > 1);
  where$.next(undefined);
  view.dispose();
  expect(log).toEqual(['bac', 'acb', 'ac', 'acb', DONE]);
  expect([where$.observed, sortBy$.observed]).toEqual([false, false]);
  expect(record(view.size$)).toEqual([DONE]);
  expect(refusal(() => view.entities).code).toBe('DISPOSED');
  createView(query, { where: where$ });
  world.dispose();
  expect(where$.observed).toBe(false);
});

test('an optional term lets a view follow a component that not all members have', () => {
  const { world, a } = scene();
  const view = createView(world.query(Todo, optional(Dead)), { where: (e) => !e.has(Dead) });
  const log = record(view.entities$, text);
  a.add(Dead).remove(Dead);
  expect(log).toEqual(['abc', 'bc', 'abc']);
});

test('groups follow their keys, and an untouched group keeps its array', () => {
  const { query, c } = scene();
  const view = createView(query, { groupBy: sortBy });
  const log = record(view.groups$, (groups) => [...groups].map(([k, g]) => k + text(g)).join());
  const third = record(view.group$(3), text);
  const first = view.group(1);
  c.set(Todo, { title: 'same group' }).set(Todo, { rank: 3 });
  expect(log).toEqual(['2ac,1b', '2a,1b,3c']);
  expect(third).toEqual(['', 'c']);
  expect(view.group(1)).toBe(first);
});

test('one changed row of 100,000 is tested alone, and a bulk change costs one sort', () => {
  const world = new World();
  const size = 100_000;
  const all = Array.from({ length: size }, (_, rank) => world.spawn(Todo({ rank })));
  let [tests, keys, comparisons] = [0, 0, 0];
  const view = createView(world.query(Todo), {
    where: () => ++tests,
    sortBy: { key: (_, todo) => (keys++, todo.rank), compare: (a, b) => (comparisons++, a - b) },
  });
  view.entities$.subscribe();
  tests = keys = comparisons = 0;
  all[500].set(Todo, { rank: -1 });
  expect([tests, keys, view.first === all[500]]).toEqual([1, 1, true]);
  expect(comparisons).toBeLessThanOrEqual(17);
  world.query(Todo).update((_, todo) => (todo.rank = -todo.rank - 5));
  expect([tests, view.first === all[size - 1]]).toEqual([size + 1, true]);
  expect(comparisons).toBeLessThan(size * 17);
});

test('a callback that throws is reported, and its row is left out until it changes', async () => {
  const { query, a, c } = scene();
  const error = new Error('bad row');
  const view = createView(query, { where: (_, todo) => !todo.done || throwing(error)() });
  const log = record(view.entities$, text);
  expect(await unhandledErrors(() => a.set(Todo, { done: true }))).toEqual([error]);
  c.destroy();
  a.set(Todo, { done: false });
  expect(log).toEqual(['abc', 'bc', 'b', 'ab']);
});

test('a callback that writes ends its view with an error instead of looping', async () => {
  const { query, a } = scene();
  const view = createView(query, { where: (e, t) => !t.done || e.set(Todo, { rank: t.rank + 1 }) });
  const log = record(view.size$);
  const errors = await unhandledErrors(() => a.set(Todo, { done: true }));
  expect(errors).toMatchObject([{ code: 'INVALID_ARGUMENT' }]);
  expect(log).toEqual([3, DONE]);
});

test('bad options are refused', () => {
  const { query } = scene();
  const bad = [null, { where: 1 }, { sortBy: 'rank' }, { sortBy: [{}] }, { groupBy: 'rank' }];
  for (const options of bad)
    expect(refusal(() => createView(query, options as never)).code).toBe('INVALID_ARGUMENT');
  expect(refusal(() => createView([] as never)).code).toBe('INVALID_ARGUMENT');
});

test('after any batches, kept or rolled back, a view equals a stable sort of its query', () => {
  const write = fc.tuple(fc.nat(6), fc.nat(19), fc.nat(3));
  const batches = fc.array(fc.tuple(fc.boolean(), fc.array(write, { maxLength: 25, size: 'max' })));
  const property = fc.property(batches, (steps) => {
    const world = new World();
    const all = Array.from({ length: 20 }, (_, i) => spawn(world, `${i} `, Todo({ rank: i % 3 })));
    const where$ = new BehaviorSubject(where);
    const view = createView(world.query(Todo), { where: where$, sortBy });
    const log = record(view.entities$, text);
    const check = () => {
      const open = world.query(Todo).entities.filter((e) => where$.value(e, e.require(Todo)));
      expect(text(view)).toBe(text(open.sort((a, b) => a.get(Todo)!.rank - b.get(Todo)!.rank)));
    };
    for (const [isKept, writes] of steps) {
      const work = () => {
        for (const [op, at, rank] of writes) {
          if (op === 0) all[at].destroy();
          else if (op === 1) world.addEntity(all[at]);
          else if (op === 2) all[at].add(Todo({ rank }));
          else if (op === 3) check();
          else if (op === 4) where$.next((_, todo) => todo.rank !== rank);
          else all[at].set(Todo, { rank, done: op === 6 });
        }
      };
      if (isKept) world.batch(work);
      else rollBack(world, work);
      expect(log.at(-1)).toBe(text(view));
      check();
    }
  });
  fc.assert(property, { seed: 7, numRuns: 150 });
});
