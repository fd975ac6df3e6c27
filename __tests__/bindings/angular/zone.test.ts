import './load-zone';
import { testRendering } from './rendering';
import { testServerRendering } from './server-rendering';
import { start, Todo } from './support';
import { NgZone, provideZoneChangeDetection } from '@angular/core';
import { expect, test } from '@jest/globals';
import { firstValueFrom, ReplaySubject, Subject } from 'rxjs';
import type { Loop } from 'rx-world';
import {
  injectLoop,
  injectWorld,
  provideWorld,
  withLoop,
  withPersistence,
  withSetup,
  withSystems,
} from 'rx-world/angular';
import { createRegistry } from 'rx-world/persist';

const detection = provideZoneChangeDetection();

testServerRendering(detection);
testRendering(detection);

test.each<[string, (loop: Loop) => unknown]>([
  ['left alone', () => {}],
  ['resumed in the zone', (loop) => loop.pause().resume()],
  ['restarted in the zone', (loop) => loop.stop().start()],
  ['capped in the zone', (loop) => (loop.maxFps = 100)],
])('a loop that is %s runs outside it, and the application is stable', async (_, act) => {
  const inZone$ = new Subject<boolean>();
  const { app, run } = await start(
    provideWorld(
      withLoop(),
      withSystems(() => inZone$.next(NgZone.isInAngularZone())),
    ),
    { detection },
  );
  const zone = app.injector.get(NgZone);
  expect(zone.run(() => (act(run(injectLoop)), NgZone.isInAngularZone()))).toBe(true);
  expect(await firstValueFrom(inZone$)).toBe(false);
  await app.whenStable();
});

test('the first save of a seeded world waits outside the zone', async () => {
  const inZone$ = new ReplaySubject<boolean>();
  const storage = { get: () => null, set: () => inZone$.next(NgZone.isInAngularZone()) };
  await start(
    provideWorld(
      withSetup((world) => world.spawn(Todo)),
      withPersistence(createRegistry({ Todo }), { key: 'todos', storage, debounceMs: 5 }),
    ),
    { detection },
  );
  expect(await firstValueFrom(inZone$)).toBe(false);
});

test('a save after a write inside the zone waits outside it', async () => {
  const inZone$ = new ReplaySubject<boolean>();
  const storage = { get: () => null, set: () => inZone$.next(NgZone.isInAngularZone()) };
  const { app, run } = await start(
    provideWorld(
      withPersistence(createRegistry({ Todo }), { key: 'todos', storage, debounceMs: 5 }),
    ),
    { detection },
  );
  app.injector.get(NgZone).run(() => run(injectWorld).spawn(Todo));
  expect(await firstValueFrom(inZone$)).toBe(false);
});
