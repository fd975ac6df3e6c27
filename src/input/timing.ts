import type { WorldTime } from '../index';
import type { InputVector } from './types';
import { ZERO } from './vector';

/** The most presses of one button that are queued, so that a pause cannot store up a burst. */
const MAX_QUEUED_EDGES = 4;

/** Input is timed on two clocks. The fixed phase counts fixed steps; every other phase counts frames. */
const CLOCKS = ['frame', 'fixedSteps'] as const;
type Clock = (typeof CLOCKS)[number];

function currentClock(time: WorldTime): Clock {
  return time.phase === 'fixed' ? 'fixedSteps' : 'frame';
}

/** The tick at which systems see input that arrives now: the next, or this frame in its input phase. */
function dueTick(time: WorldTime, clock: Clock): number {
  const isSeenThisFrame = clock === 'frame' && time.phase === 'input';
  return isSeenThisFrame ? time[clock] : time[clock] + 1;
}

/** The presses, or the releases, of one button. Each is reported in a frame and a step of its own. */
export class ButtonEdges {
  /** For each clock, the latest range of consecutive ticks that each report one edge. */
  readonly #ranges = { frame: { first: -1, last: -1 }, fixedSteps: { first: -1, last: -1 } };

  add(time: WorldTime): void {
    for (const clock of CLOCKS) {
      const range = this.#ranges[clock];
      const tick = dueTick(time, clock);
      if (range.last < tick - 1) {
        range.first = tick;
        range.last = tick;
      } else {
        range.last = Math.min(range.last + 1, tick + MAX_QUEUED_EDGES - 1);
      }
    }
  }

  isDue(time: WorldTime): boolean {
    const clock = currentClock(time);
    const { first, last } = this.#ranges[clock];
    return first <= time[clock] && time[clock] <= last;
  }
}

/** Movement, summed per frame and per step. */
export class MovementSum {
  readonly #sums = {
    frame: new Map<number, InputVector>(),
    fixedSteps: new Map<number, InputVector>(),
  };

  add(time: WorldTime, { x, y }: InputVector): void {
    for (const clock of CLOCKS) {
      const sums = this.#sums[clock];
      const tick = dueTick(time, clock);
      const sum = sums.get(tick) ?? ZERO;
      sums.set(tick, { x: sum.x + x, y: sum.y + y });
      for (const past of sums.keys()) if (past < time[clock]) sums.delete(past);
    }
  }

  read(time: WorldTime): InputVector {
    const clock = currentClock(time);
    return this.#sums[clock].get(time[clock]) ?? ZERO;
  }

  clear(): void {
    for (const clock of CLOCKS) this.#sums[clock].clear();
  }
}
