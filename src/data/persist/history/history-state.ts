import type { RevertibleList } from '../../../internal';
import type { TimedWrite } from './remote-writes';

/** What one undo or redo reverts. */
export interface Step {
  readonly writes: RevertibleList<TimedWrite>;
  /** The version that the world has once the writes are reverted. */
  readonly version: number;
}

/** What a history knows apart from its steps. Immutable, so that a rollback can put it back whole. */
export interface HistoryState {
  /** Numbers the present state of the world. An undo or a redo returns to an earlier number. */
  readonly version: number;
  /** Absent once a write went unrecorded: then no amount of undoing returns to what was saved. */
  readonly savedVersion?: number;
  readonly lastAction?: Action;
  /** Present between `beginStep` and `endStep`. Its step is absent until the first write. */
  readonly group?: { readonly step?: Step };
}

/** A recorded write, an undo or a redo, to which subscribers may still be reacting. */
export interface Action {
  /** The world's round in which a write counts as a reaction to this action. */
  readonly round: number;
  /** The step that the subscribers' writes join. Absent for an undo or a redo. */
  readonly step?: Step;
  /**
   * The subscriber that called `undo` or `redo`, whose own writes are no reaction to that call.
   * Held weakly, because a subscriber may hold entities.
   */
  readonly callers?: WeakSet<object>;
  /** Whether the state streams have emitted since the action. */
  readonly haveStateStreamsEmitted?: boolean;
}
