import { describe, expect, it } from '@jest/globals';
import { World, type Entity } from 'rx-world';
import type { Point } from 'rx-world/spatial';
import { failAfter } from '../helpers/fail-after';
import { Body, indexBodies } from './scene';

type Random = () => number;
type Sphere = { x: number; y: number; z: number; radius: number };

function seeded(seed: number): Random {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
}

const pick = <T>(random: Random, items: readonly T[]): T =>
  items[Math.floor(random() * items.length)];

function scatter(random: Random, size: number): Sphere {
  const coordinate = () => (random() - 0.5) * size;
  return { x: coordinate(), y: coordinate(), z: 0, radius: (random() * size) / 40 };
}

const ODD = [NaN, Infinity, -Infinity, 1e300, -1e300, 2 ** 53, -(2 ** 31), -0];

/** For each layout: its scale, and a maker of spheres. */
const LAYOUTS: Record<string, [number, (random: Random) => Sphere]> = {
  'a plane around the origin': [100, (random) => scatter(random, 100)],
  space: [100, (random) => ({ ...scatter(random, 60), z: random() * -60 })],
  'one spot': [1, () => ({ x: -3, y: 7, z: 0, radius: 0 })],
  'a line of whole numbers': [
    20,
    (random) => ({ x: 0, y: Math.floor(random() * 60), z: 0, radius: pick(random, [0, 1]) }),
  ],
  'huge coordinates': [1e300, (random) => scatter(random, 1e300)],
  'tiny coordinates': [1e-200, (random) => scatter(random, 1e-200)],
  'clusters far apart': [
    50,
    (random) => ({ ...scatter(random, 50), x: pick(random, [-1e12, 0, 3e9]) + random() * 50 }),
  ],
  'infinite and NaN coordinates': [
    100,
    (random) => ({
      ...scatter(random, 100),
      ...(random() < 0.3 && { [pick(random, ['x', 'y', 'z'])]: pick(random, ODD) }),
    }),
  ],
  'a few huge or invalid radii among small ones': [
    100,
    (random) => ({
      ...scatter(random, 100),
      ...(random() < 0.06 && { radius: pick(random, [30, 1e6, Infinity, NaN, -5]) }),
    }),
  ],
};

const isPlaced = ({ x, y, z }: Sphere) => [x, y, z].every(Number.isFinite);
const radiusOf = ({ radius }: Sphere) => (radius > 0 ? radius : 0);
const between = (a: Sphere, b: Sphere) => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);
const ids = (entities: readonly Entity[]) => entities.map(({ id }) => id).join();

describe.each(Object.entries(LAYOUTS))('a spatial index of %s', (_name, [scale, makeSphere]) => {
  it.each([1, 2])('agrees with brute force through random writes (seed %i)', (seed) => {
    const random = seeded(seed);
    const world = new World();
    const query = world.query(Body);
    const space = indexBodies(world);
    for (let i = 0; i < 40 * seed; i++) world.spawn(Body(makeSphere(random)));

    const placed = () =>
      query.entities
        .map((entity) => ({ entity, body: entity.require(Body) }))
        .filter(({ body }) => isPlaced(body));
    const within = (center: Sphere, distance: number, all = placed()) =>
      all.filter(
        ({ body }) =>
          isPlaced(center) && between(body, center) <= radiusOf(center) + distance + radiusOf(body),
      );
    const idsOf = (found: { entity: Entity }[]) => ids(found.map(({ entity }) => entity));

    function checkSearches(): void {
      const distance = pick(random, [0, scale / 20, scale / 4, Infinity]);
      const point = { ...makeSphere(random), radius: 0 };
      expect(ids(space.within(point, distance))).toBe(idsOf(within(point, distance)));

      const member = pick(random, query.entities);
      const others = within(member.require(Body), distance).filter((row) => row.entity !== member);
      expect(ids(space.within(member, distance))).toBe(idsOf(others));

      const count = pick(random, [1, 5, Infinity]);
      const where = (entity: Entity) => entity.id % 3 > 0;
      const gap = (body: Sphere) => between(body, point) - radiusOf(body);
      const nearest = within(point, distance)
        .filter(({ entity }) => where(entity))
        .sort((a, b) => gap(a.body) - gap(b.body) || 0)
        .slice(0, count);
      expect(ids(space.nearest(point, { count, within: distance, where }))).toBe(idsOf(nearest));

      const max: Point = { x: point.x + scale / 4, y: point.y + scale / 3 };
      const inBox = placed().filter(({ body }) => {
        const x = Math.min(Math.max(body.x, point.x), max.x);
        const y = Math.min(Math.max(body.y, point.y), max.y);
        return between(body, { ...body, x, y }) <= radiusOf(body);
      });
      expect(ids(space.inBox({ x: point.x, y: point.y }, max))).toBe(idsOf(inBox));
    }

    const keyOf = (a: Entity, b: Entity) => `${Math.min(a.id, b.id)} ${Math.max(a.id, b.id)}`;
    const touching = new Set<string>();
    const impossible: string[] = [];
    space.contacts$().subscribe(({ type, a, b }) => {
      if (touching.has(keyOf(a, b)) === (type === 'start')) impossible.push(keyOf(a, b));
      if (type === 'start') touching.add(keyOf(a, b));
      else touching.delete(keyOf(a, b));
    });
    function checkContacts(): void {
      const all = placed();
      const expected = all.flatMap(({ entity, body }, i) =>
        within(body, 0, all.slice(i + 1)).map((other) => keyOf(entity, other.entity)),
      );
      expect([...touching].sort().join()).toBe(expected.sort().join());
      expect(impossible).toEqual([]);
    }

    const writes = [
      () => world.spawn(Body(makeSphere(random))),
      () => pick(random, query.entities).destroy(),
      () => pick(random, query.entities).set(Body, makeSphere(random)),
      () => pick(random, query.entities).add(Body(makeSphere(random))),
      () =>
        pick(random, query.entities)
          .remove(Body)
          .add(Body(makeSphere(random))),
    ];
    const writeAndSearch = () => {
      for (let i = 0; i < 4; i++) {
        pick(random, writes)();
        if (random() < 0.5) checkSearches();
      }
    };
    world.addSystem(() =>
      query.each((_entity, body) => {
        if (random() < 0.5) Object.assign(body, makeSphere(random));
      }),
    );
    world.addSystem(checkSearches);

    for (let round = 0; round < 6; round++) {
      writeAndSearch();
      failAfter(world, writeAndSearch);
      checkSearches();
      world.batch(writeAndSearch);
      checkContacts();
      world.update(1 / 60);
      checkContacts();
    }
  });
});
