import type { WorldTime } from '../index';
import type { InputVector } from './types';
import { ZERO } from './vector';

/** The most presses of one button that wait their turn, so that a pause cannot store up a burst. */
const MAX_WAITING = 4;

/** Input is dated on two clocks, frames (0) and fixed steps (1). A reader goes by its phase's. */
const CLOCKS = [0, 1] as const;
type Clock = (typeof CLOCKS)[number];

const clockOf = (time: WorldTime): Clock => (time.phase === 'fixed' ? 1 : 0);
const now = (time: WorldTime, clock: Clock): number => (clock ? time.fixedSteps : time.frame);

/** The turn that sees what happens now: the next, but this frame for what its input phase does. */
const due = (time: WorldTime, clock: Clock): number =>
  now(time, clock) + (clock === 0 && time.phase === 'input' ? 0 : 1);

/** The presses, or the releases, of one button. Each gets a frame and a step to itself. */
export class Edges {
  readonly #runs = CLOCKS.map(() => ({ first: -1, last: -1 }));

  add(time: WorldTime): void {
    for (const clock of CLOCKS) {
      const run = this.#runs[clock];
      const turn = due(time, clock);
      if (run.last < turn - 1) run.first = run.last = turn;
      else run.last = Math.min(run.last + 1, turn + MAX_WAITING - 1);
    }
  }

  isDue(time: WorldTime): boolean {
    const clock = clockOf(time);
    const { first, last } = this.#runs[clock];
    return first <= now(time, clock) && now(time, clock) <= last;
  }
}

/** Movement, summed per frame and per step. */
export class Travel {
  readonly #sums = CLOCKS.map(() => new Map<number, InputVector>());

  add(time: WorldTime, { x, y }: InputVector): void {
    for (const clock of CLOCKS) {
      const sums = this.#sums[clock];
      const turn = due(time, clock);
      const sum = sums.get(turn) ?? ZERO;
      sums.set(turn, { x: sum.x + x, y: sum.y + y });
      for (const past of sums.keys()) if (past < now(time, clock)) sums.delete(past);
    }
  }

  read(time: WorldTime): InputVector {
    const clock = clockOf(time);
    return this.#sums[clock].get(now(time, clock)) ?? ZERO;
  }

  clear(): void {
    for (const sums of this.#sums) sums.clear();
  }
}
