import { afterEach, expect, test } from '@jest/globals';
import { IDBFactory } from 'fake-indexeddb';
import { createRequire } from 'node:module';
import { autosave, createRegistry, indexedDbStorage } from 'rx-world/persist';
import { component, World } from 'rx-world';
import { Health } from '../../../helpers';
import { collectWarnings, pointsIn, pointsOf, registry, saveOf, start, states } from './fixture';

const { JSDOM } = createRequire(import.meta.url)('jsdom') as {
  JSDOM: new (html: string, options?: object) => { window: Window & typeof globalThis };
};

collectWarnings();

function openPage() {
  const { window } = new JSDOM('', {
    url: 'http://localhost/',
    storageQuota: 1000,
    pretendToBeVisual: true,
  });
  Object.assign(globalThis, { window, document: window.document });
  return window;
}

afterEach(() => {
  for (const name of ['window', 'document', 'indexedDB']) Reflect.deleteProperty(globalThis, name);
});

test('localStorage is the default, and is written before a hiding page has gone', async () => {
  const window = openPage();
  const { localStorage, document } = window;
  localStorage.setItem('game', saveOf(7));
  const { saver, hit } = start(undefined, { storage: undefined });
  const storedAfter = (hp: number, target: EventTarget, type: string) => {
    hit(hp);
    target.dispatchEvent(new window.Event(type));
    return pointsIn(localStorage.getItem('game')!);
  };
  expect(storedAfter(1, document, 'visibilitychange')).toEqual([7]);
  Object.defineProperty(document, 'hidden', { value: true });
  expect(storedAfter(2, document, 'visibilitychange')).toEqual([2]);
  expect(storedAfter(3, window, 'pagehide')).toEqual([3]);
  await saver.dispose();
  expect(storedAfter(4, window, 'pagehide')).toEqual([3]);
});

test('a tab in which nothing changed leaves the save of another alone', async () => {
  const window = openPage();
  const { saver } = start(undefined, { storage: window.localStorage });
  window.localStorage.setItem('game', 'from another tab');
  window.dispatchEvent(new window.Event('pagehide'));
  await saver.dispose();
  expect(window.localStorage.getItem('game')).toBe('from another tab');
});

test('a full quota is reported and keeps the last good save, until there is room', async () => {
  const { localStorage } = openPage();
  const Note = component('Note', { text: 'short' });
  const world = new World();
  const note = world.spawn(Note);
  const saver = autosave(world, createRegistry({ Note }), { key: 'notes', storage: localStorage });
  await saver.flush();
  const [good, log] = [localStorage.getItem('notes'), states(saver)];
  note.set(Note, { text: 'long'.repeat(500) });
  expect([await saver.flush(), localStorage.getItem('notes')]).toEqual([false, good]);
  note.set(Note, { text: 'brief' });
  expect([await saver.flush(), log]).toEqual([true, ['saved', 'pending', 'full', 'saved']]);
  expect(localStorage.getItem('notes')).toContain('brief');
});

test('a page that may not use localStorage is told so, and goes on', async () => {
  Object.assign(globalThis, { window: new JSDOM('').window });
  const { saver } = start(undefined, { storage: undefined });
  expect([await saver.ready, saver.status]).toMatchObject([
    'unreadable',
    { error: { name: 'SecurityError' } },
  ]);
});

test('a world comes back from its IndexedDB database, and from no other', async () => {
  Object.assign(globalThis, { indexedDB: new IDBFactory() });
  const visit = async (database: string) => {
    const world = new World();
    const saver = autosave(world, registry, { key: 'game', storage: indexedDbStorage(database) });
    const found = [await saver.ready, pointsOf(world)];
    world.spawn(Health({ hp: 3 }));
    await saver.dispose();
    return found;
  };
  expect([await visit('a'), await visit('a'), await visit('b')]).toEqual([
    ['empty', []],
    ['restored', [3]],
    ['empty', []],
  ]);
});
