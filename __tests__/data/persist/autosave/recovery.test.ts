import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import { IDBFactory, IDBObjectStore } from 'fake-indexeddb';
import { createRequire } from 'node:module';
import { World } from 'rx-world';
import { autosave, indexedDbStorage } from 'rx-world/persist';
import { Health } from '../../../helpers';
import { collectWarnings, pointsIn, pointsOf, registry, saveOf } from './fixture';

const { JSDOM } = createRequire(import.meta.url)('jsdom') as {
  JSDOM: new (html: string, options?: object) => { window: Window & typeof globalThis };
};

const warnings = collectWarnings();
const points = Array.from({ length: 500 }, (_, at) => at);
const editedPoints = [-1, ...points.slice(1, 250), ...points.slice(251), -2];

beforeEach(() => {
  // The save is larger than this quota.
  const { window } = new JSDOM('', { url: 'http://localhost/', storageQuota: 2000 });
  Object.assign(globalThis, { window, indexedDB: new IDBFactory() });
});

afterEach(() => {
  window.close();
  for (const name of ['window', 'indexedDB']) Reflect.deleteProperty(globalThis, name);
});

async function openPage() {
  const world = new World();
  const saver = autosave(world, registry, { key: 'game', storage: indexedDbStorage() });
  await saver.ready;
  return { world, saver };
}

/** Saves `points`, edits their start, middle and end, and stops while writes to some stores fail. */
async function closeWithEdits(failingStores: string[]): Promise<void> {
  const { world, saver } = await openPage();
  const entities = points.map((hp) => world.spawn(Health({ hp })));
  await saver.flush();
  entities[0].set(Health, { hp: -1 });
  entities[250].destroy();
  world.spawn(Health({ hp: -2 }));

  const put = Reflect.get(IDBObjectStore.prototype, 'put');
  const spy = jest.spyOn(IDBObjectStore.prototype, 'put');
  spy.mockImplementation(function (this: IDBObjectStore, value, key) {
    const request = put.call(this, value, key);
    if (failingStores.includes(this.name)) {
      this.transaction.commit = () => this.transaction.abort();
    }
    return request;
  });
  expect(await saver.dispose()).toBe(false);
  spy.mockRestore();
  warnings.length = 0;
}

test('edits all over a large save are recovered from localStorage alone', async () => {
  await closeWithEdits(['saves', 'copies']);
  const { world } = await openPage();
  expect([pointsOf(world), warnings, window.localStorage.length]).toEqual([editedPoints, [], 0]);
});

test('recovered edits go beside a save that another tab has made since', async () => {
  await closeWithEdits(['saves']);
  const storage = indexedDbStorage() as unknown as Map<string, string>;
  await Promise.resolve(storage.set('game', saveOf(7)));
  const { world } = await openPage();
  const conflictCopy = await Promise.resolve(storage.get('game.conflict'));
  expect([pointsOf(world), pointsIn(conflictCopy!)]).toEqual([[7], editedPoints]);
  expect(warnings).toMatchObject([{ code: 'AUTOSAVE_CONFLICT' }]);
});

test('edits that cannot be recovered are reported', async () => {
  await closeWithEdits(['saves', 'copies']);
  const storage = indexedDbStorage() as unknown as Map<string, string>;
  await Promise.resolve(storage.set('game', saveOf(7)));
  const { world } = await openPage();
  expect([pointsOf(world), window.localStorage.length]).toEqual([[7], 0]);
  expect(warnings).toMatchObject([{ message: expect.stringContaining('They are lost') }]);
});
