import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { Disabled, relation, World, type Entity } from 'rx-world';
import {
  createInstances,
  entityOf,
  findEntity,
  mirrorScene,
  SceneObject,
  Transform,
} from 'rx-world/three';
import { BoxGeometry, Group, MeshBasicMaterial, Scene } from 'three';
import { refusal, unhandledErrors } from '../../helpers';
import { ChildOf, named, objectOf, scene, tree, world } from './fixtures';

it('an object enters and leaves with its entity, and with its component', () => {
  const a = world.spawn(named('a'));
  mirrorScene(world, scene);
  const b = world.spawn(named('b'));
  const steps = [
    () => undefined,
    () => a.destroy(),
    () => world.addEntity(a),
    () => b.add(named('c')),
    () => b.remove(SceneObject),
  ];
  expect(steps.map((step) => (step(), tree()))).toEqual(['a b', 'b', 'a b', 'a c', 'a']);
});

it.each(['unsubscribing', 'the end of the world'])('%s takes every object out', async (how) => {
  const mirror = mirrorScene(world, scene, { parent: ChildOf });
  const a = world.spawn(named('a'));
  const b = world.spawn(named('b'), ChildOf(a), Disabled);
  const end = () => (how === 'unsubscribing' ? mirror.unsubscribe() : world.dispose());
  expect(await unhandledErrors(end)).toEqual([]);
  expect([tree(), objectOf(b).parent, objectOf(b).visible]).toEqual(['', null, true]);
  expect(mirror.closed).toBe(true);
});

it('an object that is handed to another entity stays', () => {
  mirrorScene(world, scene);
  const a = world.spawn(named('a'));
  const b = world.spawn(new SceneObject(objectOf(a)));
  a.destroy();
  expect(tree()).toBe('a');
  expect(entityOf(objectOf(b))).toBe(b);
});

const orders = <T>(items: T[]): T[][] =>
  items.length < 2
    ? [items]
    : items.flatMap((item) => orders(items.filter((x) => x !== item)).map((o) => [item, ...o]));

it.each([false, true])('every order of arrival gives one graph (batched: %s)', (isBatched) => {
  const trees = orders([0, 1, 2, 3, 4, 5]).map((order) => {
    const [world, scene] = [new World(), new Scene()];
    const [a, b, c] = [world.spawn(), world.spawn(), world.spawn()];
    const steps = [
      () => a.add(named('a')),
      () => b.add(named('b')),
      () => c.add(named('c')),
      () => b.add(ChildOf(a)),
      () => c.add(ChildOf(b)),
      () => mirrorScene(world, scene, { parent: ChildOf }),
    ];
    const run = () => order.forEach((step) => steps[step]());
    if (isBatched) world.batch(run);
    else run();
    return tree(scene);
  });
  expect(trees).toEqual(Array(720).fill('a(b(c))'));
});

it('a child follows its link, its parent’s new object, and its parent’s end', () => {
  mirrorScene(world, scene, { parent: ChildOf });
  const [a, b] = [world.spawn(named('a')), world.spawn(named('b'))];
  const c = world.spawn(named('c'), ChildOf(a));
  const steps = [
    () => c.add(ChildOf(b)),
    () => b.add(named('B')),
    () => c.remove(ChildOf),
    () => c.add(ChildOf(a)),
    () => a.destroy(),
  ];
  expect(steps.map((step) => (step(), tree()))).toEqual([
    'a b(c)',
    'B(c) a',
    'B a c',
    'B a(c)',
    'B c',
  ]);
});

it('a cascade takes the whole branch out', () => {
  const PartOf = relation('PartOf', { exclusive: true, cascade: 'sources' });
  mirrorScene(world, scene, { parent: PartOf });
  const a = world.spawn(named('a'));
  world.spawn(named('c'), PartOf(world.spawn(named('b'), PartOf(a))));
  a.destroy();
  expect([tree(), tree(objectOf(a))]).toEqual(['', '']);
});

it('a link that closes a cycle is shown once the cycle breaks', () => {
  mirrorScene(world, scene, { parent: ChildOf });
  const a = world.spawn(named('a'));
  const b = world.spawn(named('b'), ChildOf(a));
  a.add(ChildOf(b));
  expect(tree()).toBe('a(b)');
  b.remove(ChildOf);
  expect(tree()).toBe('b(a)');
});

it('after any batches of edits, each object is under that of its target', () => {
  const edit = fc.tuple(fc.nat(7), fc.nat(3), fc.nat(3));
  const property = fc.property(fc.array(fc.array(edit, { maxLength: 4 })), (batches) => {
    const [world, scene] = [new World(), new Scene()];
    mirrorScene(world, scene, { parent: ChildOf });
    const all = [0, 1, 2, 3].map(() => world.spawn(named('')));
    const isBelow = (x: Entity | undefined, top: Entity): boolean =>
      !!x && (x === top || isBelow(x.target(ChildOf), top));
    for (const batch of batches) {
      world.batch(() => {
        for (const [kind, i, j] of batch) {
          const [x, y] = [all[i], all[j]];
          if (!x.isAlive) world.addEntity(x);
          else if (kind === 0) x.destroy();
          else if (kind === 1) x.remove(ChildOf);
          else if (kind === 2) x.remove(SceneObject);
          else if (kind === 3) x.add(named(''));
          else if (kind === 4) void (x.has(Disabled) ? x.remove(Disabled) : x.add(Disabled));
          else if (y.isAlive && !isBelow(y, x)) x.add(ChildOf(y));
        }
      });
      for (const x of all.filter((each) => each.has(SceneObject))) {
        const holder = x.isAlive ? (x.target(ChildOf)?.get(SceneObject)?.object ?? scene) : null;
        expect(objectOf(x).parent?.id).toBe(holder?.id);
        expect(objectOf(x).visible).toBe(!x.isAlive || !x.has(Disabled));
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

it('Disabled hides an object in its place, and gives back the visibility it had', () => {
  mirrorScene(world, scene, { parent: ChildOf });
  const a = world.spawn(named('a'), Disabled);
  const b = world.spawn(named('b'), ChildOf(a));
  objectOf(b).visible = false;
  b.add(Disabled);
  expect([tree(), objectOf(a).visible]).toEqual(['a(b)', false]);
  a.remove(Disabled);
  b.remove(Disabled);
  expect([objectOf(a).visible, objectOf(b).visible]).toEqual([true, false]);
});

it('entityOf and findEntity give the nearest entity, while that is in the world', () => {
  mirrorScene(world, scene, { parent: ChildOf });
  const car = world.spawn(named('car'));
  const driver = world.spawn(named('driver'), ChildOf(car), Transform);
  const wheel = named('wheel').object;
  objectOf(car).add(wheel);
  const find = (name: string) => findEntity(scene, name)?.id;
  expect(['car', 'wheel', 'driver', 'x'].map(find)).toEqual([car.id, car.id, driver.id, undefined]);
  expect([entityOf(wheel)?.id, entityOf(scene)]).toEqual([car.id, undefined]);
  car.destroy();
  expect([entityOf(wheel), find('car'), find('driver')]).toEqual([undefined, undefined, driver.id]);
});

it('bad input is refused with the operation’s name', () => {
  const attempts = [
    () => new SceneObject({} as Group),
    () => mirrorScene(world, undefined as never),
    () => mirrorScene(world, scene, { parent: Disabled as never }),
  ];
  expect(
    attempts.map((attempt) => /^Cannot (\w+ a \w+)/.exec(refusal(attempt).message)?.[1]),
  ).toEqual(['make a SceneObject', 'mirror a scene', 'mirror a scene']);
});

it('an instanced mesh that is an entity’s object still tells its instances apart', () => {
  mirrorScene(world, scene);
  const look = { geometry: new BoxGeometry(), material: new MeshBasicMaterial() };
  const { mesh } = createInstances(world, [], look);
  const bee = world.spawn(Transform);
  const hive = world.spawn(new SceneObject(mesh));
  world.update();
  expect([entityOf(mesh, 0)?.id, entityOf(mesh)?.id]).toEqual([bee.id, hive.id]);
  hive.destroy();
  expect([entityOf(mesh, 0)?.id, entityOf(mesh)]).toEqual([bee.id, undefined]);
});

it('a missing world is refused', () => {
  const look = { geometry: new BoxGeometry(), material: new MeshBasicMaterial() };
  for (const attempt of [
    () => mirrorScene(undefined as never, scene),
    () => createInstances(undefined as never, [], look),
  ])
    expect(refusal(attempt).message).toMatch(/Pass a World/);
});
