import { reject } from '../errors/fail';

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
  /** The seconds that the current or last frame lasted. */
  readonly delta: number;
  /** The sum of all frames' seconds, the current one included. */
  readonly elapsed: number;
  /** The number of frames begun. */
  readonly frame: number;
}

/** The seconds in a tick. Throws unless they are finite and not negative. */
export function secondsOf(tick: Tick): number {
  const seconds =
    typeof tick === 'number'
      ? tick
      : typeof tick?.elapsedMS === 'number'
        ? tick.elapsedMS / 1000
        : NaN;
  if (seconds >= 0 && seconds < Infinity) return seconds;
  reject(
    'update the world',
    tick,
    'zero or more seconds, or a ticker with elapsedMS',
    'INVALID_TICK',
  );
}
