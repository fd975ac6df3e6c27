import assert from 'node:assert/strict';
import { faster } from '../harness/targets.js';
import { randomIntegers, times } from '../support/data.js';

const COUNT = 10_000;
const SIDE = 1000;
/** Each entity has about seven neighbours within this distance. */
const SIGHT = 15;
const CHECKED_COUNT = 200;

function createBodies() {
  const random = randomIntegers();
  const fraction = () => random(1e9) / 1e9;
  return times(COUNT, () => ({
    x: fraction() * SIDE,
    y: fraction() * SIDE,
    vx: fraction() * 2 - 1,
    vy: fraction() * 2 - 1,
  }));
}

function move(body) {
  body.x = (body.x + body.vx + SIDE) % SIDE;
  body.y = (body.y + body.vy + SIDE) % SIDE;
}

const isInSight = (a, b) => (a.x - b.x) ** 2 + (a.y - b.y) ** 2 <= SIGHT * SIGHT;

/** `frame(counts)` moves every body, and then notes how many bodies each has in sight. */
function searching(frame) {
  const counts = new Int32Array(COUNT);
  return {
    step: () => frame(counts),
    check(steps) {
      const model = createBodies();
      for (let step = 0; step < steps; step++) model.forEach(move);
      for (let i = 0; i < COUNT; i += COUNT / CHECKED_COUNT) {
        assert.equal(counts[i], model.filter((other) => isInSight(model[i], other)).length);
      }
    },
  };
}

function rxWorld(define) {
  return async (library) => {
    const { createSpatialIndex } = await import('../../dist/spatial.js');
    const world = new library.World();
    const { Body, moveAll } = define(library);
    for (const body of createBodies()) world.spawn(Body(body));
    const query = world.query(Body);
    const space = createSpatialIndex(query, { position: (_entity, body) => body });
    let output;
    world.addSystem(() => moveAll(query));
    world.addSystem(() => {
      let i = 0;
      query.each((_entity, body) => {
        output[i++] = space.within(body, SIGHT).length;
      });
    });
    return searching((counts) => {
      output = counts;
      world.update(1 / 60);
    });
  };
}

const records = ({ component }) => ({
  Body: component('Body', { x: 0, y: 0, vx: 0, vy: 0 }),
  moveAll: (query) => query.each((_entity, body) => move(body)),
});

const packedCells = ({ packed }) => ({
  Body: packed('Body', { x: 'f64', y: 'f64', vx: 'f64', vy: 'f64' }),
  moveAll: (query) =>
    query.eachChunk(({ start, end }, { x, y, vx, vy }) => {
      for (let i = start; i < end; i++) {
        x[i] = (x[i] + vx[i] + SIDE) % SIDE;
        y[i] = (y[i] + vy[i] + SIDE) % SIDE;
      }
    }),
});

// `withinInto` writes into a typed array, and so allocates nothing.
function kdbush(nodeSize) {
  return ({ default: KDBush }) => {
    const bodies = createBodies();
    const found = new Uint16Array(COUNT);
    return searching((counts) => {
      bodies.forEach(move);
      const index = new KDBush(COUNT, nodeSize);
      for (const { x, y } of bodies) index.add(x, y);
      index.finish();
      for (let i = 0; i < COUNT; i++) {
        counts[i] = index.withinInto(bodies[i].x, bodies[i].y, SIGHT, found);
      }
    });
  };
}

// Loading in bulk is faster than moving each item. The items are reused.
function rbush(maxEntries) {
  return ({ default: RBush }) => {
    const items = createBodies().map((body) => ({ minX: 0, minY: 0, maxX: 0, maxY: 0, body }));
    const tree = new RBush(maxEntries);
    return searching((counts) => {
      for (const item of items) {
        move(item.body);
        item.minX = item.maxX = item.body.x;
        item.minY = item.maxY = item.body.y;
      }
      tree.clear().load(items);
      for (let i = 0; i < COUNT; i++) {
        const { body } = items[i];
        const { x, y } = body;
        const box = { minX: x - SIGHT, minY: y - SIGHT, maxX: x + SIGHT, maxY: y + SIGHT };
        let count = 0;
        for (const other of tree.search(box)) if (isInSight(body, other.body)) count++;
        counts[i] = count;
      }
    });
  };
}

const name = 'neighbours';
const kdbushVariants = { kdbush: kdbush(64), 'kdbush:16': kdbush(16), 'kdbush:32': kdbush(32) };
const rbushVariants = { rbush: rbush(9), 'rbush:16': rbush(16) };

export const neighbours = {
  name,
  work: '10,000 entities move in a plane; then each finds its neighbours, about seven, within a distance',
  unit: 'µs',
  stretch: 2,
  targets: ['rx-world', 'rx-world:packed'].flatMap((subject) => [
    faster({ cases: [name], subject, peers: Object.keys(kdbushVariants), atLeast: 1 }),
    faster({ cases: [name], subject, peers: Object.keys(rbushVariants), atLeast: 3 }),
  ]),
  variants: {
    'rx-world': rxWorld(records),
    'rx-world:packed': rxWorld(packedCells),
    ...kdbushVariants,
    ...rbushVariants,
  },
};
