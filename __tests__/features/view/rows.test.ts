import { afterEach, expect, jest, test } from '@jest/globals';
import { BehaviorSubject, config, map, type Observable } from 'rxjs';
import {
  aggregate$,
  checkWrites,
  component,
  createIndex,
  createView,
  derive$,
  packed,
  snapshot,
  World,
  type RxWorldError,
} from 'rx-world';
import { reactive } from 'vue';
import { survivors } from '../../helpers/gc';

const Issue = component('Issue', { title: '', owner: 0, points: 0, labels: [] as string[] });
const User = component('User', { id: 0, name: '' });

afterEach(() => {
  jest.useRealTimers();
  config.onUnhandledError = null;
});

function scene() {
  const world = new World();
  const users = createIndex(world, User, ({ id }) => id, { unique: true });
  const ada = users.upsert({ id: 1, name: 'Ada' });
  const [a, b, c] = ['a', 'b', 'c'].map((title, i) =>
    world.spawn(Issue({ title, owner: i + 1, points: i + 1 })),
  );
  return { world, users, ada, a, b, c, issues: world.query(Issue) };
}

function logOf<T>(source$: Observable<T>): unknown[] {
  const log: unknown[] = [];
  source$.subscribe({
    next: (value) => log.push(value),
    error: (error: RxWorldError) => log.push(error.code ?? error.message),
    complete: () => log.push('complete'),
  });
  return log;
}

/** Returns a reader of the messages of the errors that were reported as unhandled. */
function reportedErrors(): () => string[] {
  jest.useFakeTimers();
  const messages: string[] = [];
  config.onUnhandledError = (error: Error) => messages.push(error.message);
  return () => {
    jest.runAllTimers();
    return messages;
  };
}

test('select runs for just the rows whose reads differ, in a chained view too', () => {
  const { world, users, ada, a, issues } = scene();
  const runs: string[] = [];
  const descending$ = new BehaviorSubject(false);
  const joined = createView(issues, {
    select(read, _entity, { title, owner }) {
      runs.push(title);
      return { title, name: read.optional(read.get(users, owner), User)?.name };
    },
    sortBy: descending$.pipe(
      map((descending) => ({
        key: (_e: unknown, row: { title: string }) => row.title,
        descending,
      })),
    ),
  });
  const chained = createView(joined, {
    select: (_read, _entity, { title }) => runs.push(`chained ${title}`) && title,
  });
  const runsOf = (write: () => unknown): string[] => {
    runs.length = 0;
    write();
    void chained.rows;
    return runs;
  };
  expect(runsOf(() => ada.set(User, { name: 'Ida' }))).toEqual(['a', 'chained a']);
  expect(runsOf(() => users.upsert({ id: 2, name: 'Bo' }))).toEqual(['b', 'chained b']);
  expect(runsOf(() => users.upsert({ id: 9, name: 'Cy' }))).toEqual([]);
  expect(runsOf(() => a.set(Issue, { points: 8 }))).toEqual(['a']);
  expect(runsOf(() => descending$.next(true))).toEqual([]);
  expect(chained.rows).toEqual(['c', 'b', 'a']);
  const renameAndBack = () => ['Eve', 'Ida'].forEach((name) => ada.set(User, { name }));
  expect(runsOf(() => world.batch(renameAndBack))).toEqual([]);
  expect(runsOf(() => ada.destroy())).toEqual(['a', 'chained a']);
});

test('a chained view follows a nested value that was changed in place', () => {
  const { a, issues } = scene();
  const labels = createView(issues, { select: (_read, _entity, { labels }) => ({ labels }) });
  const counts = createView(labels, { select: (_read, _entity, row) => row.labels.length });
  a.require(Issue).labels.push('bug');
  a.changed(Issue);
  expect(counts.rows).toEqual([1, 0, 0]);
});

test('rows$ and total$ emit only when the window or the total differs, and equal rows are kept', () => {
  const { world, a, b, c, issues } = scene();
  const view = createView(issues, {
    select: (_read, _entity, { title }) => ({ title }),
    window: { limit: 2 },
  });
  const rows = logOf(view.rows$.pipe(map((list) => list.map(({ title }) => title).join())));
  const totals = logOf(view.total$);
  const [first] = view.rows;
  a.set(Issue, { points: 9 });
  c.set(Issue, { title: 'C' });
  world.spawn(Issue({ title: 'd' }));
  b.destroy();
  expect(view.rows[0]).toBe(first);
  view.dispose();
  expect(rows).toEqual(['a,b', 'a,C', 'complete']);
  expect(totals).toEqual([3, 4, 3, 'complete']);
});

test('a live component is given as its snapshot, as the row or as a field of it', () => {
  const { ada, a, issues } = scene();
  const whole = createView(issues, { select: (_read, _entity, issue) => issue });
  const joined = createView(issues, { select: (read) => ({ user: read(ada, User) }) });
  const [before] = whole.rows;
  a.set(Issue, { title: 'A' });
  ada.set(User, { name: 'Ida' });
  expect([before.title, whole.rows[0].title]).toEqual(['a', 'A']);
  expect(whole.rows[0]).toBe(snapshot(a, Issue));
  expect(joined.rows[0].user).toBe(snapshot(ada, User));
});

test('a packed component is given as its snapshot', () => {
  const Body = packed('Body', { x: 'f64' });
  const world = new World();
  const ball = world.spawn(Body({ x: 1 }));
  const view = createView(world.query(Body), { select: (_read, _entity, body) => body });
  const lists = logOf(view.rows$) as { x: number }[][];
  ball.set(Body, { x: 2 });
  expect(lists.map(([{ x }]) => x)).toEqual([1, 2]);
});

test('each, added$, removed$ and effect tell of the window', () => {
  const { a, b, c, issues } = scene();
  const view = createView(issues, {
    select: (_read, _entity, { title }) => title,
    sortBy: (_entity, title) => title,
    window: { limit: 2 },
  });
  const added = logOf(view.added$.pipe(map(({ id }) => id)));
  const removed = logOf(view.removed$.pipe(map(({ id }) => id)));
  const log: string[] = [];
  view.effect((_entity, title) => {
    log.push(`start ${title}`);
    return () => log.push(`stop ${title}`);
  });
  a.set(Issue, { title: 'z' });
  b.set(Issue, { title: 'bb' });
  view.each((_entity, title) => log.push(`each ${title}`));
  view.dispose();
  expect(log.join()).toBe(
    'start a,start b,stop a,start c,stop b,start bb,each bb,each c,stop c,stop bb',
  );
  expect([added, removed]).toEqual([
    [c.id, 'complete'],
    [a.id, 'complete'],
  ]);
});

test('a row whose select throws is left out until what it read changes', () => {
  const errors = reportedErrors();
  const { ada, issues } = scene();
  const view = createView(issues, {
    select(read, _entity, { title }) {
      if (title === 'a' && read(ada, User).name === '') throw new Error('no name');
      return title;
    },
  });
  const log = logOf(view.rows$.pipe(map(String)));
  ada.set(User, { name: '' });
  ada.set(User, { name: 'Ida' });
  expect(log).toEqual(['a,b,c', 'b,c', 'a,b,c']);
  expect(errors()).toEqual(['no name']);
});

test('a select that writes disposes its view, and all that is made from the view', () => {
  const errors = reportedErrors();
  const { ada, a, issues } = scene();
  const view = createView(issues, {
    select: (_read, _entity, { points }) => points > 5 && ada.set(User, { name: 'Ida' }),
  });
  const logs = [logOf(createView(view).size$), logOf(aggregate$(view))];
  a.set(Issue, { points: 6 });
  expect(logs).toEqual([
    [3, 'complete'],
    [{ count: 3 }, 'complete'],
  ]);
  expect(errors()).toEqual([expect.stringMatching('wrote to the world')]);
});

test('an aggregate errors when its callback throws or writes, and a new subscriber starts afresh', () => {
  const { ada, a, issues } = scene();
  const sum$ = aggregate$(issues, {
    of(_entity, { points }) {
      if (points < 0) throw new Error('negative');
      if (points > 5) ada.set(User, { name: 'Ida' });
      return points;
    },
  }).pipe(map(({ sum }) => sum));
  const first = logOf(sum$);
  a.set(Issue, { points: -1 });
  a.set(Issue, { points: 2 });
  const second = logOf(sum$);
  a.set(Issue, { points: 6 });
  expect([first, second]).toEqual([
    [6, 'negative'],
    [7, 'INVALID_ARGUMENT'],
  ]);
});

test('a derived value that reads a disposed view, or its aggregate, errors when it runs again', () => {
  const { world, ada, issues } = scene();
  const view = createView(issues);
  const count$ = aggregate$(view);
  const log = logOf(derive$(world, (read) => read(ada, User).name + read(view).length));
  view.dispose();
  expect(log).toEqual(['Ada3']);
  ada.set(User, { name: 'Ida' });
  expect(log).toEqual(['Ada3', 'DISPOSED']);
  expect(logOf(derive$(world, (read) => read(count$).count))).toEqual(['DISPOSED']);
});

test('views, windows and aggregates let go of a destroyed entity', async () => {
  const world = new World();
  const joined = createView(world.query(Issue), { select: (read, entity) => read(entity, Issue) });
  const unread = createView(joined, { window: { limit: 5 } });
  const counts = logOf(aggregate$(world.query(Issue)));
  const spawnAndDestroy = (): WeakRef<object> => {
    const entity = world.spawn(Issue);
    expect([unread.entities.length, unread.rows.length]).toEqual([1, 1]);
    entity.destroy();
    return new WeakRef(entity);
  };
  expect(await survivors([spawnAndDestroy()])).toBe(0);
  expect([unread.size, counts.length]).toEqual([0, 3]);
});

test("a view and an aggregate work from inside Vue's reactive()", () => {
  const { world, issues } = scene();
  const view = createView(issues, { select: (_read, _entity, { title }) => title });
  const state = reactive({ view, count$: aggregate$(view) });
  expect(state.view.rows).toEqual(['a', 'b', 'c']);
  expect(logOf(derive$(world, (read) => read(state.count$ as never)))).toEqual([{ count: 3 }]);
});

test('checkWrites reports once each callback that reads what nothing follows', () => {
  jest.useFakeTimers();
  const { world, ada, a, issues } = scene();
  const name = (): string => ada.require(User).name;
  createView(issues, { select: (_read) => name() });
  const errors: RxWorldError[] = [];
  checkWrites(world, { onError: (error) => errors.push(error) });
  createView(issues, { where: (_entity) => name() === 'Ada' });
  createView(issues, { sortBy: (_entity) => [name()] });
  createView(issues, { groupBy: (_entity) => name() });
  aggregate$(issues, { of: (_entity) => name().length }).subscribe();
  createView(issues, { where: (_entity) => name() === 'Ada' }).dispose();
  createView(issues, {
    select: (read) => ({ names: [read(ada, User).name], at: new Date(0), open: () => {} }),
  });
  jest.advanceTimersByTime(250);
  expect(errors).toEqual([]);
  ada.set(User, { name: 'Grace' });
  jest.advanceTimersByTime(500);
  expect(errors.map(({ code, message }) => `${code} ${message.split(' ')[3]}`)).toEqual(
    ['select', 'where', 'sortBy', 'groupBy', 'of'].map((name) => `UNFOLLOWED_READ ${name}`),
  );
  expect(errors[0].message).toMatch(new RegExp(`entity ${a.id} .*through the read`));
});

test('checkWrites does not blame a view for a direct write, ignored or not', () => {
  const { world, ada, a, issues } = scene();
  createView(issues, { select: (read, _entity, { title }) => title + read(ada, User).name });
  const codes: string[] = [];
  const onError = ({ code }: RxWorldError) => codes.push(code);
  const checking = checkWrites(world, { onError });
  a.require(Issue).title = 'A';
  checking.unsubscribe();
  ada.require(User).name = 'Ida';
  checkWrites(world, { onError, ignore: [User] }).unsubscribe();
  expect(codes).toEqual(['UNANNOUNCED_WRITE']);
});
