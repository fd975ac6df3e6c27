import { expect } from '@jest/globals';
import type { World } from 'rx-world';
import { transaction } from 'rx-world/persist';

/** Runs `work` in a transaction that then fails. */
export function failAfter(world: World, work: () => void): void {
  const run = () =>
    transaction(world, () => {
      work();
      throw new Error('planned');
    });
  expect(run).toThrow('planned');
}
