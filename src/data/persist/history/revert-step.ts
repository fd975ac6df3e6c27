import { RxWorldError, type ErrorCode } from '../../../index';
import { fail, type WorldInternals, type Write } from '../../../internal';
import type { RemoteWrites, TimedWrite } from './remote-writes';

/** The ways in which a world that has moved on can refuse a step. */
const CONFLICT_CODES: readonly ErrorCode[] = ['DUPLICATE_KEY', 'RELATION_CYCLE'];

/** One undo or redo of one step. */
export interface Reversal {
  /** What tools show for it. */
  readonly name: string;
  readonly writes: readonly TimedWrite[];
  /** The history fills this with the writes that reverting makes. A refusal empties it. */
  readonly opposite: TimedWrite[];
}

/**
 * Reverts what still applies of a step, or nothing if a rule of the world refuses it. Returns
 * whether some of the step's own data may have stayed in the world.
 */
export function revertStep(
  record: WorldInternals,
  remoteWrites: RemoteWrites,
  { name, writes, opposite }: Reversal,
): boolean {
  const revertible = remoteWrites.revertible(writes);
  const additions = writes.filter(({ write }) => isLiveAddition(write));
  const keepsAddition = revertible.filter(isLiveAddition).length < additions.length;
  const { time } = writes.at(-1)!;
  try {
    record.transact(() => {
      record.revert(revertible, name);
      // A unique component makes way for itself, by a removal that is none of the step's writes.
      if (opposite.some(({ write }) => remoteWrites.removesRemoteComponent(write, time)))
        fail('DUPLICATE_KEY', name, 'a unique component has a new holder', 'Pass over the step');
    });
    return keepsAddition;
  } catch (error) {
    if (!(error instanceof RxWorldError && CONFLICT_CODES.includes(error.code))) throw error;
    opposite.length = 0;
    return true;
  }
}

function isLiveAddition({ op, entity }: Write): boolean {
  return (op === 'enter' || op === 'add') && entity.isAlive;
}
