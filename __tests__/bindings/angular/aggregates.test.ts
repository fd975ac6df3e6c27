import { start } from './support';
import { effect, signal } from '@angular/core';
import { expect, test } from '@jest/globals';
import { aggregate$, component, createView, type Derived, type Summary } from 'rx-world';
import { derivedSignal, injectView, provideWorld, stateSignal } from 'rx-world/angular';
import { survivors } from '../../helpers/gc';

const Task = component('Task', { size: 0 });

async function startWithTasks(...sizes: number[]) {
  const page = await start(provideWorld());
  const { world } = page;
  const entities = sizes.map((size) => world.spawn(Task({ size })));
  return { ...page, entities, tasks: world.query(Task) };
}

test("a signal of an injected view's aggregate follows the filter, though nothing reads the rows", async () => {
  const { app, run, tasks } = await startWithTasks(1, 2, 4);
  const least = signal(0);
  const { view } = run(() => injectView(tasks, { where: (_entity, { size }) => size >= least() }));
  const totals = run(() =>
    stateSignal(() => aggregate$(view(), { of: (_entity, { size }) => size })),
  );
  const sums: number[] = [];
  run(() => effect(() => sums.push(totals().sum)));
  for (const size of [0, 2, 4]) {
    least.set(size);
    await app.whenStable();
  }
  expect(sums).toEqual([7, 6, 4]);
});

test.each([
  ['stateSignal', (totals$: Derived<Summary>) => stateSignal(totals$)],
  ['derivedSignal', (totals$: Derived<Summary>) => derivedSignal((read) => read(totals$))],
])('an aggregate behind %s counts only the members that changed', async (_name, toSignal) => {
  const { run, tasks, entities } = await startWithTasks(1, 2, 4);
  const counted: number[] = [];
  const totals$ = aggregate$(tasks, {
    of(_entity, { size }) {
      counted.push(size);
      return size;
    },
  });
  const totals = run(() => toSignal(totals$));
  expect([totals().sum, counted.splice(0)]).toEqual([7, [1, 2, 4]]);
  for (const size of [10, 20, 30]) entities[0].set(Task, { size });
  expect([totals().sum, counted.splice(0)]).toEqual([36, [10, 30]]);
});

test('a signal of an aggregate that is not read holds no entity that has left', async () => {
  const { run, world, tasks } = await startWithTasks(1);
  const view = createView(tasks);
  view.size$.subscribe();
  const totals = run(() => stateSignal(aggregate$(view, { of: (_entity, { size }) => size })));
  expect(totals().sum).toBe(1);
  const refs = [2, 4, 8].map((size) => new WeakRef(world.spawn(Task({ size }))));
  for (const ref of refs) ref.deref()!.destroy();
  world.spawn(Task({ size: 16 }));
  expect(await survivors(refs)).toBe(0);
  expect(totals()).toEqual({ count: 2, sum: 17, mean: 8.5, min: 1, max: 16 });
});
