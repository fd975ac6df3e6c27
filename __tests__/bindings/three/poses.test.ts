import { expect, it } from '@jest/globals';
import { mirrorScene, Transform } from 'rx-world/three';
import { advance, named, objectOf, scene, world } from './fixtures';

const spawn = (x = 0) => world.spawn(named(''), Transform({ x }));
const moveInFixedSteps = () =>
  world.addSystem(() => world.query(Transform).each((_, t) => void (t.x += 8)), { phase: 'fixed' });

it('a transform is copied in the render phase, and an object without one is left alone', () => {
  mirrorScene(world, scene);
  const pose = { x: 1, y: 2, z: 3, qx: 0.5, qy: -0.5, qz: 0.5, qw: 0.5, sx: 4, sy: 5, sz: 6 };
  const object = objectOf(world.spawn(named(''), Transform(pose)));
  const free = objectOf(world.spawn(named(''))).translateX(7);
  const seen: number[] = [];
  for (const phase of ['late', 'render'] as const)
    world.addSystem(() => void seen.push(object.position.x), { phase });
  advance(0);
  expect([...seen, free.position.x]).toEqual([0, 1, 7]);
  expect([...object.position, ...object.quaternion, ...object.scale]).toEqual(Object.values(pose));
});

it.each([
  [true, [0, 0, 2, 6, 28]],
  [false, [0, 8, 8, 8, 32]],
])('with interpolate %s, frames of none, one or three steps draw %j', (interpolate, xs) => {
  moveInFixedSteps();
  mirrorScene(world, scene, { interpolate });
  const { position } = objectOf(spawn());
  expect([0.5, 0.5, 0.25, 0.5, 2.75].map((steps) => (advance(steps), position.x))).toEqual(xs);
});

it('rotation and scale are interpolated too', () => {
  mirrorScene(world, scene);
  const entity = spawn();
  const turned = { qz: Math.SQRT1_2, qw: Math.SQRT1_2, sx: 5 };
  world.addSystem(() => void entity.set(Transform, turned), { phase: 'fixed' });
  advance(1.25);
  expect(objectOf(entity).rotation.z).toBeCloseTo(Math.PI / 8);
  expect(objectOf(entity).scale.x).toBe(2);
});

it('a move outside the fixed phase is drawn at once', () => {
  mirrorScene(world, scene);
  moveInFixedSteps();
  const entity = spawn();
  advance(1.25);
  entity.set(Transform, { x: 100 });
  expect([0.25, 1].map((steps) => (advance(steps), objectOf(entity).position.x))).toEqual([
    100, 104,
  ]);
});

it('each entity keeps its own past as others come and go', () => {
  mirrorScene(world, scene);
  moveInFixedSteps();
  const [a, b, c] = [spawn(0), spawn(100), spawn(200)];
  advance(1.25);
  a.destroy();
  const d = spawn(300);
  advance(0.25);
  expect([b, c, d].map((entity) => objectOf(entity).position.x)).toEqual([104, 204, 300]);
});
