import { describe, expect, test } from '@jest/globals';
import {
  createIndex,
  createView,
  component,
  defineActions,
  derive$,
  DisposeBag,
  Entity,
  LifecycleSystem,
  packed,
  ReactiveSystem,
  World,
  worldScheduler,
  type SystemLike,
} from 'rx-world';
import { config, firstValueFrom } from 'rxjs';
import { refusal, warningsDuring } from '../../helpers';

const Crate = component('Crate', { weight: 1 });
const failure = new Error('too late');
/** Typed to fit any callback, as an async function does in JavaScript. */
const rejecting = (() => Promise.reject(failure)) as () => never;
const nextTask = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

/** Runs `action` on a world with one crate, and says where its errors and warnings went. */
async function outcomeOf(action: (world: World) => unknown, hasHandler = true) {
  const handled: unknown[] = [];
  const reported: unknown[] = [];
  const world = new World(hasHandler ? { onSystemError: (error) => handled.push(error) } : {});
  world.spawn(Crate);
  config.onUnhandledError = (error) => reported.push(error);
  const warnings = await warningsDuring(async () => {
    await action(world);
    await nextTask();
    await nextTask();
  }).finally(() => (config.onUnhandledError = null));
  return { handled, reported, warnings: warnings.map(({ code }) => code) };
}

type Cases = Record<string, (world: World) => unknown>;

const runActor = (world: World, method: string): Entity => {
  const actor = Object.assign(new Entity(), { [method]: rejecting });
  world.addEntity(actor).addSystem(new LifecycleSystem()).update();
  return actor;
};

class Loader extends ReactiveSystem {
  constructor() {
    super({ terms: [Crate] });
  }

  protected react(): void {}
}

describe.each(
  Object.entries({
    'a function system': (world) => world.addSystem(rejecting).update(),
    update: (world) => world.addSystem({ update: rejecting }).update(),
    addedToWorld: (world) => world.addSystem({ update() {}, addedToWorld: rejecting }),
    initialize: (world) => world.addSystem({ update() {}, initialize: rejecting }),
    react: (world) =>
      world.addSystem(Object.assign(new Loader(), { react: rejecting }) as SystemLike).update(),
    onStart: (world) => runActor(world, 'onStart'),
    onUpdate: (world) => runActor(world, 'onUpdate'),
    onLateUpdate: (world) => runActor(world, 'onLateUpdate'),
  } satisfies Cases),
)('a rejection from %s', (_name, action) => {
  test('goes to onSystemError', async () => {
    expect(await outcomeOf(action)).toEqual({ handled: [failure], reported: [], warnings: [] });
  });

  test('is reported when there is no onSystemError', async () => {
    expect(await outcomeOf(action, false)).toEqual({
      handled: [],
      reported: [failure],
      warnings: [],
    });
  });
});

test('onSystemError is told which system rejected', async () => {
  const culprits: SystemLike[] = [];
  new World({ onSystemError: (_error, system) => culprits.push(system) })
    .addSystem(rejecting)
    .update();
  await nextTask();
  expect(culprits).toEqual([rejecting]);
});

test.each(
  Object.entries({
    removedFromWorld: (world) =>
      world.addSystem({ update() {}, removedFromWorld: rejecting }).dispose(),
    onSystemError: () => new World({ onSystemError: rejecting }).addSystem(rejecting).update(),
    onDestroy: (world) => runActor(world, 'onDestroy').destroy(),
    'an effect': (world) => world.query(Crate).effect(rejecting),
    'a cleanup': (world) =>
      world
        .query(Crate)
        .effect(() => rejecting)
        .unsubscribe(),
    'an item in a bag': () => {
      const bag = new DisposeBag();
      bag.add({ dispose: rejecting });
      bag.dispose();
    },
    onAttach: (world) =>
      world.spawn(
        new (class {
          onAttach(): void {
            return rejecting();
          }
        })(),
      ),
    onDetach: (world) =>
      world
        .spawn(
          new (class {
            onDetach(): void {
              return rejecting();
            }
          })(),
        )
        .destroy(),
    'scheduled work': (world) => {
      worldScheduler(world).schedule(rejecting, 1);
      world.update(1);
    },
    'a refused batch': (world) => refusal(() => world.batch(rejecting)),
  } satisfies Cases),
)('a rejection from %s is reported', async (_name, action) => {
  expect(await outcomeOf(action)).toEqual({ handled: [], reported: [failure], warnings: [] });
});

test.each(
  Object.entries({
    where: (world) => createView(world.query(Crate), { where: rejecting }),
    sortBy: (world) => createView(world.query(Crate), { sortBy: rejecting }),
    'a sort key': (world) => createView(world.query(Crate), { sortBy: { key: rejecting } }),
    compare: (world) => {
      world.spawn(Crate);
      createView(world.query(Crate), { sortBy: { key: ({ id }) => id, compare: rejecting } });
    },
    groupBy: (world) => createView(world.query(Crate), { groupBy: rejecting }),
    'an index key': (world) => createIndex(world, Crate, rejecting),
    equals: (world) => {
      derive$(world, (read) => read(world.query(Crate)), { equals: rejecting }).subscribe();
      world.spawn(Crate);
    },
    eachChunk: (world) => {
      const Speed = packed('Speed', { x: 'f32' });
      world.spawn(Speed);
      world.query(Speed).eachChunk(rejecting);
    },
  } satisfies Cases),
)('a promise from %s gets a warning, and its rejection is reported', async (_name, action) => {
  expect(await outcomeOf(action)).toEqual({
    handled: [],
    reported: [failure],
    warnings: ['ASYNC_CALLBACK'],
  });
});

test.each(
  Object.entries({
    runIf: (world) => world.addSystem(() => {}, { runIf: rejecting }).update(),
    filter: (world) =>
      world.addSystem(Object.assign(new Loader(), { filter: rejecting }) as SystemLike).update(),
  } satisfies Cases),
)(
  'a promise from %s gets a warning, and its rejection goes to onSystemError',
  async (_name, action) => {
    expect(await outcomeOf(action)).toEqual({
      handled: [failure],
      reported: [],
      warnings: ['ASYNC_CALLBACK'],
    });
  },
);

test('the rejection of an action reaches its caller alone', async () => {
  const actionsOf = defineActions(() => ({ load: rejecting }));
  const outcome = await outcomeOf((world) => expect(actionsOf(world).load()).rejects.toBe(failure));
  expect(outcome).toEqual({ handled: [], reported: [], warnings: [] });
});

test('a promise from derive$ gets a warning, and its rejection reaches the subscriber alone', async () => {
  const outcome = await outcomeOf((world) =>
    expect(firstValueFrom(derive$(world, rejecting))).rejects.toBe(failure),
  );
  expect(outcome).toEqual({ handled: [], reported: [], warnings: ['ASYNC_CALLBACK'] });
});

describe('the cleanup of an async effect', () => {
  function setUp() {
    const log: string[] = [];
    const world = new World();
    const crate = world.spawn(Crate);
    const start = (() => Promise.resolve(() => log.push('cleanup'))) as () => never;
    return { log, crate, effect: world.query(Crate).effect(start) };
  }

  test('runs once, when the entity leaves', async () => {
    const { log, crate, effect } = setUp();
    await nextTask();
    expect(log).toEqual([]);
    crate.destroy();
    expect(log).toEqual(['cleanup']);
    effect.unsubscribe();
    expect(log).toEqual(['cleanup']);
  });

  test('runs as soon as it arrives, if the entity has left by then', async () => {
    const { log, crate } = setUp();
    crate.destroy();
    await nextTask();
    expect(log).toEqual(['cleanup']);
  });
});
