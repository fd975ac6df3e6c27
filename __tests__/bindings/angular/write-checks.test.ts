import { pause, Todo } from './support';
import { Injector, PLATFORM_ID, runInInjectionContext, type Provider } from '@angular/core';
import { expect, test } from '@jest/globals';
import { injectWorld, provideWorld, snapshotSignal, withWriteChecks } from 'rx-world/angular';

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
