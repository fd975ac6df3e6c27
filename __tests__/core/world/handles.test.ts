import { afterEach, expect, test } from '@jest/globals';
import { createRequire } from 'node:module';
import {
  checkWrites,
  component,
  createIndex,
  createLoop,
  createView,
  defineActions,
  derive$,
  Disabled,
  DisposeBag,
  LifecycleSystem,
  not,
  packed,
  prefab,
  ReactiveSystem,
  relation,
  System,
  SystemGroup,
  systemTimings$,
  tag,
  unique,
  World,
  worldScheduler,
  type Definition,
} from 'rx-world';
import {
  createControls,
  createGamepad,
  createJoystick,
  createKeyboard,
  createPointer,
  createVirtualButtons,
} from 'rx-world/input';
import { connectDevTools, mountInspector } from 'rx-world/inspector';
import { autosave, createHistory, createRegistry, save } from 'rx-world/persist';
import { createReplica, patches$ } from 'rx-world/sync';
import { createInstances, mirrorScene, Transform } from 'rx-world/three';
import { NEVER, type Observable } from 'rxjs';
import { BoxGeometry, MeshBasicMaterial, Scene } from 'three';
import { reactive } from 'vue';

const { JSDOM } = createRequire(import.meta.url)('jsdom') as {
  JSDOM: new () => { window: Window };
};

let page: Document | undefined;
// Jest takes apart any value that is assigned to a global, and a document does not bear that.
Object.defineProperty(globalThis, 'document', { configurable: true, get: () => page });
afterEach(() => {
  page = undefined;
});

const Crate = component('Crate', { weight: 1 });
const ChildOf = relation('ChildOf');
const registry = createRegistry({ Crate });

interface Case {
  create(world: World): object;
  /** Uses the handle in a world that has one crate, and checks the outcome. */
  use(handle: object, world: World): unknown;
}

function handle<Handle extends object>(
  create: (world: World) => Handle,
  use: (handle: Handle, world: World) => unknown,
): Case {
  return { create, use };
}

function latest<T>(source$: Observable<T>, action: () => unknown = () => {}): T | undefined {
  let value: T | undefined;
  const subscription = source$.subscribe((next) => (value = next));
  action();
  subscription.unsubscribe();
  return value;
}

function expectOpen({ closed }: { closed: boolean }): void {
  expect(closed).toBe(false);
}

function expectSpawns(part: Definition, world: World): void {
  const entity = world.spawn(part as never);
  expect(world.query(part).has(entity)).toBe(true);
}

function expectRuns(system: System, world: World): void {
  world.addSystem(system).update();
  expect(system.world).toBe(world);
  expect(world.removeSystem(system).systems).toEqual([]);
}

class Counter extends ReactiveSystem {
  protected react(): void {}
}

const withDispose: Record<string, Case> = {
  world: handle(
    (world) => world,
    (world) => expect(world.size).toBe(1),
  ),
  bag: handle(
    () => new DisposeBag(),
    (bag) => expect(bag.signal.aborted).toBe(false),
  ),
  view: handle(
    (world) => createView(world.query(Crate)),
    (view) => expect([view.size, latest(view.size$)]).toEqual([1, 1]),
  ),
  index: handle(
    (world) => createIndex(world, Crate, ({ weight }) => weight),
    (index) => expect(index.get(1)).toHaveLength(1),
  ),
  'unique index': handle(
    (world) => createIndex(world, Crate, ({ weight }) => weight, { unique: true }),
    (index) => expect(index.upsert({ weight: 2 })).toBe(index.get(2)),
  ),
  'unique component': handle(
    (world) => unique(world, Crate),
    (only, world) => expect(latest(only.entity$)).toBe(world.query(Crate).first),
  ),
  loop: handle(
    (world) => createLoop(world, { clock: NEVER }),
    (loop) => expect(loop.start().status).toBe('running'),
  ),
  'check of writes': handle((world) => checkWrites(world), expectOpen),
  effect: handle((world) => world.query(Crate).effect(() => {}), expectOpen),
  'scheduled action': handle((world) => worldScheduler(world).schedule(() => {}, 10), expectOpen),
  reader: handle(
    (world) => world.query(Crate).reader(),
    (reader) => expect(reader.read().added).toHaveLength(1),
  ),
  history: handle(createHistory, (history, world) => {
    world.spawn(Crate);
    history.undo();
    expect(world.size).toBe(1);
  }),
  autosave: handle(
    (world) => autosave(world, registry, { key: 'game' }),
    async (saver) => {
      expect(await saver.ready).toBe('off');
      expect(latest(saver.status$)).toBeDefined();
    },
  ),
  replica: handle(
    (world) => createReplica(world, registry),
    (replica, world) => {
      const source = new World();
      source.spawn(Crate);
      replica.apply(latest(patches$(source, registry))!);
      expect(world.size).toBe(2);
    },
  ),
  keyboard: handle(
    (world) => createKeyboard(world),
    (keyboard) => expect(keyboard.pressed('KeyA')).toBe(false),
  ),
  pointer: handle(
    (world) => createPointer(world),
    (pointer) => expect(pointer.pressed('primary')).toBe(false),
  ),
  gamepad: handle(
    (world) => createGamepad(world),
    (gamepad) => expect(gamepad.pressed('south')).toBe(false),
  ),
  joystick: handle(
    (world) => createJoystick(world),
    (joystick) => expect(latest(joystick.state$)).toBeDefined(),
  ),
  'virtual buttons': handle(
    (world) => createVirtualButtons(world),
    (buttons) => expect(buttons.pressed('fire')).toBe(false),
  ),
  controls: handle(
    (world) =>
      createControls(world, [createKeyboard(world)], { actions: { fire: ['keyboard:Space'] } }),
    (controls) => expect(controls.pressed('fire')).toBe(false),
  ),
  instances: handle(
    (world) =>
      createInstances(world, [Transform], {
        geometry: new BoxGeometry(),
        material: new MeshBasicMaterial(),
      }),
    (instances, world) => {
      world.spawn(Transform);
      world.update();
      expect(instances.mesh.count).toBe(1);
    },
  ),
  'scene mirror': handle((world) => mirrorScene(world, new Scene()), expectOpen),
  inspector: handle(
    (world) => {
      page = new JSDOM().window.document;
      return mountInspector(world);
    },
    (inspector) => {
      inspector.open();
      expect(inspector.isOpen).toBe(true);
    },
  ),
  'DevTools connection': handle(
    (world) => connectDevTools(world, registry),
    (connection) => {
      connection.unsubscribe();
      expect(connection.closed).toBe(true);
    },
  ),
};

const withoutDispose: Record<string, Case> = {
  entity: handle(
    (world) => world.spawn(Crate),
    (entity) => expect(entity.has(Crate)).toBe(true),
  ),
  query: handle(
    (world) => world.query(Crate),
    (query) => expect(query.size).toBe(1),
  ),
  record: handle(() => component('Lid', { isOpen: true }), expectSpawns),
  'packed component': handle(() => packed('Speed', { x: 'f32' }), expectSpawns),
  tag: handle(() => tag('Heavy'), expectSpawns),
  'component with fields': handle(
    () => Crate({ weight: 2 }),
    (entry, world) => expect(world.spawn(entry).require(Crate).weight).toBe(2),
  ),
  pair: handle((world) => ChildOf(world.spawn()), expectSpawns),
  modifier: handle(
    () => not(Disabled),
    (term, world) => expect(world.query(Crate, term).size).toBe(1),
  ),
  prefab: handle(
    () => prefab(Crate),
    (recipe, world) => expect(prefab(recipe).spawn(world).has(Crate)).toBe(true),
  ),
  system: handle(() => new System(), expectRuns),
  group: handle(
    () => new SystemGroup(),
    (group, world) =>
      expectRuns(
        group.add(() => {}),
        world,
      ),
  ),
  'reactive system': handle(() => new Counter({ terms: [Crate] }), expectRuns),
  'lifecycle system': handle(() => new LifecycleSystem(), expectRuns),
  'list of systems': handle(
    (world) => world.addSystem(() => {}).systems,
    ([info]) => expect(info.enabled).toBe(true),
  ),
  scheduler: handle(worldScheduler, (scheduler, world) => {
    const action = scheduler.schedule(() => world.spawn(), 10);
    world.update(1);
    expect([world.size, action.closed]).toEqual([2, true]);
  }),
  timings: handle(systemTimings$, (timings$, world) =>
    expect(latest(timings$, () => world.addSystem(() => {}).update())?.size).toBe(1),
  ),
  'derived value': handle(
    (world) => derive$(world, (read) => read(world.query(Crate)).length),
    (count$, world) => expect(latest(derive$(world, (read) => read(count$)))).toBe(1),
  ),
  actions: handle(
    defineActions((world) => ({ addCrate: () => world.spawn(Crate) })),
    (actions) => expect(actions.addCrate().isAlive).toBe(true),
  ),
  registry: handle(
    () => registry,
    (types, world) => expect(save(world, types)).toEqual(save(world, registry)),
  ),
};

function createWorld(): World {
  const world = new World();
  world.spawn(Crate);
  return world;
}

test.each(Object.entries({ ...withDispose, ...withoutDispose }))(
  "the %s works when read from Vue's reactive state",
  async (_name, example) => {
    using world = createWorld();
    await example.use(reactive({ held: example.create(world) }).held, world);
  },
);

test.each(Object.entries(withDispose))('the %s works with using', async (_name, example) => {
  using world = createWorld();
  using held = reactive({ held: example.create(world) }).held as Disposable;
  await example.use(held, world);
});

test('using ends a handle at the end of its block', () => {
  const log: string[] = [];
  const noteEnd = (name: string) => ({ complete: () => log.push(name) });
  {
    using world = createWorld();
    world.frame$.subscribe(noteEnd('world'));
    using view = createView(world.query(Crate));
    view.size$.subscribe(noteEnd('view'));
    using index = createIndex(world, Crate, ({ weight }) => weight);
    index.get$(1).subscribe(noteEnd('index'));
    using only = unique(world, Crate);
    only.entity$.subscribe(noteEnd('unique'));
    using check = checkWrites(world);
    check.add(() => log.push('check'));
    using loop = createLoop(world, { clock: NEVER }).start();
    loop.state$.subscribe(({ status }) => log.push(status));
  }
  expect(log).toEqual(['running', 'stopped', 'check', 'unique', 'index', 'view', 'world']);
});

test("a world takes Vue's proxy of a system for the system", () => {
  const system = new System();
  const world = new World().addSystem(system);
  const proxy = reactive({ system }).system as System;
  expect([proxy === system, proxy.world === world, proxy.bag === system.bag]).toEqual([
    false,
    true,
    true,
  ]);
  expect(() => new World().addSystem(proxy)).toThrow('it is in a world already');
  expect(world.removeSystem(proxy).systems).toEqual([]);
});
