import { afterEach, beforeEach, describe, expect, jest, test } from '@jest/globals';
import { World } from 'rx-world';
import { autosave, indexedDbStorage, transaction } from 'rx-world/persist';
import { DONE, Health, Position, refusal, throwing } from '../../../helpers';
import {
  collectWarnings,
  Likes,
  pointsIn,
  pointsOf,
  registry,
  saveOf,
  start,
  states,
} from './fixture';

const warnings = collectWarnings();

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

const pass = (ms: number) => jest.advanceTimersByTimeAsync(ms);
const after = <T>(ms: number, value?: T) =>
  new Promise<T | undefined>((resolve) => setTimeout(resolve, ms, value));

describe('restoring', () => {
  test('a synchronous storage is restored at once, and that is no reason to save', async () => {
    const { world, saver, writes, log } = start(saveOf(7));
    expect([pointsOf(world), jest.getTimerCount()]).toEqual([[7], 0]);
    expect([await saver.ready, await saver.flush(), writes, log]).toEqual([
      'restored',
      true,
      [],
      ['saved'],
    ]);
  });

  test('nothing is written before a slow storage has answered', async () => {
    const set = jest.fn();
    const { world, saver, log } = start(undefined, {
      storage: { get: () => after(900, saveOf(7)), set },
    });
    world.spawn(Health);
    const flushed = saver.flush();
    await pass(2000);
    expect([pointsOf(world), await flushed, set.mock.calls, log]).toEqual([
      [7],
      true,
      [],
      ['loading', 'saved'],
    ]);
  });

  test('a change that a slow restore replaces gets a warning, and an unregistered one stays', async () => {
    const storage = { get: () => after(10, saveOf(7)), set: jest.fn() };
    const unregistered = start(undefined, { storage }).world.spawn(Position);
    await pass(10);
    expect([unregistered.isAlive, warnings]).toEqual([true, []]);
    start(undefined, { storage }).world.spawn(Health);
    await pass(10);
    expect(warnings).toMatchObject([
      { code: 'AUTOSAVE_CONFLICT', message: expect.stringContaining('while it was loading') },
    ]);
  });

  test('with nothing stored, the world stays as it is and is saved', async () => {
    const world = new World();
    world.spawn(Health({ hp: 3 }));
    const storage = new Map<string, string>();
    const saver = autosave(world, registry, { key: 'game', storage });
    await pass(500);
    expect([await saver.ready, pointsIn(storage.get('game')!)]).toEqual(['empty', [3]]);
  });

  test.each(['', saveOf(7).slice(0, -5)])(
    'the unreadable save %j is kept until overwrite is called',
    async (text) => {
      const { world, saver, writes, hit, log } = start(text);
      expect(saver.status).toMatchObject({ text, error: { code: 'INVALID_DATA' } });
      world.spawn(Health);
      expect([await saver.ready, await saver.flush(), jest.getTimerCount(), writes]).toEqual([
        'unreadable',
        false,
        0,
        [],
      ]);
      expect(await saver.overwrite()).toBe(true);
      hit(1);
      await pass(100);
      expect([writes, log]).toEqual([
        [[100], [1]],
        ['unreadable', 'saved', 'pending', 'saved'],
      ]);
    },
  );

  test('a storage that fails to answer is not written to, even at disposal', async () => {
    const [error, set] = [new Error('locked'), jest.fn()];
    const { world, saver } = start(undefined, {
      storage: { get: () => Promise.reject(error), set },
    });
    await saver.ready;
    world.spawn(Health);
    expect([await saver.dispose(), await saver.overwrite(), set.mock.calls]).toEqual([
      false,
      false,
      [],
    ]);
    expect(saver.status).toEqual({ state: 'unreadable', error });
  });
});

describe('saving', () => {
  test('a run of changes is saved once, when it has paused', async () => {
    const { writes, hit, log } = start(saveOf(7));
    for (const hp of [1, 2, 3]) {
      hit(hp);
      await pass(99);
    }
    expect(writes).toEqual([]);
    await pass(1);
    expect([writes, log, jest.getTimerCount()]).toEqual([[[3]], ['saved', 'pending', 'saved'], 0]);
  });

  test('a world that never pauses is saved after the longest wait', async () => {
    const { writes, hit } = start(saveOf(0), { maxWaitMs: 240 });
    for (let hp = 1; hp <= 10; hp++) {
      hit(hp);
      await pass(50);
    }
    expect(writes).toEqual([[5], [10]]);
  });

  test('unregistered types and failed transactions cause no save', () => {
    const { world, hit, log } = start(saveOf(7));
    world.spawn(Position).destroy();
    world.query(Health).single().add(Position).set(Position, { x: 1 });
    expect(() => transaction(world, () => [hit(1), throwing(new Error('no'))()])).toThrow('no');
    expect([log, jest.getTimerCount()]).toEqual([['saved'], 0]);
  });

  test('a resource causes a save, and so does the leaving of an entity that had only a link', async () => {
    const { world, writes } = start(saveOf(7));
    const fan = world.spawn(Likes(world.query(Health).single()));
    await pass(100);
    fan.destroy();
    await pass(100);
    world.resources.add(Health);
    await pass(100);
    expect(writes).toHaveLength(3);
  });

  test('a flush inside a transaction that fails is put right', async () => {
    const { world, saver, writes, hit } = start(saveOf(7));
    expect(() =>
      transaction(world, () => [hit(1), saver.flush(), throwing(new Error('no'))()]),
    ).toThrow('no');
    await pass(100);
    expect(writes).toEqual([[1], [7]]);
  });

  test('flush saves at once, unannounced writes too, and ends the wait', () => {
    const { world, saver, writes, hit } = start(saveOf(7));
    hit(1);
    world.query(Health).single().require(Health).hp = 2;
    void saver.flush();
    expect([writes, jest.getTimerCount()]).toEqual([[[2]], 0]);
  });

  test('slow writes never overlap, and of those that wait only the newest is made', async () => {
    const { saver, disk, writes, hit, log } = start(saveOf(7));
    disk.gate = () => after(1000);
    const flushes = [1, 2, 7].map((hp) => (hit(hp), saver.flush()));
    await pass(999);
    expect(writes).toEqual([[1]]);
    await pass(1001);
    expect([writes, await Promise.all(flushes)]).toEqual([
      [[1], [7]],
      [true, true, true],
    ]);
    expect(log).toEqual(['saved', 'pending', 'saving', 'saved']);
  });

  test('a rejected write is reported, and the next change tries again', async () => {
    const { saver, disk, hit, log } = start(saveOf(7));
    const error = new Error('offline');
    disk.gate = () => Promise.reject(error);
    hit(1);
    expect([await saver.flush(), saver.status]).toEqual([false, { state: 'failed', error }]);
    disk.gate = () => undefined;
    hit(2);
    await pass(100);
    expect(log).toEqual(['saved', 'pending', 'saving', 'failed', 'saved']);
  });

  test('a world that cannot be saved is reported, and the last save stays', async () => {
    const { saver, writes, hit } = start(saveOf(7));
    hit((() => 1) as never);
    await pass(100);
    expect([saver.status, writes]).toMatchObject([
      { state: 'failed', error: { code: 'UNSAVABLE' } },
      [],
    ]);
    expect(warnings.map(({ code }) => code)).toEqual(['AUTOSAVE_FAILED']);
  });

  test('a subscriber that flushes does not upset the order for the next', () => {
    const { saver, hit } = start(saveOf(7));
    saver.status$.subscribe(({ state }) => state === 'pending' && void saver.flush());
    const log = states(saver);
    hit(1);
    expect([log, jest.getTimerCount()]).toEqual([['saved', 'pending', 'saved'], 0]);
  });
});

describe('ending', () => {
  test('dispose saves the world as it is then, even behind a slow write', async () => {
    const { world, saver, disk, writes, hit, log } = start(saveOf(7));
    disk.gate = () => after(1000);
    hit(1);
    await pass(100);
    hit(2);
    const done = saver.dispose();
    world.dispose();
    await pass(2000);
    expect([await done, await saver.dispose(), writes, jest.getTimerCount()]).toEqual([
      true,
      true,
      [[1], [2]],
      0,
    ]);
    expect(log).toEqual(['saved', 'pending', 'saving', 'saved', DONE]);
  });

  test('a disposed world is never stored, whoever flushes', async () => {
    const { world, saver, writes, log } = start(saveOf(7));
    world.entityRemoved$([]).subscribe(() => void saver.flush());
    world.dispose();
    expect([await saver.dispose(), writes, log, jest.getTimerCount()]).toEqual([
      true,
      [],
      ['saved', DONE],
      0,
    ]);
  });

  test('disposing the world saves what is pending, as it was before', () => {
    const { world, writes, hit, log } = start(saveOf(7));
    hit(1);
    world.dispose();
    expect([writes, jest.getTimerCount()]).toEqual([[[1]], 0]);
    expect(log).toEqual(['saved', 'pending', 'saved', DONE]);
  });

  test('a save that arrives after disposal is not loaded', async () => {
    const { world, saver, log } = start(undefined, {
      storage: { get: () => after(10, saveOf(7)), set: jest.fn() },
    });
    void saver.dispose();
    await pass(10);
    expect([await saver.ready, world.size, log]).toEqual(['off', 0, ['loading', 'off', DONE]]);
  });
});

test('on a server, the storages of a browser do nothing and leave no timer', async () => {
  const { world, saver, log } = start(undefined, { storage: indexedDbStorage() });
  world.spawn(Health);
  expect([await saver.ready, await saver.flush(), log, jest.getTimerCount()]).toEqual([
    'off',
    false,
    ['off', DONE],
    0,
  ]);
});

test.each([
  undefined,
  {},
  { key: '' },
  { key: 'a', storage: {} },
  { key: 'a', storage: null },
  { key: 'a', debounceMs: -1 },
  { key: 'a', maxWaitMs: 2 ** 31 },
])('the options %j are refused', (options) => {
  expect(refusal(() => autosave(new World(), registry, options as never)).message).toMatch(
    /^Cannot start an autosave/,
  );
});

test('a misspelt option gets a warning that names it', () => {
  autosave(new World(), registry, { key: 'game', store: new Map() } as never);
  expect(warnings.map(({ code }) => code)).toEqual(['UNKNOWN_OPTION']);
  expect(warnings[0].message).toContain('"store"');
});
