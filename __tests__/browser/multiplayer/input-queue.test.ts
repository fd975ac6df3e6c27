import { expect, test } from '@jest/globals';
import { InputQueue } from '../../../samples/multiplayer/src/server/input-queue';

function fill(queue: InputQueue, sequences: number[], seconds: number): InputQueue {
  for (const sequence of sequences) queue.add({ sequence, x: 1, y: 0, seconds });
  return queue;
}

const upTo = (last: number) => Array.from({ length: last }, (_, index) => index + 1);
const tick = (queue: InputQueue, seconds: number) =>
  queue.take(seconds).map((input) => input.sequence);

test('each input runs once, in order', () => {
  const queue = fill(new InputQueue(), [1, 2, 2, 1, 4, 3], 0.01);
  expect(tick(queue, 1)).toEqual([1, 2, 4]);
  expect(tick(fill(queue, [4], 0.01), 1)).toEqual([]);
});

test('a burst of inputs runs no faster than time passes, even after standing still', () => {
  const queue = new InputQueue();
  tick(queue, 60);
  fill(queue, upTo(3), 1 / 4);
  expect(upTo(6).map(() => tick(queue, 1 / 8))).toEqual([[1], [], [2], [], [3], []]);
});

test('a full queue keeps its newest inputs', () => {
  expect(tick(fill(new InputQueue(), upTo(100), 1 / 4), 60)).toEqual([97, 98, 99, 100]);
  expect(tick(fill(new InputQueue(), upTo(1000), 0), 60)).toEqual(upTo(1000).slice(-256));
});
