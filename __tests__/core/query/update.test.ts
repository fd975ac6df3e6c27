import { expect, test } from '@jest/globals';
import { component, derive$, packed, World, type Entity } from 'rx-world';
import { record, warningsOf } from '../../helpers';

const Spark = component('Spark', { heat: 9 });

type Callback = (entity: Entity, spark: { heat: number }, world: World) => void;

test.each<[string, Callback]>([
  [
    'written, then destroyed',
    (entity, spark) => {
      spark.heat = 1;
      entity.destroy();
    },
  ],
  [
    'destroyed, then written',
    (entity, spark) => {
      entity.destroy();
      spark.heat = 1;
    },
  ],
  [
    'written, destroyed and added again',
    (entity, spark, world) => {
      spark.heat = 1;
      entity.destroy();
      world.addEntity(entity);
    },
  ],
])('a pooled entity that is %s inside update comes back as changed', (_, callback) => {
  const world = new World();
  const spark = world.spawn(Spark);
  const sparks = world.query(Spark);
  const reader = sparks.reader();
  reader.read();
  const heats = record(derive$(world, (read) => read(spark, Spark).heat));
  const counts = record(sparks.changes$, ({ changed }) => changed.length);
  world.addSystem(() => {
    sparks.update((entity, value) => callback(entity, value, world));
    world.addEntity(spark);
  });
  world.update(0);
  expect(heats).toEqual([9, 1]);
  expect(counts).toEqual([0, 1]);
  expect(reader.read()).toEqual({ added: [], removed: [], changed: [spark] });
});

test('a patch that is returned to update changes nothing and gets a warning', () => {
  const world = new World();
  const spark = world.spawn(Spark);
  const warnings = warningsOf(() =>
    world.query(Spark).update((_entity, { heat }) => ({ heat: heat - 1 })),
  );
  expect(warnings).toEqual([
    { code: 'SUSPECT_ARGUMENT', message: expect.stringContaining('returned { heat }') },
  ]);
  expect(spark.require(Spark).heat).toBe(9);
});

test('the by-product of an expression that is returned to update gets no warning', () => {
  const Body = component('Body', { x: 0, at: { x: 0 } });
  const world = new World();
  world.spawn(Body);
  const bodies = world.query(Body);
  const warnings = warningsOf(() => {
    bodies.update((_entity, body) => (body.at = { x: 4 }));
    bodies.update((_entity, body) => Object.assign(body.at, { x: 5 }));
    bodies.update((_entity, body) => Object.assign(body, { x: 1 }));
    bodies.update((entity) => entity.set(Body, { x: 2 }));
    bodies.update((_entity, body) => body.x++);
  });
  expect(warnings).toEqual([]);
});

test.each(['each', 'update', 'eachChunk'] as const)(
  'an async callback of %s runs, and gets one warning',
  (method) => {
    const Mass = packed('Mass', { kg: 'f32' });
    const world = new World();
    world.spawn(Mass);
    let calls = 0;
    const callback: () => unknown = async () => {
      calls++;
      await Promise.resolve();
    };
    const warnings = warningsOf(() => {
      world.query(Mass)[method](callback);
      world.query(Mass)[method](callback);
    });
    expect(calls).toBe(2);
    expect(warnings).toEqual([
      { code: 'ASYNC_CALLBACK', message: expect.stringContaining(`${method} `) },
    ]);
  },
);
