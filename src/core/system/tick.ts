import { reject } from '../../support/errors/fail';
import type { Phase } from './options';

/** Sums of frame lengths are a little off: six frames of 1/60 must still make a tenth of a second. */
export const EPSILON = 1e-9;

/** 60 frames a second, for a ticker whose own rate cannot be worked out. */
const DEFAULT_FRAMES_PER_MS = 0.06;

/** A frame as a ticker describes it. PixiJS's `Ticker` fits. */
export interface TickerDataLike {
  /** Milliseconds since the last frame. The world's time moves on by this much. */
  readonly elapsedMS: number;
  /** When the last frame ran, in milliseconds. */
  readonly lastTime: number;
  /** The length of this frame, where 1 is a frame at the target rate. */
  readonly deltaTime: number;
}

/** The length of a frame: seconds, or a ticker. */
export type Tick = number | TickerDataLike;

/** A world's clock. Only `world.update` moves it. */
export interface WorldTime {
  /** The seconds that the current or last frame lasted; during the fixed phase, the fixed step. */
  readonly delta: number;
  /** The sum of all frames' seconds, the current one included. */
  readonly elapsed: number;
  /** The number of frames begun. */
  readonly frame: number;
  /** How far the clock is past the last fixed step, from 0 up to 1 step: the weight to interpolate by. */
  readonly alpha: number;
  /** The number of fixed steps begun. */
  readonly fixedSteps: number;
  /** The phase that is running, if one is. */
  readonly phase: Phase | undefined;
}

/** The seconds in a tick. Throws unless they are finite and not negative. */
export function secondsOf(tick: Tick): number {
  let seconds = NaN;
  if (typeof tick === 'number') seconds = tick;
  else if (typeof tick?.elapsedMS === 'number') seconds = tick.elapsedMS / 1000;
  if (seconds >= 0 && seconds < Infinity) return seconds;
  reject(
    'update the world',
    tick,
    'zero or more seconds, or a ticker with elapsedMS',
    'INVALID_TICK',
  );
}

/** A tick of another length, in the same form, for a fixed step or a throttled run. */
export function scaleTick(tick: Tick, seconds: number): Tick {
  if (typeof tick === 'number') return seconds;
  const elapsedMS = seconds * 1000;
  return {
    elapsedMS,
    lastTime: tick.lastTime,
    deltaTime: elapsedMS * (tick.deltaTime / tick.elapsedMS || DEFAULT_FRAMES_PER_MS),
  };
}
