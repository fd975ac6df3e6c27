import type { Battle } from '../battle';

/** A way to watch a battle. */
export interface View {
  /** The least time between two frames, in milliseconds. */
  readonly pace: number;
  show(battle: Battle): void;
  dispose(): void;
}
