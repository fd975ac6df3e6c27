import type { Observable } from 'rxjs';
import type { ComponentType } from '../../../index';

/** Settings for `createHistory`. */
export interface HistoryOptions {
  /** How many steps can be undone. Older ones are forgotten. The default is 100. */
  readonly limit?: number;
  /** The only types to record. An entity's coming and going is recorded if it has one of them. */
  readonly include?: readonly ComponentType[];
  /** Types not to record, such as a selection or a sprite. */
  readonly exclude?: readonly ComponentType[];
}

/**
 * Undo and redo for a world. Its streams are state streams: they give the present value on
 * subscribe, then each new one, and complete when the history or the world is disposed.
 */
export interface UndoHistory {
  /** Whether there is a step to undo. */
  readonly canUndo: boolean;
  /** Follows `canUndo`. */
  readonly canUndo$: Observable<boolean>;
  /** Whether there is a step to redo. A new step ends that. */
  readonly canRedo: boolean;
  /** Follows `canRedo`. */
  readonly canRedo$: Observable<boolean>;
  /** Whether local writes have changed a recorded type since `markSaved`, or since the start. */
  readonly isDirty: boolean;
  /** Follows `isDirty`. */
  readonly isDirty$: Observable<boolean>;
  /** Whether `pause` is in force. */
  readonly isPaused: boolean;
  /**
   * Whether the running subscriber is hearing of an undo or a redo. The step holds what it wrote
   * the first time, so one that spawns or counts should do nothing now.
   */
  readonly isReplaying: boolean;
  /**
   * Reverts the last step, as one batch, except for what was written remotely since. A step that no
   * longer applies is forgotten, and the one before it is taken. Returns `false` if there is none.
   */
  undo(): boolean;
  /** Makes the last undone step again, by the same rules as `undo`. */
  redo(): boolean;
  /** Makes one step of all the local writes from now until `endStep`, such as those of a drag. */
  beginStep(): void;
  /** Ends the step that `beginStep` began, if there is one. */
  endStep(): void;
  /** Stops recording. Writes made meanwhile are not undone, but they do set `isDirty`. */
  pause(): void;
  /** Records again. */
  resume(): void;
  /** Notes that the world as it is now has been saved. */
  markSaved(): void;
  /** Forgets every step. */
  clear(): void;
  /** Stops for good, and lets go of the removed entities that it kept. */
  dispose(): void;
  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void;
}
