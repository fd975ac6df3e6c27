import assert from 'node:assert/strict';
import { elapsed, median, ratioOf } from '../harness/measure.js';
import { times } from '../support/data.js';

const CHANGES = 100;

/**
 * The median microseconds to make a patch, and to apply it, in a world of `count` entities. With a
 * `drift` of 0 each round writes to the same entities; with 1, to others, which a large world has
 * to fetch from beyond the processor's caches.
 */
async function measure({ World, component }, count, rounds, drift) {
  const { createRegistry } = await import('../../dist/persist.js');
  const { createReplica, patches$ } = await import('../../dist/sync.js');
  const Position = component('Position', { x: 0, y: 0 });
  const Health = component('Health', { hp: 100 });
  const registry = createRegistry({ Position, Health });
  const source = new World();
  const entities = times(count, () => source.spawn(Position, Health));
  const replica = createReplica(new World(), registry);
  let patch;
  patches$(source, registry).subscribe((next) => (patch = next));
  replica.apply(patch);
  globalThis.gc();

  const took = times(rounds, (round) => {
    const chosen = times(CHANGES, (i) => entities[((i * count) / CHANGES + round * drift) % count]);
    const write = () => chosen.forEach((entity) => entity.set(Position, { x: round + 1 }));
    const make = elapsed(() => source.batch(write));
    const apply = elapsed(() => replica.apply(patch));
    assert.equal(patch.changed.length, CHANGES);
    assert.equal(replica.entityOf(chosen.at(-1).id).get(Position).x, round + 1);
    return { make, apply };
  }).slice(rounds >> 1);
  return ['make', 'apply'].map((step) => median(took.map((each) => each[step])) * 1000);
}

function patchCost(name, which, drift) {
  return {
    name,
    work: `cost of a patch for 100 changes to ${which}, among 100,000 against 1,000 (a scan would give 100×)`,
    unit: '×',
    hold: 2,
    once: true,
    variants: {
      async 'rx-world'(rx, { smoke }) {
        const rounds = smoke ? 4 : 1000;
        const small = await measure(rx, smoke ? 100 : 1000, rounds, drift);
        const large = await measure(rx, smoke ? 1000 : 100_000, rounds, drift);
        const [make, apply] = [0, 1].map((step) => ratioOf(large[step], small[step], 'µs'));
        return { parts: { make, apply } };
      },
    },
  };
}

export const patches = patchCost('patches', 'the same entities each time', 0);
export const coldPatches = patchCost('cold_patches', 'other entities each time', 1);
