import { start } from './support';
import { computed, createEnvironmentInjector, effect, signal } from '@angular/core';
import { expect, test } from '@jest/globals';
import {
  aggregate$,
  component,
  createIndex,
  createView,
  relation,
  type Entity,
  type SortBy,
} from 'rx-world';
import {
  componentSignal,
  derivedSignal,
  injectView,
  provideWorld,
  rowsSignal,
  snapshotSignal,
  sourcesSignal,
  targetSignal,
  targetsSignal,
  viewSignal,
} from 'rx-world/angular';

const Issue = component('Issue', { id: 0, title: '', isOpen: true });
const Draft = component('Draft', { title: '' });

async function openBoard(...titles: string[]) {
  const page = await start(provideWorld());
  const { world } = page;
  const byId = createIndex(world, Issue, ({ id }) => id, { unique: true });
  byId.upsertMany(titles.map((title, id) => ({ id, title })));
  return { ...page, byId, issues: world.query(Issue) };
}

test('a snapshot signal follows its entity and its type, and is the same object until it differs', async () => {
  const { run, byId } = await openBoard('a', 'b');
  const entity = signal(byId.get(0));
  const type = signal<typeof Draft>(Issue as never);
  const issue = run(() => snapshotSignal(entity, type));
  const first = issue();
  entity()!.changed(Issue);
  expect(issue()).toBe(first);
  byId.upsert({ id: 0, title: 'c' });
  expect([first?.title, issue()?.title]).toEqual(['a', 'c']);
  entity.set(byId.get(1));
  expect(issue()?.title).toBe('b');
  type.set(Draft);
  expect(issue()).toBeUndefined();
});

test('a snapshot signal follows a key, whether or not the index has it', async () => {
  const { run, byId } = await openBoard('a');
  const id = signal<number | undefined>(0);
  const issue = run(() => snapshotSignal(byId, id));
  const steps = [
    () => {},
    () => id.set(1),
    () => byId.upsert({ id: 1, title: 'b' }),
    () => byId.upsert({ id: 1, title: 'c' }),
    () => byId.get(1)!.destroy(),
    () => byId.upsert({ id: 1, title: 'd' }),
    () => id.set(undefined),
  ];
  const titles = steps.map((step) => (step(), issue()?.title));
  expect(titles).toEqual(['a', undefined, 'b', 'c', undefined, 'd', undefined]);
  expect(run(() => snapshotSignal(byId, 0))()?.title).toBe('a');
});

test('every signal function is empty for undefined', async () => {
  const { run } = await openBoard();
  const Likes = relation('Likes');
  const values = run(() => [
    snapshotSignal(undefined, Issue)(),
    componentSignal(undefined, Issue)(),
    targetSignal(undefined, Likes)(),
    targetsSignal(undefined, Likes)(),
    sourcesSignal(undefined, Likes)(),
    viewSignal(undefined)(),
    rowsSignal(undefined)(),
  ]);
  expect(values).toEqual([undefined, undefined, undefined, [], [], [], []]);
});

test('a rows signal gives the rows of a view after each change', async () => {
  const { run, byId, issues } = await openBoard('a');
  const rows = run(() =>
    rowsSignal(createView(issues, { select: (_read, _entity, { title }) => title })),
  );
  expect(rows()).toEqual(['a']);
  byId.upsert({ id: 0, title: 'b' });
  expect(rows()).toEqual(['b']);
});

test('an injected view has the new rows as soon as a signal is set, without selecting again', async () => {
  const { run, issues } = await openBoard('ab', 'b', 'ac');
  const [search, direction, offset] = [signal(''), signal(1), signal(0)];
  let selections = 0;
  const { rows, total } = run(() =>
    injectView(issues, {
      select: (_read, _entity, issue) => (selections++, issue),
      where: (_entity, { title }) => title.includes(search()),
      sortBy: (_entity, { id }) => id * direction(),
      window: () => ({ offset: offset(), limit: 2 }),
    }),
  );
  const steps = [() => {}, () => search.set('a'), () => direction.set(-1), () => offset.set(1)];
  const log = steps.map(
    (step) => (
      step(),
      `${rows()
        .map(({ title }) => title)
        .join()} of ${total()}`
    ),
  );
  expect(log).toEqual(['ab,b of 3', 'ab,ac of 2', 'ac,ab of 2', 'ab of 2']);
  expect(selections).toBe(3);
});

test('an injected view follows a signal that only a later row reads, and a write filters one row', async () => {
  const { app, run, byId, issues } = await openBoard('a', 'b');
  const showsClosed = signal(true);
  let calls = 0;
  const { total } = run(() =>
    injectView(issues, { where: (_entity, { isOpen }) => (calls++, isOpen || showsClosed()) }),
  );
  const log: number[] = [];
  run(() => effect(() => log.push(total())));
  await app.whenStable();
  byId.upsert({ id: 0, isOpen: false });
  await app.whenStable();
  expect(calls).toBe(3);
  showsClosed.set(false);
  await app.whenStable();
  expect(log).toEqual([2, 1]);
});

test('a filter and an order can be signals, and select and groupBy can read signals', async () => {
  const { run, issues } = await openBoard('a', 'b');
  const suffix = signal('!');
  const where = signal<((entity: Entity, row: string) => boolean) | undefined>(undefined);
  const sortBy = signal<SortBy<[string]> | undefined>(undefined);
  const { rows, groups } = run(() =>
    injectView(issues, {
      select: (_read, _entity, { title }) => title + suffix(),
      groupBy: (_entity, row) => row.length,
      where,
      sortBy,
    }),
  );
  expect(rows()).toEqual(['a!', 'b!']);
  sortBy.set({ key: (_entity, row) => row, descending: true });
  suffix.set('??');
  expect([rows(), [...groups().keys()]]).toEqual([['b??', 'a??'], [3]]);
  where.set((_entity, row) => row < 'b');
  expect(rows()).toEqual(['a??']);
});

test('a sortable column takes its key and its direction from signals', async () => {
  const { run, issues } = await openBoard('b', 'c', 'a', 'c');
  const column = signal<'id' | 'title'>('id');
  const descending = signal(false);
  const { rows } = run(() =>
    injectView(issues, {
      select: (_read, _entity, issue) => issue,
      sortBy: [{ key: (_entity, row) => row[column()], descending }, (_entity, row) => -row.id],
    }),
  );
  const steps = [() => {}, () => column.set('title'), () => descending.set(true)];
  const log = steps.map((step) => {
    step();
    return rows().map(({ id }) => id);
  });
  expect(log).toEqual([
    [0, 1, 2, 3],
    [2, 0, 3, 1],
    [3, 1, 0, 2],
  ]);
});

test('a view and an aggregate of an injected view follow its signals', async () => {
  const { run, issues } = await openBoard('ab', 'b', 'ac');
  const search = signal('');
  const found = run(() =>
    injectView(issues, { where: (_entity, { title }) => title.includes(search()) }),
  );
  const { rows } = run(() => injectView(found.view, { select: (_read, _entity, { id }) => id }));
  const summary = computed(() => aggregate$(found.view(), { of: (_entity, { id }) => id }));
  const sum = run(() => derivedSignal((read) => read(summary()).sum));
  const log = ['', 'b', 'a', 'c'].map((text) => (search.set(text), [rows(), sum()]));
  expect(log).toEqual([
    [[0, 1, 2], 3],
    [[0, 1], 1],
    [[0, 2], 2],
    [[2], 2],
  ]);
  search.set('b');
  expect(sum()).toBe(1);
});

test('an injected view is made at the first read, and disposed with its injector', async () => {
  const { app, issues } = await openBoard('a');
  const injector = createEnvironmentInjector([], app.injector);
  let calls = 0;
  const board = injectView(issues, { where: () => ++calls, injector });
  expect(calls).toBe(0);
  const view = board.view();
  injector.destroy();
  expect(() => view.rows).toThrow('disposed');
  expect([board.total(), board.rows()]).toEqual([1, []]);
});

test('a derived signal follows the world and the signals of whichever branch it last took', async () => {
  const { app, run, byId } = await openBoard('a', 'b');
  const [id, closedText] = [signal(0), signal('b')];
  const text = run(() =>
    derivedSignal((read) => {
      const issue = read.optional(read.get(byId, id()), Issue);
      return issue?.isOpen ? issue.title : closedText();
    }),
  );
  const log: string[] = [];
  run(() => effect(() => log.push(text())));
  const steps = [
    () => {},
    () => byId.upsert({ id: 0, title: 'c' }),
    () => id.set(1),
    () => byId.upsert({ id: 1, isOpen: false }),
    () => closedText.set('closed'),
  ];
  for (const step of steps) {
    step();
    await app.whenStable();
  }
  expect(log).toEqual(['a', 'c', 'b', 'closed']);
});

test('a derived signal that threw recovers when a signal changes', async () => {
  const { run, byId } = await openBoard('a');
  const id = signal(1);
  const title = run(() => derivedSignal((read) => read(read.get(byId, id())!, Issue).title));
  expect(title).toThrow('Cannot read');
  id.set(0);
  expect(title()).toBe('a');
});

test('wrong arguments get an error that names the operation', async () => {
  const { run, world, issues } = await openBoard();
  const byTitle = createIndex(world, Issue, ({ title }) => title);
  expect(run(() => snapshotSignal(byTitle as never, 'a'))).toThrow('a unique index');
  expect(() => run(() => rowsSignal(issues as never))).toThrow('a view from createView');
  expect(() => run(() => injectView(issues, { where: 1 as never }))).toThrow('inject a view');
  expect(() => run(() => derivedSignal(1 as never))).toThrow('derive a signal');
  expect(() => injectView(issues)).toThrow('NG0203');
});
