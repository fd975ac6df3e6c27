import assert from 'node:assert/strict';
import { faster } from '../harness/targets.js';
import { compile } from '../support/code.js';
import { times } from '../support/data.js';

const COUNT = 10_000;

/** The fields of six component types. The first is timed, and the others have a tenth as many entities. */
const FIELDS = ['xy', 'ab', 'cd', 'ef', 'gh', 'jk'];

// A scene is `{ entities, frame(), read(entity) }`. Its frame moves every entity by 0.5 on both
// axes, and then each of `listeners` is called once with the entities that moved.

const RX_WORLD_SYSTEMS = {
  update: (x, y) => `(query) => () =>
    query.update((entity, point) => { point.${x} += 0.5; point.${y} += 0.5; })`,
  updateChunks: (x, y) => `(query) => () =>
    query.updateChunks(({ start, end }, { ${x}: xs, ${y}: ys }) => {
      for (let i = start; i < end; i++) { xs[i] += 0.5; ys[i] += 0.5; }
    })`,
  set: (x, y) => `(query, Point) => () =>
    query.each((entity, point) => {
      entity.set(Point, { ${x}: point.${x} + 0.5, ${y}: point.${y} + 0.5 });
    })`,
};

function rxWorldScene({ World, component, packed }, { write, hear, count, x, y, listeners }) {
  const Point =
    write === 'updateChunks'
      ? packed('Point', { [x]: 'f64', [y]: 'f64' })
      : component('Point', { [x]: 0.5, [y]: 0.5 });
  const world = new World();
  const query = world.query(Point);
  const entities = times(count, (i) => world.spawn(Point({ [x]: i + 0.5, [y]: 0.5 })));
  world.addSystem(compile(RX_WORLD_SYSTEMS[write](x, y))(query, Point));
  for (const listener of listeners) {
    if (hear === 'reader') {
      const reader = query.reader();
      reader.read();
      world.addSystem(() => listener(reader.read().changed));
    } else {
      query.changes$.subscribe(({ changed }) => listener(changed));
    }
  }
  return { entities, frame: () => world.update(1 / 60), read: (entity) => entity.get(Point) };
}

const KOOTA_SYSTEMS = {
  updateEach: (x, y) => `(world, query) => {
    const move = ([point]) => { point.${x} += 0.5; point.${y} += 0.5; };
    return () => world.query(query).updateEach(move, { changeDetection: 'always' });
  }`,
  // Nothing is compared here: the loop itself says which entities changed.
  useStores: (x, y) => `(world, query, Point) => () =>
    world.query(query).useStores(([{ ${x}: xs, ${y}: ys }], entities) => {
      for (let i = 0; i < entities.length; i++) {
        const id = entities[i].id();
        xs[id] += 0.5;
        ys[id] += 0.5;
        entities[i].changed(Point);
      }
    })`,
  set: (x, y) => `(world, query, Point) => () => {
    for (const entity of world.query(query)) {
      const point = entity.get(Point);
      entity.set(Point, { ${x}: point.${x} + 0.5, ${y}: point.${y} + 0.5 });
    }
  }`,
};

/** Every write in koota pays for every `Changed` modifier, so the six types share theirs. */
const changedModifiers = [];

function kootaScene(koota, { write, hear, count, x, y, listeners }) {
  const Point = koota.trait({ [x]: 0.5, [y]: 0.5 });
  const world = koota.createWorld();
  const entities = times(count, (i) => world.spawn(Point({ [x]: i + 0.5, [y]: 0.5 })));
  const move = compile(KOOTA_SYSTEMS[write](x, y))(world, koota.createQuery(Point), Point);

  const pollChanged = (listener, index) => {
    changedModifiers[index] ??= koota.createChanged();
    const changed = koota.createQuery(changedModifiers[index](Point));
    world.query(changed);
    return () => listener(world.query(changed));
  };
  // A list is enough, because no entity is written twice in a frame.
  const collectEvents = (listener) => {
    const moved = [];
    let length = 0;
    world.onChange(Point, (entity) => {
      moved[length++] = entity;
    });
    return () => {
      moved.length = length;
      length = 0;
      listener(moved);
    };
  };
  const deliveries = listeners.map(hear === 'Changed' ? pollChanged : collectEvents);
  return {
    entities,
    frame() {
      move();
      for (const deliver of deliveries) deliver();
    },
    read: (entity) => entity.get(Point),
  };
}

function createListener() {
  const heard = { total: 0, last: [] };
  const listener = (entities) => {
    heard.total += entities.length;
    heard.last = entities;
  };
  return { heard, listener };
}

const variant =
  (createScene, { write, hear, listenerCount = 1 }) =>
  (library, { smoke }) => {
    const timedCount = smoke ? 50 : COUNT;
    const scenes = FIELDS.map(([x, y], index) => {
      const count = index === 0 ? timedCount : timedCount / 10;
      const audience = times(listenerCount, createListener);
      const listeners = audience.map(({ listener }) => listener);
      return { audience, ...createScene(library, { write, hear, count, x, y, listeners }) };
    });
    // A library's shared code is faster while it has met only one type, which is so in no game.
    const earlierFrames = 5;
    for (let i = 0; i < earlierFrames; i++) for (const scene of scenes) scene.frame();

    const { audience, entities, frame, read } = scenes[0];
    return {
      step: frame,
      check(steps) {
        const frames = earlierFrames + steps;
        for (const { heard } of audience) {
          assert.equal(heard.total, frames * timedCount);
          const moved = new Set(heard.last);
          assert.ok(entities.every((entity) => moved.has(entity)));
        }
        entities.forEach((entity, i) => {
          const { x, y } = read(entity);
          assert.ok(x === i + 0.5 + frames / 2 && y === 0.5 + frames / 2);
        });
      },
    };
  };

const rxWorld = (plan) => variant(rxWorldScene, plan);
const koota = (plan) => variant(kootaScene, plan);

/** koota's two ways to hear of a change: a `Changed` query, and an `onChange` listener. */
const kootaVariants = (plan) => ({
  'koota:Changed': koota({ ...plan, hear: 'Changed' }),
  'koota:onChange': koota({ ...plan, hear: 'onChange' }),
});
const KOOTA = Object.keys(kootaVariants());

// A target is set against a `Changed` query, which like `changes$` names each entity once however
// often it was written. The ratio to koota's fastest way is reported beside it.
const updateTargets = (subject, atLeast) => [
  faster({ cases: ['heard_update'], subject, peers: ['koota:Changed'], atLeast }),
  faster({ cases: ['heard_update'], subject, peers: [...KOOTA, 'koota:useStores'] }),
];

export const heardUpdate = {
  name: 'heard_update',
  work: 'a loop moves 10,000 entities, and one listener gets the list of those that moved',
  unit: 'µs',
  stretch: 2,
  variants: {
    'rx-world:update': rxWorld({ write: 'update', hear: 'changes$' }),
    'rx-world:reader': rxWorld({ write: 'update', hear: 'reader' }),
    'rx-world:updateChunks': rxWorld({ write: 'updateChunks', hear: 'changes$' }),
    ...kootaVariants({ write: 'updateEach' }),
    'koota:useStores': koota({ write: 'useStores', hear: 'onChange' }),
  },
  targets: [
    ...updateTargets('rx-world:update', 3),
    ...updateTargets('rx-world:reader', 3),
    ...updateTargets('rx-world:updateChunks', 20),
  ],
};

export const heardSet = {
  name: 'heard_set',
  work: 'heard_update with a call of `set` for each entity',
  unit: 'µs',
  stretch: 2,
  variants: {
    'rx-world': rxWorld({ write: 'set', hear: 'changes$' }),
    ...kootaVariants({ write: 'set' }),
  },
  targets: [
    faster({ cases: ['heard_set'], peers: ['koota:Changed'], atLeast: 1.5 }),
    faster({ cases: ['heard_set'], peers: KOOTA }),
  ],
};

const tenAgainstOne = (subject) => ({
  label: `${subject}, cost of ten listeners against one`,
  unit: '×',
  atMost: 2,
  value: (get) => get('heard_by_ten', subject) / get('heard_update', subject),
});

export const heardListeners = {
  name: 'heard_by_ten',
  work: 'heard_update with ten listeners',
  unit: 'µs',
  stretch: 2,
  variants: {
    'rx-world:update': rxWorld({ write: 'update', hear: 'changes$', listenerCount: 10 }),
    'rx-world:reader': rxWorld({ write: 'update', hear: 'reader', listenerCount: 10 }),
    ...kootaVariants({ write: 'updateEach', listenerCount: 10 }),
  },
  targets: [
    tenAgainstOne('rx-world:update'),
    tenAgainstOne('rx-world:reader'),
    faster({ cases: ['heard_by_ten'], subject: 'rx-world:update', peers: KOOTA }),
  ],
};
