import { expect, it } from '@jest/globals';
import { component, Disabled, not, packed, tag } from 'rx-world';
import { createInstances, entityOf, Transform, type InstancesOptions } from 'rx-world/three';
import { BoxGeometry, MeshBasicMaterial, Raycaster, Vector3, type InstancedMesh } from 'three';
import { refusal } from '../../helpers';
import { advance, scene, world } from './fixtures';

const Bee = component('Bee', { red: 0 });
const Speed = packed('Speed', { x: 'f32' });
const Asleep = tag('Asleep');
const look = (): InstancesOptions => ({
  geometry: new BoxGeometry(),
  material: new MeshBasicMaterial(),
});
const rows = (mesh: InstancedMesh) => Array.from({ length: mesh.count }, (_, row) => row);
const xs = (mesh: InstancedMesh) =>
  rows(mesh).map((row) => mesh.instanceMatrix.array[row * 16 + 12]);

it('draws the members of its query, whatever kinds of term that has', () => {
  const { mesh } = createInstances(world, [Speed, Bee, Transform, not(Asleep)], look());
  world.spawn(Transform({ x: 1 }), Bee, Speed({ x: 9 }));
  world.spawn(Transform({ x: 2 }), Bee, Speed, Asleep);
  world.spawn(Transform({ x: 3 }), Bee, Speed, Disabled);
  world.spawn(Transform({ x: 4 }), Speed);
  world.spawn(Bee, Speed);
  advance(0);
  expect(xs(mesh)).toEqual([1]);
});

it('each row has its entity’s place and colour through churn, growth and emptiness', () => {
  const { mesh } = createInstances(world, [Bee], {
    ...look(),
    color: (entity, color) => void (color.r = entity.require(Bee).red),
  });
  const bees = world.query(Bee);
  let next = 0;
  for (const births of [0, 3, 20, 0, 500, 7, 4000, 0]) {
    bees.entities.forEach((bee, index) => index % 3 === 0 && bee.destroy());
    for (let i = 0; i < births; i++) world.spawn(Transform({ x: ++next }), Bee({ red: next }));
    advance(1.5);
    const drawn = rows(mesh).map((row) => entityOf(mesh, row)!);
    expect(drawn.map(({ id }) => id).sort()).toEqual(bees.entities.map(({ id }) => id).sort());
    expect(xs(mesh)).toEqual(drawn.map((bee) => bee.require(Transform).x));
    expect(rows(mesh).map((row) => mesh.instanceColor!.getX(row))).toEqual(xs(mesh));
  }
  world.removeAllEntities();
  advance(0);
  expect([mesh.count, entityOf(mesh, 0)]).toEqual([0, undefined]);
});

it.each([
  [true, 2],
  [false, 8],
])('with interpolate %s, a step of 8 is drawn at %d', (interpolate, x) => {
  const { mesh } = createInstances(world, [], { ...look(), interpolate });
  const bee = world.spawn(Transform);
  world.addSystem(() => void (bee.require(Transform).x += 8), { phase: 'fixed' });
  advance(1.25);
  expect(xs(mesh)).toEqual([x]);
});

it('a ray finds an instance that has moved beyond the old bounds', () => {
  const { mesh } = createInstances(world, [], look());
  const bee = world.spawn(Transform);
  for (const x of [0, 50]) {
    bee.set(Transform, { x });
    advance(0);
    const [hit] = new Raycaster(new Vector3(x, 0, 5), new Vector3(0, 0, -1)).intersectObject(mesh);
    expect(entityOf(hit.object, hit.instanceId)).toBe(bee);
  }
});

it('dispose takes out that mesh and stops it, and no other', () => {
  const [a, b] = [createInstances(world, [], look()), createInstances(world, [], look())];
  scene.add(a.mesh, b.mesh);
  a.dispose();
  world.spawn(Transform);
  advance(1);
  expect([a.mesh.count, b.mesh.count, a.mesh.parent, scene.children.length]).toEqual([
    0,
    1,
    null,
    1,
  ]);
});

it('bad input is refused', () => {
  for (const attempt of [
    () => createInstances(world, Bee as never, look()),
    () => createInstances(world, [], {} as never),
    () => createInstances(world, [], { ...look(), color: 'red' as never }),
  ])
    expect(refusal(attempt).message).toMatch(/^Cannot create instances/);
});
