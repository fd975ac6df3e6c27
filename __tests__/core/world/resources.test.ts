import { describe, expect, test } from '@jest/globals';
import { component, not, packed, World } from 'rx-world';
import { DONE, record, refusal } from '../../helpers';

const Score = component('Score', { points: 0 });
const Wind = packed('Wind', { speed: 'f64' });

describe('world.resources', () => {
  test('is in no query, made before or after, and is not counted', () => {
    const world = new World();
    const log = record(world.entityAdded$([Score]));
    record(world.entityChanged$([Score]), undefined, log);
    world.resources.add(Score).set(Score, { points: 1 });
    const sizes = [world.query(), world.query(Score), world.query(not(Wind))].map((q) => q.size);
    expect([log, sizes, world.size]).toEqual([[], [0, 0, 0], 0]);
  });

  test('holds packed components that no chunk includes', () => {
    const world = new World();
    world.spawn(Wind({ speed: 1 }));
    world.resources.add(Wind({ speed: 2 }));
    const speeds: number[] = [];
    world.query(Wind).eachChunk(({ start, end }, { speed }) => {
      speeds.push(...speed.subarray(start, end));
    });
    expect([speeds, world.resources.require(Wind).speed]).toEqual([[1], 2]);
  });

  test('outlives removeAllEntities, cannot be removed, and ends with its world', () => {
    const world = new World();
    const log = record(world.resources.add(Score).field$(Score, 'points'));
    world.removeAllEntities();
    expect(refusal(() => world.resources.destroy()).code).toBe('INVALID_ARGUMENT');
    world.resources.set(Score, { points: 1 });
    world.dispose();
    expect(log).toEqual([0, 1, DONE]);
  });
});

test('a stream of the resources of a disposed world completes after its first value', () => {
  const world = new World();
  world.resources.add(Score);
  world.dispose();
  expect(record(world.resources.field$(Score, 'points'))).toEqual([0, DONE]);
});
