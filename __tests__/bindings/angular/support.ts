import '@angular/compiler';
import { IMAGE_CONFIG } from '@angular/common';
import {
  DOCUMENT,
  ErrorHandler,
  provideZonelessChangeDetection,
  runInInjectionContext,
  type ApplicationRef,
  type ApplicationConfig,
  type Type,
} from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { afterEach, expect, jest } from '@jest/globals';
import { AsyncLocalStorage, createHook } from 'node:async_hooks';
import { createRequire } from 'node:module';
import { setImmediate } from 'node:timers/promises';
import { component, World } from 'rx-world';

export type Providers = ApplicationConfig['providers'];

export const Todo = component('Todo', { title: '', labels: [] as string[] });

const { JSDOM } = createRequire(import.meta.url)('jsdom') as {
  JSDOM: new (html: string, options: object) => { window: Window & typeof globalThis };
};
const apps: ApplicationRef[] = [];
const errors: unknown[] = [];
let page: (Window & typeof globalThis) | undefined;

// As getters, because Jest empties the objects that a test assigns to globals.
for (const name of ['document', 'Node'] as const) {
  let fromServer: unknown;
  Object.defineProperty(globalThis, name, {
    configurable: true,
    get: () => page?.[name] ?? fromServer,
    set: (value: unknown) => (fromServer = value),
  });
}

/** The scan waits on a timer, which would outlive its page. */
const NO_IMAGE_SCAN = { disableImageSizeWarning: true, disableImageLazyLoadWarning: true };

// Each start says that Angular is in development mode, whose checks these tests want.
jest.spyOn(console, 'log').mockImplementation(() => {});

afterEach(() => {
  for (const app of apps.splice(0)) if (!app.destroyed) app.destroy();
  page = undefined;
  expect(errors.splice(0)).toEqual([]);
});

/** Starts a browser application in a new page. An error that Angular handles fails the test. */
export async function start(
  providers: Providers,
  { html = '<app-root></app-root>', detection = provideZonelessChangeDetection() } = {},
) {
  page = new JSDOM(html, { url: 'http://localhost/', pretendToBeVisual: true }).window;
  const { document } = page;
  const app = await createApplication({
    providers: [
      detection,
      { provide: DOCUMENT, useValue: document },
      { provide: ErrorHandler, useValue: { handleError: (error: unknown) => errors.push(error) } },
      { provide: IMAGE_CONFIG, useValue: NO_IMAGE_SCAN },
      providers,
    ],
  });
  apps.push(app);
  return {
    app,
    document,
    get world() {
      return app.injector.get(World);
    },
    run: <T>(work: () => T): T => runInInjectionContext(app.injector, work),
    show: <T>(root: Type<T>): T => app.bootstrap(root).instance,
    /** The page's text, once Angular has done what it scheduled by itself. */
    async text(): Promise<string> {
      await app.whenStable();
      return document.querySelector('app-root')!.textContent.trim();
    },
  };
}

export function pause(ms = 0): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** Runs `work`, and counts the timers that it has left running. */
export async function timersLeftBy(work: () => Promise<void>): Promise<number> {
  const inside = new AsyncLocalStorage<boolean>();
  const timers = new Set<number>();
  const hook = createHook({
    init: (id, type) => void (type === 'Timeout' && inside.getStore() && timers.add(id)),
    destroy: (id) => void timers.delete(id),
  }).enable();
  try {
    await inside.run(true, work);
    await pause(5);
    await setImmediate();
    await setImmediate();
    return timers.size;
  } finally {
    hook.disable();
    inside.disable();
  }
}
