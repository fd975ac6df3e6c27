import { expect, test } from '@jest/globals';
import { World } from 'rx-world';
import { survivors } from '../../helpers/gc';
import { Body, rows, Speed } from './fixtures';

function arraysOf(world: World): WeakRef<object>[] {
  const refs: WeakRef<object>[] = [];
  world.query(Body).eachChunk((_chunk, { x }) => refs.push(new WeakRef(x)));
  expect(refs.length).toBeGreaterThan(0);
  return refs;
}

test('a world lets go of destroyed entities, and of views that were removed or replaced', async () => {
  const world = new World();
  const refs = Array.from({ length: 60 }, (_, i) => {
    const entity = world.spawn(Body, Speed);
    const body = entity.require(Body);
    rows(world.query(Body));
    world.query(Body).columns();
    if (i % 3 === 0) entity.destroy();
    else if (i % 3 === 1) entity.remove(Body);
    else entity.add(Body);
    return (i % 3 === 0 ? [entity, body] : [body]).map((target) => new WeakRef(target));
  });
  expect(await survivors(refs.flat())).toBe(0);
  expect(world.size).toBe(40);
});

test('arrays that were outgrown are let go, though a view of them is held', async () => {
  const world = new World();
  const body = world.spawn(Body({ x: 1 })).require(Body);
  const refs = arraysOf(world);
  for (let i = 0; i < 100; i++) world.spawn(Body);
  expect(await survivors(refs)).toBe(0);
  expect([body.x, world.size]).toEqual([1, 101]);
});

test('an entity that left, its view and its definition hold neither the world nor its arrays', async () => {
  const scene = () => {
    const world = new World();
    const entity = world.spawn(Body({ x: 1 }));
    const body = entity.require(Body);
    const refs = [new WeakRef(world), ...arraysOf(world)];
    entity.destroy();
    return { entity, body, refs };
  };
  const { entity, body, refs } = scene();
  expect(await survivors(refs)).toBe(0);
  expect([body.x, entity.require(Body) === body]).toEqual([1, true]);
});
