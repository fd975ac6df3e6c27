import { expect, test } from '@jest/globals';
import { World, worldScheduler } from 'rx-world';

test('timers fire by due time, then in order of setting, whichever others were cleared', () => {
  const world = new World();
  const fired: number[] = [];
  const timers = Array.from({ length: 500 }, (_, id) => {
    const delay = (id * 7919) % 37;
    return { id, delay, action: worldScheduler(world).schedule(() => fired.push(id), delay) };
  });
  for (const { id, action } of timers) if (id % 3 === 0) action.unsubscribe();
  world.update(1);
  const kept = timers.filter(({ id }) => id % 3 !== 0).sort((a, b) => a.delay - b.delay);
  expect(fired).toEqual(kept.map(({ id }) => id));
});
