import { afterEach, expect, jest, test } from '@jest/globals';
import { build } from 'esbuild';
import { component, createIndex, relation, World } from 'rx-world';
import { connectDevTools, type DevToolsOptions } from 'rx-world/inspector';
import { createRegistry, save, transaction } from 'rx-world/persist';
import { root } from '../helpers/run-command';
import { MockExtension } from './mock-extension';

const Health = component('Health', { hp: 10 });
const Sprite = component('Sprite', { frame: 0 });
const ChildOf = relation('ChildOf', { exclusive: true, cascade: 'sources' });
const registry = createRegistry({ Health, ChildOf });

function setUp(options?: DevToolsOptions) {
  const monitor = new MockExtension();
  Object.assign(globalThis, { __REDUX_DEVTOOLS_EXTENSION__: monitor });
  const world = new World();
  const hero = world.spawn(Health, Sprite);
  return { monitor, world, hero, connection: connectDevTools(world, registry, options) };
}

afterEach(() => {
  Reflect.deleteProperty(globalThis, '__REDUX_DEVTOOLS_EXTENSION__');
  jest.useRealTimers();
});

test('each outermost batch or frame is one action, named by its batch or its writes', () => {
  const { monitor, world, hero } = setUp({ name: 'Game' });
  world.batch(() => world.batch(() => hero.set(Health, { hp: 1 }), 'inner'), 'hit');
  hero.set(Sprite, { frame: 1 });
  expect(() =>
    transaction(world, () => {
      hero.destroy();
      throw new Error('no');
    }),
  ).toThrow('no');
  world.addSystem(() => void world.spawn(Health).set(Health, { hp: 2 }).destroy()).update(1);
  expect(monitor.history.actions).toEqual(['hit', 'spawn, change Health, destroy']);
  expect(JSON.parse(monitor.stateAt(1))).toMatchObject({
    entities: { [hero.id]: { Health: { hp: 1 } } },
  });
  expect(monitor.options).toMatchObject({ name: 'Game', maxAge: 50, features: { jump: true } });
});

test('jumps restore every state, keep objects and unregistered components, and do not echo', () => {
  const { monitor, world, hero } = setUp();
  const sprite = hero.get(Sprite);
  const saves = [save(world, registry)];
  const child = world.spawn(Health, ChildOf(hero));
  saves.push(save(world, registry));
  world.resources.add(Health({ hp: 3 }));
  saves.push(save(world, registry));
  hero.destroy();
  saves.push(save(world, registry));
  for (const index of [1, 3, 0, 2, 0, 1]) {
    monitor.jump(index);
    expect(save(world, registry)).toBe(saves[index]);
  }
  expect(child.target(ChildOf)).toBe(hero);
  expect(hero.get(Sprite)).toBe(sprite);
  expect(monitor.history.actions).toEqual(['spawn', 'add Health', 'destroy']);
  expect(monitor.errors).toEqual([]);
});

test('a jump works when a unique key has passed to another entity', () => {
  const { monitor, world, hero } = setUp();
  const byHp = createIndex(world, Health, ({ hp }) => hp, { unique: true });
  hero.destroy();
  const heir = world.spawn(Health);
  monitor.jump(0);
  expect([monitor.errors, world.size, heir.isAlive]).toEqual([[], 1, false]);
  expect(byHp.get(10)?.isAlive).toBe(true);
});

test('rollback returns to the last commit, and reset to the start', () => {
  const { monitor, hero } = setUp();
  hero.set(Health, { hp: 5 });
  monitor.dispatch('COMMIT');
  hero.set(Health, { hp: 1 });
  monitor.dispatch('ROLLBACK', {}, monitor.stateAt(0));
  expect([hero.require(Health).hp, monitor.history.actions]).toEqual([5, []]);
  monitor.dispatch('RESET');
  expect([hero.require(Health).hp, monitor.history.actions]).toEqual([10, []]);
});

test('an imported history can be travelled, and its ids are not taken for local ones', () => {
  const first = setUp();
  first.hero.set(Health, { hp: 4 });
  const { monitor, world, hero } = setUp();
  const text = JSON.stringify(first.monitor.history).replaceAll(
    `"${first.hero.id}"`,
    `"${hero.id}"`,
  );
  monitor.dispatch('IMPORT_STATE', { nextLiftedState: JSON.parse(text) as unknown });
  const imported = world.query(Health).single();
  expect([hero.isAlive, imported.require(Health).hp]).toEqual([false, 4]);
  monitor.jump(0);
  expect([imported.require(Health).hp, monitor.history.actions]).toEqual([10, ['change Health']]);
});

test('what happens while recording is paused arrives as one action afterwards', () => {
  const { monitor, world, hero } = setUp();
  monitor.dispatch('PAUSE_RECORDING', { status: true });
  hero.remove(Health);
  world.spawn();
  expect(monitor.history.actions).toEqual([]);
  monitor.dispatch('PAUSE_RECORDING', { status: false });
  expect(monitor.history.actions).toEqual(['remove Health, spawn']);
});

test.each(['COMMIT', 'RESET', 'ROLLBACK'])(
  '%s leaves a paused monitor showing as paused',
  (type) => {
    const { monitor, hero } = setUp();
    monitor.dispatch('PAUSE_RECORDING', { status: true });
    hero.set(Health, { hp: 1 });
    monitor.dispatch(type, {}, monitor.stateAt(0));
    expect(monitor.showsPaused).toBe(true);
    monitor.dispatch('PAUSE_RECORDING', { status: false });
    hero.remove(Health);
    expect(monitor.history.actions).toEqual(['remove Health']);
  },
);

test.each([
  { isPaused: true, denylist: undefined },
  { isPaused: false, denylist: /spawn/ },
])(
  'an import shows its history, and keeps the state of recording, with %p',
  ({ isPaused, denylist }) => {
    const first = setUp();
    first.hero.set(Health, { hp: 4 });
    const { monitor, hero } = setUp();
    monitor.denylist = denylist;
    monitor.dispatch('PAUSE_RECORDING', { status: isPaused });
    hero.remove(Health);
    const nextLiftedState = { ...first.monitor.history, isPaused: !isPaused };
    monitor.dispatch('IMPORT_STATE', { nextLiftedState });
    expect([monitor.showsPaused, monitor.errors]).toEqual([isPaused, []]);
    monitor.dispatch('PAUSE_RECORDING', { status: false });
    expect(monitor.history).toEqual(first.monitor.history);
  },
);

test('a busy world merges actions, and its last state always arrives', () => {
  jest.useFakeTimers();
  const { monitor, hero } = setUp({ entitiesPerSecond: 1000 });
  for (let hp = 100; hp <= 1000; hp++) hero.set(Health, { hp });
  expect(monitor.history.actions).toHaveLength(5);
  jest.runAllTimers();
  expect(monitor.stateAt(6)).toContain('"hp":1000');
});

test('bad messages change nothing, and bad states are reported to the monitor', () => {
  const { monitor, world, hero } = setUp();
  const before = save(world, registry);
  const good = monitor.stateAt(0);
  const bad = [
    undefined,
    '{',
    'null',
    '{}',
    good.replace('Health', 'X'),
    good.replace(':10', ':[]'),
  ];
  for (const state of bad) monitor.dispatch('JUMP_TO_STATE', {}, state);
  monitor.dispatch('IMPORT_STATE');
  for (const message of [null, 3, { type: 'DISPATCH' }, { type: 'ACTION' }]) monitor.post(message);
  expect(monitor.errors).toHaveLength(bad.length + 1);
  expect([save(world, registry), hero.isAlive]).toEqual([before, true]);
});

test('a value that cannot be saved is reported, and recording goes on', () => {
  const { monitor, hero } = setUp();
  hero.set(Health, { hp: Symbol() as never });
  hero.remove(Health);
  expect([monitor.errors.length, monitor.history.actions]).toEqual([1, ['remove Health']]);
});

test('disposing the world disconnects without a last action', () => {
  const { monitor, world, connection } = setUp();
  world.dispose();
  expect([connection.closed, monitor.listeners, monitor.history.actions]).toEqual([true, [], []]);
});

test('without the extension it does nothing, but still checks its arguments', () => {
  expect(connectDevTools(new World(), registry).closed).toBe(true);
  expect(() => connectDevTools(new World(), registry, { maxAge: 1 })).toThrow('maxAge');
});

test.each([
  ['mountInspector', false],
  ['connectDevTools', true],
])('whether importing %s bundles the saving code is %s', async (name, expected) => {
  const { outputFiles } = await build({
    stdin: { contents: `export { ${name} } from './src/inspector';`, resolveDir: root },
    bundle: true,
    write: false,
    format: 'esm',
    external: ['rxjs'],
  });
  expect(/src\/data\//.test(outputFiles[0].text)).toBe(expected);
});
