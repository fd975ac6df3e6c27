import { pause, Todo } from './support';
import { Injector, PLATFORM_ID, runInInjectionContext, signal, type Provider } from '@angular/core';
import { expect, test } from '@jest/globals';
import {
  injectView,
  injectWorld,
  provideWorld,
  snapshotSignal,
  withWriteChecks,
} from 'rx-world/angular';

/** Writes directly to a component that a signal follows, and gives the codes of the findings. */
async function findingsOfDirectWrite(providers: Provider[] = []): Promise<string[]> {
  const codes: string[] = [];
  const checks = withWriteChecks({ interval: 0.001, onError: ({ code }) => codes.push(code) });
  const injector = Injector.create({ providers: [providers, provideWorld(checks)] });
  const entity = runInInjectionContext(injector, injectWorld).spawn(Todo);
  snapshotSignal(entity, Todo, { injector })();
  await pause(5);
  entity.require(Todo).title = 'unannounced';
  await pause(5);
  injector.destroy();
  return codes;
}

test('an unannounced write is reported in development mode', async () => {
  expect(await findingsOfDirectWrite()).toEqual(['UNANNOUNCED_WRITE']);
});

test('writes are not checked on the server', async () => {
  expect(await findingsOfDirectWrite([{ provide: PLATFORM_ID, useValue: 'server' }])).toEqual([]);
});

test('writes are not checked in production mode', async () => {
  const devMode: unknown = Reflect.get(globalThis, 'ngDevMode');
  Reflect.set(globalThis, 'ngDevMode', false);
  try {
    expect(await findingsOfDirectWrite()).toEqual([]);
  } finally {
    Reflect.set(globalThis, 'ngDevMode', devMode);
  }
});

test('a signal that a view has yet to apply is not reported, but a variable that it reads is', async () => {
  const codes: string[] = [];
  const checks = withWriteChecks({ interval: 0.001, onError: ({ code }) => codes.push(code) });
  const injector = Injector.create({ providers: provideWorld(checks) });
  const world = runInInjectionContext(injector, injectWorld);
  world.spawn(Todo({ title: 'milk' }));
  const search = signal('');
  let showsAll = false;
  const { total } = injectView(world.query(Todo), {
    where: (_entity, { title }) => showsAll || title.includes(search()),
    injector,
  });
  expect(total()).toBe(1);
  search.set('rent');
  await pause(5);
  expect([codes, total()]).toEqual([[], 0]);
  showsAll = true;
  await pause(5);
  injector.destroy();
  expect(codes).toEqual(['UNFOLLOWED_READ']);
});
