import type { World } from '../../index';
import { WorldInternals } from '../../internal';

/**
 * Runs `work` as one batch of someone else's writes, and returns its result. The writes make no undo
 * step, and an undo or a redo leaves them as they are. What subscribers write in answer is remote
 * too. If `work` throws, its writes are undone, as in a transaction.
 */
export function applyRemote<T>(world: World, work: () => T): T {
  const internals = new WorldInternals(world, 'apply remote writes');
  return internals.asRemote(() => internals.transact(work));
}
