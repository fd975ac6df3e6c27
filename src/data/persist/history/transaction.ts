import type { World } from '../../../index';
import { WorldInternals } from '../../../internal';

/**
 * Runs `work` as one batch and returns its result. If it throws, its writes are undone and no stream
 * hears of them. A direct write to a field cannot be undone: it stays, and so does its `changed`.
 *
 * @param name - What tools show for these writes.
 */
export function transaction<T>(world: World, work: () => T, name?: string): T {
  return new WorldInternals(world, 'run a transaction').transact(work, name);
}
