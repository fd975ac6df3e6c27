import { start } from './support';
import { effect, signal } from '@angular/core';
import { expect, test } from '@jest/globals';
import { aggregate$, component } from 'rx-world';
import { injectView, provideWorld, stateSignal } from 'rx-world/angular';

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
