import { elapsed, median, ratioOf } from '../harness/measure.js';
import { randomIntegers, times } from '../support/data.js';
import { checkPass, forEachWay, motion, passes, storageOf } from '../support/motion.js';

function populate(rx, way, smoke) {
  const scene = motion(rx, storageOf(way));
  const entities = times(smoke ? 1000 : 100_000, (i) => scene.spawn(i + 0.5));
  const pass = () => passes[way](scene.query);
  return {
    ...scene,
    entities,
    pass,
    check: () => checkPass(scene, entities, pass),
    replace(index) {
      entities[index].destroy();
      entities[index] = scene.spawn(index + 0.5);
    },
  };
}

/** The median µs of each job, from blocks that take turns. A block's first call is not timed. */
function timeInTurns(jobs, blocks, calls) {
  const laps = times(blocks, () =>
    jobs.map((job) => {
      job();
      return (elapsed(job, calls) / calls) * 1000;
    }),
  );
  return jobs.map((_job, index) => median(laps.map((lap) => lap[index])));
}

export const churnedIteration = {
  name: 'churned_iteration',
  work: 'a pass over 100,000 entities after 300,000 random changes, against a fresh world',
  unit: '×',
  hold: 2,
  once: true,
  variants: forEachWay((rx, way, { smoke }) => {
    const [fresh, churned] = times(2, () => populate(rx, way, smoke));
    const { entities, Position } = churned;
    const Marked = rx.tag('Marked');
    const random = randomIntegers();
    for (let i = 0; i < entities.length * 3; i++) {
      const index = random(entities.length);
      const entity = entities[index];
      if (i % 3 === 0) churned.replace(index);
      else if (i % 3 === 1) {
        const position = { x: index + 0.5, y: 0.5 };
        entity.remove(Position);
        entity.add(way === 'eachChunk' ? Position(position) : new Position(position.x, position.y));
      } else if (entity.has(Marked)) entity.remove(Marked);
      else entity.add(Marked);
    }
    globalThis.gc();
    const [after, before] = timeInTurns([churned.pass, fresh.pass], 7, 5);
    fresh.check();
    churned.check();
    return ratioOf(after, before, 'µs');
  }),
};

export const mixedFrame = {
  name: 'mixed_frame',
  work: '1% of 100,000 entities come and go, then a full pass, against the two jobs timed apart',
  unit: '×',
  hold: 2,
  once: true,
  variants: forEachWay((rx, way, { smoke }) => {
    const { entities, replace, pass, check } = populate(rx, way, smoke);
    const random = randomIntegers();
    const churn = () => {
      for (let i = 0; i < entities.length / 100; i++) replace(random(entities.length));
    };
    const frame = () => {
      churn();
      pass();
    };
    const [together, churnAlone, passAlone] = timeInTurns([frame, churn, pass], 5, 10);
    churn();
    check();
    return ratioOf(together, churnAlone + passAlone, 'µs');
  }),
};
