import type { Kind, RollbackScope, WorldInternals } from '../../../internal';

/** What the parts of a history that listen to its world have in common. */
export interface RecordingContext {
  readonly internals: WorldInternals;
  /** Whether the history records a kind of component or link. */
  readonly isRecorded: (kind: Kind) => boolean;
  readonly scope: RollbackScope;
}
