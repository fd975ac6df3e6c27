import assert from 'node:assert/strict';
import { elapsed, median, ratioOf } from '../harness/measure.js';
import { times } from '../support/data.js';

/** A world whose entities have a class, a record and, one in four, a tag. */
async function scene({ World, component, tag }, count) {
  const { createRegistry, load, save } = await import('../../dist/persist.js');
  class Position {
    constructor(x = 0, y = 0) {
      this.x = x;
      this.y = y;
    }
  }
  const Unit = component('Unit', { name: '', hp: 100, awake: true });
  const Enemy = tag('Enemy');
  const registry = createRegistry({ Position, Unit, Enemy });
  const world = new World();
  for (let i = 0; i < count; i++) {
    const entity = world.spawn(
      new Position(i + 0.5, i % 977),
      Unit({ name: `unit ${i}`, hp: i % 100 }),
    );
    if (i % 4 === 0) entity.add(Enemy);
  }
  return {
    save: () => save(world, registry),
    load: (text) => load(new World(), registry, text),
    check(entities) {
      assert.equal(entities.length, count);
      assert.equal(entities.at(-1).get(Position).x, count - 0.5);
      assert.equal(entities[0].world.query(Unit, Enemy).size, count / 4);
    },
  };
}

/** The median milliseconds of some runs, each of which starts with no garbage. */
const timed = (work, runs) => median(times(runs, () => (globalThis.gc(), elapsed(work))));

/** `prepare` gives our operation, and the plain one on the very same data. */
function againstJson(name, work, prepare) {
  return {
    name,
    work,
    unit: '×',
    hold: 5,
    variants: {
      async 'rx-world'(rx, { smoke }) {
        const subject = await scene(rx, smoke ? 100 : 100_000);
        const text = subject.save();
        subject.check(subject.load(text));
        const [ours, plain] = prepare(subject, text).map((each) => timed(each, smoke ? 1 : 7));
        return ratioOf(ours, plain, 'ms');
      },
    },
  };
}

export const saving = againstJson(
  'save',
  'saving 100,000 entities, against JSON.stringify of the same data',
  ({ save }, text) => {
    const data = JSON.parse(text);
    return [save, () => JSON.stringify(data)];
  },
);

export const loading = againstJson(
  'load',
  'loading 100,000 entities into a new world, against JSON.parse of the same text',
  ({ load }, text) => [() => load(text), () => JSON.parse(text)],
);

export const savingGrowth = {
  name: 'save_growth',
  work: 'cost of saving and loading each of 1,000,000 entities, against 100,000 (quadratic work would give 10×)',
  unit: '×',
  hold: 2,
  once: true,
  variants: {
    async 'rx-world'(rx, { smoke }) {
      async function nanosecondsEach(count, runs) {
        const { save, load, check } = await scene(rx, count);
        let text, loaded;
        const took = [timed(() => (text = save()), runs), timed(() => (loaded = load(text)), runs)];
        check(loaded);
        return took.map((milliseconds) => (milliseconds / count) * 1e6);
      }
      const small = await nanosecondsEach(smoke ? 100 : 100_000, smoke ? 1 : 5);
      const large = await nanosecondsEach(smoke ? 1000 : 1_000_000, 1);
      return {
        parts: { save: ratioOf(large[0], small[0], 'ns'), load: ratioOf(large[1], small[1], 'ns') },
      };
    },
  },
};
