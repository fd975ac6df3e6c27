import assert from 'node:assert/strict';
import { GCProfiler } from 'node:v8';
import { retainedBytes, usedBytes } from '../harness/measure.js';
import { randomIntegers, times } from '../support/data.js';
import {
  checkPass,
  forEachStorage,
  forEachWay,
  motion,
  passes,
  storageOf,
} from '../support/motion.js';

export const tagCombinations = {
  name: 'tag_combinations',
  work: 'bytes for each of 100,000 moving entities with a random half of 40 tags',
  unit: 'B',
  hold: 2000,
  once: true,
  variants: forEachStorage((rx, storage, { smoke }) => {
    const count = smoke ? 200 : 100_000;
    const tags = times(40, (i) => rx.tag(`Tag${i}`));
    const random = randomIntegers();
    const before = retainedBytes();
    const { world, spawn, query } = motion(rx, storage);
    const both = world.query(tags[0], tags[1]);
    let expected = 0;
    for (let i = 0; i < count; i++) {
      const entity = spawn(0.5);
      const chosen = tags.filter(() => random(2) === 1);
      entity.add(...chosen);
      if (chosen[0] === tags[0] && chosen[1] === tags[1]) expected++;
    }
    const after = retainedBytes();
    assert.deepEqual([world.size, query.size, both.size], [count, count, expected]);
    return { value: (after - before) / count };
  }),
};

/** The bytes that `work` allocates, counting those that are collected while it runs. */
export function allocatedBy(work) {
  const profiler = new GCProfiler();
  profiler.start();
  const before = usedBytes();
  work();
  const after = usedBytes();
  const used = ({ heapStatistics }) => heapStatistics.usedHeapSize;
  const freed = profiler.stop().statistics.map((gc) => used(gc.beforeGC) - used(gc.afterGC));
  return freed.reduce((sum, bytes) => sum + bytes, after - before);
}

export const frameAllocation = {
  name: 'frame_allocation',
  work: 'bytes allocated for each of 10,000 entities in a frame with no structural change',
  unit: 'B',
  // Less than any object takes, which leaves room only for the fixed cost of a frame.
  hold: 1,
  once: true,
  variants: forEachWay((rx, way, { smoke }) => {
    const [count, frames] = smoke ? [100, 5] : [10_000, 1000];
    const scene = motion(rx, storageOf(way));
    const { world, query } = scene;
    const entities = times(count, (i) => scene.spawn(i + 0.5));
    query.entities$.subscribe();
    query.changes$.subscribe();
    world.addSystem(() => passes[way](query));
    const play = () => {
      for (let i = 0; i < frames; i++) world.update(1 / 60);
    };
    play();
    retainedBytes();
    const perFrame = allocatedBy(play) / frames;
    checkPass(scene, entities, () => world.update(1 / 60));
    return { value: perFrame / count, detail: `${Math.round(perFrame)} B a frame` };
  }),
};

export const hourOfChurn = {
  name: 'hour_of_churn',
  work: 'growth from minute 10 to minute 60, at 60 frames a second that each replace 2 of 50 watched entities',
  unit: 'kB',
  hold: 250,
  once: true,
  variants: forEachStorage((rx, storage, { smoke }) => {
    const framesAMinute = smoke ? 5 : 3600;
    const { world, query, spawn, Position } = motion(rx, storage);
    const Marked = rx.tag('Marked');
    const random = randomIntegers();
    const heard = { net: 0, cleanedUp: 0, completed: 0 };
    query.changes$.subscribe(({ added, removed }) => (heard.net += added.length - removed.length));
    query.effect(() => () => heard.cleanedUp++);
    const arrive = () => {
      const entity = spawn(0.5);
      entity.component$(Position).subscribe({ complete: () => heard.completed++ });
      return entity;
    };
    const entities = times(50, arrive);
    const pass = storage === 'packed' ? passes.eachChunk : passes.each;
    world.addSystem(() => {
      for (let i = 0; i < 2; i++) {
        const index = random(entities.length);
        entities[index].destroy();
        entities[index] = arrive();
      }
      entities[random(entities.length)].add(Marked);
      pass(query);
    });
    const retainedAfter = (minutes) => {
      for (let i = 0; i < minutes * framesAMinute; i++) world.update(1 / 60);
      return retainedBytes() / 1000;
    };
    const early = retainedAfter(10);
    const late = retainedAfter(50);
    const replaced = 60 * framesAMinute * 2;
    assert.deepEqual(heard, { net: world.size, cleanedUp: replaced, completed: replaced });
    return { value: late - early, detail: `${Math.round(late)} against ${Math.round(early)} kB` };
  }),
};
