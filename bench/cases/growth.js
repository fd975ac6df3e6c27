import assert from 'node:assert/strict';
import { elapsed, median, ratioOf } from '../harness/measure.js';
import { times } from '../support/data.js';
import { forEachStorage, motion, passes, storageOf } from '../support/motion.js';

/**
 * Compares the cost for each entity at a large and a small count. `measure(count)` gives
 * milliseconds by operation. The small count runs first and often, which also warms the code up.
 */
function growth(measure, small, large, runs = 9) {
  const smalls = times(runs, () => measure(small)).slice(runs >> 1);
  const parts = Object.entries(measure(large)).map(([operation, took]) => {
    const baseline = median(smalls.map((each) => each[operation]));
    return [operation, ratioOf((took / large) * 1e6, (baseline / small) * 1e6, 'ns')];
  });
  return { parts: Object.fromEntries(parts) };
}

/** The milliseconds that it takes to visit every index below `count`. */
const timeLoop = (count, visit) =>
  elapsed(() => {
    for (let i = 0; i < count; i++) visit(i);
  });

export const scaling = {
  name: 'scaling',
  work: 'cost of one operation among 1,000,000 entities, against 10,000',
  unit: '×',
  hold: 3,
  once: true,
  variants: forEachStorage((rx, storage, { smoke }) => {
    const { world, query, spawn, Position } = motion(rx, storage);
    const Marked = rx.tag('Marked');
    const marked = world.query(Position, Marked);
    const ways = Object.keys(passes).filter((way) => storageOf(way) === storage);
    const PASSES = 5;

    function measure(count) {
      const entities = new Array(count).fill(undefined);
      const took = { spawn: timeLoop(count, (i) => (entities[i] = spawn(0.5))) };
      took.set = timeLoop(count, (i) => entities[i].set(Position, { x: i + 0.5 }));
      for (const way of ways) {
        took[way] = median(times(PASSES, () => elapsed(() => passes[way](query))));
      }
      took.add = timeLoop(count, (i) => entities[i].add(Marked));
      assert.equal(marked.size, count);
      took.remove = timeLoop(count, (i) => entities[i].remove(Marked));
      assert.equal(marked.size, 0);
      for (let i = 0; i < count; i += 97) {
        assert.equal(entities[i].get(Position).x, i + 0.5 + ways.length * PASSES * 0.5);
      }
      took.destroy = timeLoop(count, (i) => entities[i].destroy());
      assert.equal(query.size, 0);
      return took;
    }
    return smoke ? growth(measure, 100, 1000) : growth(measure, 10_000, 1_000_000);
  }),
};

function timeWatchedBatch(rx, count) {
  const { world, query, spawn } = motion(rx, 'classes');
  const heard = [];
  query.entities$.subscribe((entities) => heard.push(entities.length));
  query.changes$.subscribe(({ added }) => heard.push(added.length));
  const took = elapsed(() => world.batch(() => times(count, () => spawn(0.5))));
  assert.deepEqual(heard, [0, 0, count, count]);
  return took;
}

/** Each read, given the query's members: those of `entities` from `from` up to `to`. */
const READS = {
  size: (query, _entities, from, to) => query.size === to - from,
  first: (query, entities, from) => query.first === entities[from],
  has: (query, entities, from, to) => from === to || query.has(entities[to - 1]),
};

/** Fills a query and drains it from the front, with a read after every write. */
function timeReads(rx, count, isRight) {
  const { query, spawn } = motion(rx, 'classes');
  const entities = [];
  const filling = timeLoop(count, (i) => {
    entities.push(spawn(0.5));
    assert.ok(isRight(query, entities, 0, i + 1));
  });
  const draining = timeLoop(count, (i) => {
    entities[i].destroy();
    assert.ok(isRight(query, entities, i + 1, count));
  });
  return filling + draining;
}

export const linearity = {
  name: 'linearity',
  work: 'cost for each of 400,000 entities, against 100,000 (quadratic work would give 4×)',
  unit: '×',
  hold: 2,
  once: true,
  variants: {
    'rx-world'(rx, { smoke }) {
      const measure = (count) => ({
        'batch with entities$ and changes$': timeWatchedBatch(rx, count),
        ...Object.fromEntries(
          Object.entries(READS).map(([read, isRight]) => [
            `${read} between writes`,
            timeReads(rx, count, isRight),
          ]),
        ),
      });
      // Both counts outgrow V8's young generation, so its one-time step in cost is not taken for growth.
      return smoke ? growth(measure, 100, 400) : growth(measure, 100_000, 400_000, 3);
    },
  },
};
