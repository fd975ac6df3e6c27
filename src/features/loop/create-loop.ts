import {
  concatWith,
  defer,
  distinctUntilChanged,
  fromEvent,
  isObservable,
  of,
  Subscription,
  takeWhile,
  type Observable,
} from 'rxjs';
import { stream } from '../../core/delivery/queued-subscriber';
import { stateStream } from '../../core/delivery/state-stream';
import type { Frames } from '../../core/system/frames';
import { secondsOf } from '../../core/system/tick';
import { framesOf, storeOf, type World } from '../../core/world/world';
import { isPlain, reject } from '../../support/errors/fail';
import { checkOptions } from '../../support/errors/options';
import { report } from '../../support/errors/report';
import { ListenerList, type Listener } from '../../support/listeners';
import { frameTimes$ } from './clocks';
import { redraw } from './redraw';
import type { Loop, LoopOptions, LoopState } from './types';

const MAX_DELTA = 0.25;
const FPS_WINDOW_MS = 500;

/** Makes a loop that updates a world. It is stopped until `start`, and stops with the world. */
export function createLoop(world: World, options: LoopOptions = {}): Loop {
  const frames = framesOf(world, 'make a loop');
  checkOptions('make a loop', options, [
    'clock',
    'timeScale',
    'maxFps',
    'maxDelta',
    'pauseWhenHidden',
  ]);
  const { clock, maxDelta = MAX_DELTA } = options;
  if (clock !== undefined && !isObservable(clock))
    reject('make a loop', clock, 'an Observable as clock');
  expectPositive('maxDelta', maxDelta);
  return new WorldLoop(frames, { ...options });
}

class WorldLoop implements Loop {
  readonly state$: Observable<LoopState>;
  readonly #frames: Frames;
  readonly #options: LoopOptions;
  readonly #stateListeners = new ListenerList<Listener<void>>();
  #state: LoopState = { status: 'stopped', timeScale: 1, maxFps: Infinity, fps: 0 };
  /** Everything that the present status listens to. */
  #connection = Subscription.EMPTY;
  #rendersWhilePaused = false;

  constructor(frames: Frames, options: LoopOptions) {
    this.#frames = frames;
    this.#options = options;
    this.timeScale = options.timeScale ?? 1;
    this.maxFps = options.maxFps ?? Infinity;
    this.state$ = stateStream(frames.queue, {
      listen: (invalidate) => [this.#stateListeners.add(invalidate)],
      read: () => this.#state,
    }).pipe(
      // The world's disposal may reach this subscriber before it reaches the loop.
      concatWith(defer(() => of(this.stop().#state))),
      distinctUntilChanged(isSameState),
    );
  }

  /** Keeps it from being wrapped in a framework's proxy, which private fields would not survive. */
  get [Symbol.toStringTag](): string {
    return 'Loop';
  }

  get status(): LoopState['status'] {
    return this.#state.status;
  }

  get fps(): number {
    return this.#state.fps;
  }

  get timeScale(): number {
    return this.#state.timeScale;
  }

  set timeScale(timeScale: number) {
    if (!(Number.isFinite(timeScale) && timeScale >= 0))
      reject('set timeScale', timeScale, 'a finite number, zero or more');
    this.#setState({ timeScale });
  }

  get maxFps(): number {
    return this.#state.maxFps;
  }

  set maxFps(maxFps: number) {
    expectPositive('maxFps', maxFps);
    if (maxFps !== this.maxFps) this.#reconnect({ maxFps });
  }

  start(): this {
    storeOf(this.#frames.world, 'start a loop').expectOpen('start a loop');
    if (this.status === 'stopped' || this.status === 'paused') this.#run();
    return this;
  }

  stop(): this {
    if (this.status !== 'stopped') this.#reconnect({ status: 'stopped' });
    return this;
  }

  pause(options?: { readonly keepRendering?: boolean }): this {
    // A bound `pause` may be an event listener, and so get an argument that is no options object.
    if (options && isPlain(options)) checkOptions('pause a loop', options, ['keepRendering']);
    const keepRendering = options?.keepRendering;
    if (this.status === 'stopped') return this;
    if (this.status === 'paused' && keepRendering === undefined) return this;
    this.#rendersWhilePaused = keepRendering === true;
    this.#reconnect({ status: 'paused' });
    return this;
  }

  resume(): this {
    if (this.status === 'paused') this.#run();
    return this;
  }

  step(seconds = this.#frames.settings.fixedStep): this {
    // Both checks throw before the loop is paused.
    secondsOf(seconds);
    this.#frames.expectIdle();
    this.pause();
    this.#frames.world.update(seconds);
    return this;
  }

  dispose(): void {
    this.stop();
  }

  [Symbol.dispose](): void {
    this.stop();
  }

  #run(): void {
    const shouldWait = isHidden() && this.#options.pauseWhenHidden !== false;
    this.#reconnect({ status: shouldWait ? 'hidden' : 'running' });
  }

  /** Changes the state and subscribes to what the new status needs, unless a subscriber changes it again. */
  #reconnect(change: Partial<LoopState>): void {
    this.#connection.unsubscribe();
    const connection = new Subscription();
    this.#connection = connection;
    this.#setState({ ...change, fps: 0 });
    if (connection.closed || this.status === 'stopped') return;
    const untilDisposal$ = stream(this.#frames.queue, () => {});
    connection.add(untilDisposal$.subscribe({ complete: () => this.stop() }));
    if (connection.closed) return;
    if (this.status === 'paused') {
      if (this.#rendersWhilePaused) this.#onEachTick(connection, () => redraw(this.#frames));
      return;
    }
    if (typeof document === 'object')
      connection.add(fromEvent(document, 'visibilitychange').subscribe(() => this.#run()));
    if (this.status === 'running') this.#runFrames(connection);
  }

  #runFrames(connection: Subscription): void {
    const { world, queue } = this.#frames;
    const { maxDelta = Math.max(MAX_DELTA, 2 / this.maxFps) } = this.#options;
    let lastTime = Infinity;
    let windowMs = 0;
    let windowFrames = 0;
    this.#onEachTick(connection, (time) => {
      const passedMs = Math.max(0, time - lastTime);
      if (time >= lastTime) windowFrames++;
      lastTime = time;
      // A clock that replays its last value ticks at once, even if a system started this loop.
      if (queue.inFrame) return;
      world.update(Math.min(passedMs / 1000, maxDelta) * this.timeScale);
      windowMs += passedMs;
      if (windowMs < FPS_WINDOW_MS || connection.closed) return;
      const fps = Math.round((windowFrames * 10_000) / windowMs) / 10;
      windowMs = 0;
      windowFrames = 0;
      this.#setState({ fps });
    });
  }

  /** Calls `work` at each tick of the clock. An error in either, or the clock's end, stops the loop. */
  #onEachTick(connection: Subscription, work: (time: number) => void): void {
    const stopAndReport = (error: unknown): void => {
      this.stop();
      report(error);
    };
    // A paused loop draws for the screen alone, so it never needs the timer of a hidden page.
    const needsTimer = this.status === 'running' && isHidden();
    connection.add(
      frameTimes$(this.#options.clock, this.maxFps, needsTimer)
        // A clock that emits during `subscribe` cannot be unsubscribed from yet.
        .pipe(takeWhile(() => !connection.closed))
        .subscribe({
          next(time) {
            try {
              work(time);
            } catch (error) {
              stopAndReport(error);
            }
          },
          error: stopAndReport,
          complete: () => {
            if (!connection.closed) this.stop();
          },
        }),
    );
  }

  #setState(change: Partial<LoopState>): void {
    this.#state = { ...this.#state, ...change };
    this.#stateListeners.notify(undefined);
    this.#frames.queue.deliver();
  }
}

function isHidden(): boolean {
  return typeof document === 'object' && document.visibilityState === 'hidden';
}

function isSameState(a: LoopState, b: LoopState): boolean {
  return (Object.keys(a) as (keyof LoopState)[]).every((key) => a[key] === b[key]);
}

function expectPositive(name: string, value: number): void {
  if (!(typeof value === 'number' && value > 0)) reject(`set ${name}`, value, 'a positive number');
}
