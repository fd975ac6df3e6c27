import assert from 'node:assert/strict';

/** How many entities come and go in a step of the structural cases. */
export const COUNT = 1000;

/**
 * A step that fills a query and empties it again. The query's `size` is read after each half, so
 * that a library which puts work off until it is asked pays for that work too.
 */
export function cycle({ fill, empty, size, check }) {
  let filled = 0;
  let left = 0;
  return {
    step() {
      fill();
      filled += size();
      empty();
      left += size();
    },
    check(steps) {
      assert.deepEqual({ filled, left }, { filled: steps * COUNT, left: 0 });
      check?.(steps);
    },
  };
}
