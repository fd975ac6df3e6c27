import { expect, test } from '@jest/globals';
import { not, tag, World } from 'rx-world';

function bytesInArrayBuffers(): number {
  // The second collection waits for the first to finish freeing buffers.
  gc!();
  gc!();
  return process.memoryUsage().arrayBuffers;
}

test('the memory of queries follows the number of living entities, not of all that ever lived', () => {
  const Spark = tag('Spark');
  const world = new World();
  const queries = Array.from({ length: 20 }, (_, i) => world.query(Spark, not(tag(`Other${i}`))));
  const before = bytesInArrayBuffers();
  for (let i = 0; i < 50_000; i++) world.spawn(Spark).destroy();
  // Four bytes in each query for each entity that ever lived would be four megabytes.
  expect(bytesInArrayBuffers() - before).toBeLessThan(500_000);
  expect(queries.map(({ size }) => size)).toEqual(queries.map(() => 0));
});
