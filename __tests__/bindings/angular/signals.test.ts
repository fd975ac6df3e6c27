import { start, Todo } from './support';
import { computed, effect, Injector, signal } from '@angular/core';
import { expect, test } from '@jest/globals';
import { BehaviorSubject, map, Subject, takeUntil, tap } from 'rxjs';
import { component, createView, derive$, relation, type Entity } from 'rx-world';
import {
  componentSignal,
  provideWorld,
  querySignal,
  resourceSignal,
  sourcesSignal,
  stateSignal,
  targetSignal,
  targetsSignal,
  viewSignal,
} from 'rx-world/angular';
import { warningsOf } from '../../helpers';

const Score = component('Score', { points: 0 });
const ids = (entities: readonly Entity[]) => entities.map(({ id }) => id);

test('10,000 writes cost one recomputation, and the stream behind it hears only the first', async () => {
  const { world, run } = await start(provideWorld());
  const hero = world.spawn(Score);
  let [runs, heard] = [0, 0];
  const todos = run(() => querySignal(Todo));
  const score = run(() => componentSignal(hero, Score));
  const size = run(() => stateSignal(world.query(Todo).size$.pipe(tap(() => heard++))));
  const all = computed(() => (runs++, [todos().length, score()!.points, size()]));
  expect(heard).toBe(0);
  expect(all()).toEqual([0, 0, 0]);
  for (let points = 1; points <= 10_000; points++) {
    world.spawn(Todo);
    hero.set(Score, { points });
  }
  expect([runs, heard]).toEqual([1, 2]);
  expect(all()).toEqual([10_000, 10_000, 10_000]);
  expect([runs, heard]).toEqual([2, 3]);
});

test('with no change of members a query gives the same array, and no effect runs again', async () => {
  const { app, world, run } = await start(provideWorld());
  const todo = world.spawn(Todo);
  const todos = run(() => querySignal(Todo));
  const seen: unknown[] = [];
  run(() => effect(() => seen.push(todos())));
  app.tick();
  todo.set(Todo, { title: 'other' });
  world.spawn(Score);
  world.batch(() => world.spawn(Todo).destroy());
  app.tick();
  expect(seen).toHaveLength(1);
  expect(todos()).toBe(seen[0]);
});

test('a component signal follows its entity out of the world and back', async () => {
  const { world, run } = await start(provideWorld());
  const hero = world.spawn();
  const score = run(() => componentSignal(hero, Score));
  const points = computed(() => score()?.points);
  const steps = [
    () => {},
    () => hero.add(Score({ points: 1 })),
    () => hero.destroy(),
    () => world.addEntity(hero),
    () => hero.set(Score, { points: 2 }),
    () => hero.remove(Score),
  ];
  expect(steps.map((step) => (step(), points()))).toEqual([undefined, 1, 1, 1, 2, undefined]);
});

test('pointed at another entity, or none, a signal shows that at once and forgets the last', async () => {
  const { world, run } = await start(provideWorld());
  const [a, b] = [1, 2].map((points) => world.spawn(Score({ points })));
  const chosen = signal<Entity | null>(a);
  const score = run(() => componentSignal(chosen, Score));
  const log: unknown[] = [];
  const read = computed(() => log.push(score()?.points));
  for (const step of [
    () => {},
    () => chosen.set(b),
    () => a.set(Score, { points: 9 }),
    () => chosen.set(null),
  ]) {
    step();
    read();
  }
  expect(log).toEqual([1, 2, undefined]);
});

test('a view signal keeps its order, and its last list once the view is disposed', async () => {
  const { world, run } = await start(provideWorld());
  const [a, b] = [1, 2].map((points) => world.spawn(Score({ points })));
  const view = createView(world.query(Score), { sortBy: (_entity, { points }) => points });
  const ranking = run(() => viewSignal(view));
  expect(ids(ranking())).toEqual(ids([a, b]));
  a.set(Score, { points: 3 });
  expect(ids(ranking())).toEqual(ids([b, a]));
  view.dispose();
  expect(ids(ranking())).toEqual(ids([b, a]));
});

test('relation signals follow links from both ends', async () => {
  const { world, run } = await start(provideWorld());
  const Likes = relation('Likes');
  const [a, b, c] = [world.spawn(), world.spawn(), world.spawn()];
  const [target, targets, sources] = run(
    () => [targetSignal(a, Likes), targetsSignal(a, Likes), sourcesSignal(b, Likes)] as const,
  );
  const read = () => [target()?.id, ids(targets()), ids(sources())];
  expect(read()).toEqual([undefined, [], []]);
  a.add(Likes(b), Likes(c));
  expect(read()).toEqual([b.id, [b.id, c.id], [a.id]]);
  b.destroy();
  expect(read()).toEqual([c.id, [c.id], []]);
});

test('given an injector, a resource signal needs no injection context', async () => {
  const { app, world } = await start(provideWorld());
  const score = resourceSignal(Score, { injector: app.injector });
  expect(score()).toBeUndefined();
  world.resources.add(Score({ points: 4 }));
  expect(score()).toEqual({ points: 4 });
  expect(() => resourceSignal(Score)).toThrow('NG0203');
});

test('an effect may write to the world without coming to depend on the signals that it wakes', async () => {
  const { app, world, run } = await start(provideWorld());
  const hero = world.spawn(Score);
  const score = run(() => componentSignal(hero, Score));
  const wanted = signal(1);
  const log: string[] = [];
  run(() => effect(() => log.push(`read ${score()!.points}`)));
  app.tick();
  run(() => effect(() => (log.push('write'), hero.set(Score, { points: wanted() }))));
  for (const step of [() => {}, () => hero.set(Score, { points: 7 }), () => wanted.set(2)]) {
    step();
    app.tick();
  }
  expect(log).toEqual(['read 0', 'write', 'read 1', 'read 7', 'write', 'read 2']);
});

test('a first read in a computed does not depend on signals that the stream reads', async () => {
  const { world, run } = await start(provideWorld());
  const unrelated = signal(0);
  const total = run(() =>
    stateSignal(derive$(world, (read) => [unrelated(), read(world.query(Todo)).length])),
  );
  let runs = 0;
  const outer = computed(() => (runs++, total()[1]));
  expect(outer()).toBe(0);
  unrelated.set(1);
  expect([outer(), runs]).toEqual([0, 1]);
  world.spawn(Todo);
  expect([outer(), runs]).toEqual([1, 2]);
});

test('signals let go of their streams with their injector, and can still be read', async () => {
  const { app, world, run } = await start(provideWorld());
  const source$ = new BehaviorSubject(1);
  const [value, todos] = run(() => [stateSignal(source$), querySignal(Todo)] as const);
  world.spawn(Todo);
  expect([value(), todos().length, source$.observed]).toEqual([1, 1, true]);
  app.destroy();
  expect([value(), todos().length, source$.observed]).toEqual([1, 0, false]);
});

test("a stream's error is thrown by the read, and an event stream is refused", async () => {
  const { run } = await start([]);
  const [state$, event$] = [new BehaviorSubject(1), new Subject()];
  const state = run(() => stateSignal(state$));
  state();
  state$.error(new Error('broken'));
  expect(state).toThrow('broken');
  expect(run(() => stateSignal(event$))).toThrow('Use toSignal for event streams');
  expect(event$.observed).toBe(false);
  expect(() => run(() => stateSignal(1 as never))).toThrow('Cannot make a signal');
  expect(() => run(() => componentSignal(7 as never, Todo))).toThrow('Cannot make a signal');
});

test('a derived value keeps its last when disposal leaves a world that it cannot read', async () => {
  const { world, run } = await start(provideWorld());
  const { id } = world.spawn(Score);
  const first = run(() => stateSignal(derive$(world, (read) => read(world.query(Score))[0].id)));
  expect(first()).toBe(id);
  world.dispose();
  expect(first()).toBe(id);
});

function attempt(read: () => unknown): unknown {
  try {
    return read();
  } catch (error) {
    return error instanceof Error ? error.name : `threw ${String(error)}`;
  }
}

test('a signal of a derived value recovers each time the data does, and wakes its effects', async () => {
  const { app, world, run } = await start(provideWorld());
  const points$ = derive$(
    world,
    (read) => read(world.query(Score)).map((it) => read(it, Score))[0].points,
  );
  const signals = run(() => [
    stateSignal(points$),
    stateSignal(() => points$),
    stateSignal(points$.pipe(map((points) => points * 10))),
    stateSignal(derive$(world, (read) => -read(points$))),
  ]);
  const log: string[] = [];
  run(() => effect(() => log.push(signals.map(attempt).join(' '))));
  for (const step of [
    () => {},
    () => world.spawn(Score({ points: 1 })),
    () => world.removeAllEntities(),
    () => world.spawn(Score({ points: 2 })),
  ]) {
    step();
    app.tick();
  }
  const failed = 'TypeError TypeError TypeError TypeError';
  expect(log).toEqual([failed, '1 1 10 -1', failed, '2 2 20 -2']);
});

test('a failed derived value runs again only for what it read, and not after its injector', async () => {
  const { world } = await start(provideWorld());
  const injector = Injector.create({ providers: [] });
  const hero = world.spawn(Score);
  let runs = 0;
  const points$ = derive$(world, (read) => {
    runs++;
    throw read(hero, Score).points;
  });
  const points = stateSignal(points$, { injector });
  expect([attempt(points), runs]).toEqual(['threw 0', 1]);
  world.spawn(Todo);
  expect([attempt(points), runs]).toEqual(['threw 0', 1]);
  hero.set(Score, { points: 1 });
  expect(attempt(points)).toBe('threw 1');
  injector.destroy();
  runs = 0;
  hero.set(Score, { points: 2 });
  expect(runs).toBe(0);
});

test('a signal that has failed keeps its error when the world is disposed', async () => {
  const { world, run } = await start(provideWorld());
  world.spawn(Score);
  const second = run(() => stateSignal(derive$(world, (read) => read(world.query(Score))[1].id)));
  expect(attempt(second)).toBe('TypeError');
  world.dispose();
  expect(attempt(second)).toBe('TypeError');
});

test('an unknown option of a signal gets a warning', async () => {
  const { app, world } = await start(provideWorld());
  const options = { injector: app.injector, initialValue: 1 };
  const warnings = warningsOf(() => componentSignal(world.spawn(), Score, options));
  expect(warnings).toEqual([
    { code: 'UNKNOWN_OPTION', message: expect.stringContaining('"initialValue"') },
  ]);
});

test('a signal keeps its last value when its stream completes, and does not subscribe again', async () => {
  const { world, run } = await start(provideWorld());
  const hero = world.spawn(Score({ points: 1 }));
  const stop$ = new Subject<void>();
  const points = run(() => stateSignal(hero.field$(Score, 'points').pipe(takeUntil(stop$))));
  const steps = [() => {}, () => stop$.next(), () => hero.set(Score, { points: 2 })];
  expect(steps.map((step) => (step(), points()))).toEqual([1, 1, 1]);
  expect(stop$.observed).toBe(false);
});

test("a signal of an entity's stream, piped or not, follows the entity when it returns", async () => {
  const { world, run } = await start(provideWorld());
  const hero = world.spawn(Score({ points: 1 }));
  const points = run(() => stateSignal(hero.field$(Score, 'points')));
  const steps = [
    () => {},
    () => hero.destroy(),
    () => world.addEntity(hero),
    () => hero.set(Score, { points: 2 }),
  ];
  expect(steps.map((step) => (step(), points()))).toEqual([1, 1, 1, 2]);
});
