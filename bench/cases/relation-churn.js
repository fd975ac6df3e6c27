import assert from 'node:assert/strict';
import { elapsed, median, ratioOf, retainedBytes } from '../harness/measure.js';
import { faster } from '../harness/targets.js';
import { times } from '../support/data.js';

/** Both libraries spell links alike, and differ only in how a query and a target are read. */
function churn(world, ChildOf, count, parentOf) {
  const parents = times(100, () => world.spawn());
  const parent = (index) => parents[index % parents.length];
  const children = times(1000, (i) => world.spawn(ChildOf(parent(i))));
  let turn = 0;
  let counted = 0;
  return {
    step() {
      turn++;
      for (let i = 0; i < children.length; i++) {
        children[i].remove(ChildOf(parent(i + turn - 1)));
        children[i].add(ChildOf(parent(i + turn + 50)));
        children[i].add(ChildOf(parent(i + turn)));
      }
      for (const each of parents) counted += count(world.query(ChildOf(each)));
    },
    check(steps) {
      assert.equal(counted, steps * children.length);
      children.forEach((child, i) => assert.ok(parentOf(child) === parent(i + steps)));
    },
  };
}

export const relationChurn = {
  name: 'relation_churn',
  work: 'unlink, link and re-parent 1,000 children of 100 parents, then query each parent',
  unit: 'µs',
  variants: {
    'rx-world': ({ World, relation }) => {
      const ChildOf = relation('ChildOf', { exclusive: true });
      return churn(
        new World(),
        ChildOf,
        (query) => query.entities.length,
        (child) => child.target(ChildOf),
      );
    },
    koota: ({ createWorld, relation }) => {
      const ChildOf = relation({ exclusive: true });
      return churn(
        createWorld(),
        ChildOf,
        (result) => result.length,
        (child) => child.targetFor(ChildOf),
      );
    },
  },
  targets: [faster({ cases: ['relation_churn'], peers: ['koota'], atLeast: 1.5 })],
};

export const shortLivedLinks = {
  name: 'short_lived_links',
  work: 'a million links, each to a new target and each queried: the end of the run against its start',
  unit: '×',
  hold: 1.5,
  once: true,
  variants: {
    'rx-world': ({ World, relation }, { smoke }) => {
      const links = smoke ? 10 : 10_000;
      const world = new World();
      const Aims = relation('Aims');
      const hero = world.spawn();
      let found = 0;
      const link = () => {
        const target = world.spawn();
        hero.add(Aims(target));
        found += world.query(Aims(target)).size;
        target.destroy();
      };
      const tenths = times(10, () => ({
        time: median(times(10, () => (elapsed(link, links) / links) * 1000)),
        memory: retainedBytes() / 1000,
      }));
      assert.deepEqual([found, world.size, hero.has(Aims)], [links * 100, 1, false]);
      // The first tenth warms the engine up.
      const [early, late] = [tenths[1], tenths[9]];
      return {
        parts: {
          time: ratioOf(late.time, early.time, 'µs'),
          memory: ratioOf(late.memory, early.memory, 'kB'),
        },
      };
    },
  },
};
