import type { Observable } from 'rxjs';

/** Settings for a new loop. */
export interface LoopOptions {
  /**
   * Runs a frame at each value, which is a time in milliseconds, or has one as its `timestamp`. It
   * is subscribed to only while systems run, and its end stops the loop. The default is
   * `requestAnimationFrame` in a page, and a timer elsewhere.
   */
  readonly clock?: Observable<number | { readonly timestamp: number }>;
  /** World seconds per second of the clock. The default is 1. */
  readonly timeScale?: number;
  /** The most frames a second. Without it, every tick of the clock is a frame; the timer makes 60. */
  readonly maxFps?: number;
  /**
   * The most seconds of the clock that one frame stands for; the rest is dropped. The default is
   * 0.25, or two frames at `maxFps` if that is longer.
   */
  readonly maxDelta?: number;
  /** Whether frames wait while the page is hidden. The default is true. */
  readonly pauseWhenHidden?: boolean;
}

/** What a loop is doing. */
export interface LoopState {
  /** `'hidden'` is a running loop that waits for its page to be shown. */
  readonly status: 'stopped' | 'running' | 'paused' | 'hidden';
  /** World seconds per second of the clock. At 0, frames run and no time passes. */
  readonly timeScale: number;
  /** The most frames a second, or `Infinity`. */
  readonly maxFps: number;
  /** Frames per second of the clock, measured over each half second. It is 0 unless running. */
  readonly fps: number;
}

/** Calls `world.update` on a clock. An error in a frame stops it, and RxJS reports it as unhandled. */
export interface Loop extends LoopState, Disposable {
  /** World seconds per second of the clock. At 0, frames run and no time passes. It can be set. */
  timeScale: number;
  /** The most frames a second, or `Infinity`. It can be set. */
  maxFps: number;
  /**
   * The state on subscribe, then each new one; like every state stream, it waits for the end of a
   * frame or a batch. When the world is disposed, it ends on `'stopped'` and completes.
   */
  readonly state$: Observable<LoopState>;
  /** Runs frames, from stopped or paused. The first lasts no time. Throws if the world is disposed. */
  start(): this;
  /** Runs no more frames, and leaves no timer or listener. It can be started again. */
  stop(): this;
  /**
   * Runs no frames until `resume`. Does nothing to a stopped loop. With `keepRendering`, the render
   * phase alone still runs at each tick of the clock, with no time passing.
   */
  pause(options?: { readonly keepRendering?: boolean }): this;
  /** Ends a pause, whose time the world never sees. Does nothing to a loop that is not paused. */
  resume(): this;
  /**
   * Pauses, unless stopped, and runs one frame now. An error in that frame reaches the caller.
   *
   * @param seconds - Its length, whatever the time scale. The default is the world's fixed step.
   */
  step(seconds?: number): this;
  /** The same as `stop`, so that a bag can hold it. */
  dispose(): void;
}
