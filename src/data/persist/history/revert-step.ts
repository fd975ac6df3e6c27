import { RxWorldError, type ErrorCode } from '../../../index';
import { fail, type RevertibleList, type WorldInternals, type Write } from '../../../internal';
import type { RemoteWrites, TimedWrite } from './remote-writes';

/** The errors with which a world that has changed since a step can refuse to revert it. */
const CONFLICT_CODES: readonly ErrorCode[] = ['DUPLICATE_KEY', 'RELATION_CYCLE'];

/** One undo or redo of one step. */
export interface Reversal {
  /** The name that tools show for the batch. */
  readonly operation: string;
  readonly writes: readonly TimedWrite[];
  /** The history fills this with the writes that reverting makes. It is empty after a refusal. */
  readonly inverseWrites: RevertibleList<TimedWrite>;
}

/**
 * Reverts what still applies of a step, or nothing if a rule of the world refuses it. Returns
 * whether some of the step's own data may have stayed in the world.
 */
export function revertStep(
  internals: WorldInternals,
  remoteWrites: RemoteWrites,
  { operation, writes, inverseWrites }: Reversal,
): boolean {
  const revertible = remoteWrites.withoutConflicts(writes);
  const additions = writes.filter(({ write }) => isLiveAddition(write));
  const keepsAddition = revertible.filter(isLiveAddition).length < additions.length;
  const { time } = writes.at(-1)!;
  try {
    internals.transact(() => {
      internals.revert(revertible, operation);
      // Restoring a unique component removes it from its present holder, which may be a remote write.
      const removesRemoteData = inverseWrites.items.some(({ write }) =>
        remoteWrites.removesRemoteComponent(write, time),
      );
      if (removesRemoteData)
        fail(
          'DUPLICATE_KEY',
          operation,
          'a unique component has a new holder',
          'Pass over the step',
        );
    });
    return keepsAddition;
  } catch (error) {
    if (!(error instanceof RxWorldError && CONFLICT_CODES.includes(error.code))) throw error;
    inverseWrites.clear();
    return true;
  }
}

function isLiveAddition({ op, entity }: Write): boolean {
  return (op === 'enter' || op === 'add') && entity.isAlive;
}
