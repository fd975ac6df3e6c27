import { Subscription, type SchedulerAction, type SchedulerLike } from 'rxjs';
import { stream } from '../../core/delivery/queued-subscriber';
import { framesOf, type World } from '../../core/world/world';
import { catchRejection } from '../../support/errors/promises';
import { report } from '../../support/errors/report';
import { TimerHeap, type Timer } from './timer-heap';

/** Sums of frame lengths are a little off, and must not make a timer a frame late. */
const TOLERANCE_MS = 1e-6;

const schedulers = new WeakMap<World, SchedulerLike>();

/**
 * An RxJS scheduler on a world's time, in milliseconds, for `delay`, `debounceTime`, `interval` and
 * the like. Timers fire at the start of the frame in which they fall due, earliest first, so they
 * pause, slow down and replay with the world. With `timers: 'fixed'`, they fire at the start of a
 * fixed step instead. Those that are waiting at the world's disposal never fire.
 */
export function worldScheduler(world: World): SchedulerLike {
  const frames = framesOf(world, 'make a scheduler');
  let scheduler = schedulers.get(world);
  if (!scheduler) {
    const timers = new Timers(frames.timerSeconds * 1000);
    frames.fireTimers = () => timers.advanceTo(frames.timerSeconds * 1000);
    stream(frames.queue, () => {}).subscribe({ complete: () => timers.close() });
    scheduler = {
      now: () => timers.now,
      schedule: <T>(work: Work<T>, delay?: number, state?: T) =>
        new Action(timers, work).schedule(state, delay),
    };
    schedulers.set(world, scheduler);
  }
  return scheduler;
}

type Work<T> = (this: SchedulerAction<T>, state: T) => void;

class Timers {
  readonly #waiting = new TimerHeap();
  /** While timers fire: those set without a delay, which wait a frame or step so that they cannot spin. */
  #deferred: Set<Timer> | undefined;
  #isClosed = false;

  constructor(public now: number) {}

  set(delay: number, run: () => void): Timer {
    const timer = { due: this.now + (delay > 0 ? delay : 0), run, rank: 0, position: 0 };
    if (this.#deferred && timer.due === this.now) this.#deferred.add(timer);
    else this.#insert(timer);
    return timer;
  }

  clear(timer: Timer): void {
    if (!this.#deferred?.delete(timer)) this.#waiting.delete(timer);
  }

  /** While a timer fires, `now` is its due time: an interval does not drift, whatever the frames. */
  advanceTo(time: number): void {
    const waiting = this.#waiting;
    const deferred = new Set<Timer>();
    this.#deferred = deferred;
    while (waiting.first && waiting.first.due <= time + TOLERANCE_MS) {
      const timer = waiting.first;
      waiting.delete(timer);
      this.now = Math.max(this.now, timer.due);
      timer.run();
    }
    this.now = Math.max(this.now, time);
    this.#deferred = undefined;
    for (const timer of deferred) this.#insert(timer);
  }

  close(): void {
    this.#isClosed = true;
    this.#waiting.clear();
  }

  #insert(timer: Timer): void {
    if (!this.#isClosed) this.#waiting.add(timer);
  }
}

class Action<T> extends Subscription implements SchedulerAction<T> {
  readonly #timers: Timers;
  readonly #work: Work<T>;
  #timer: Timer | undefined;

  constructor(timers: Timers, work: Work<T>) {
    super(() => this.#cancel());
    this.#timers = timers;
    this.#work = work;
  }

  /** Keeps Vue from wrapping the action in a proxy, which private fields would not survive. */
  get [Symbol.toStringTag](): string {
    return 'SchedulerAction';
  }

  [Symbol.dispose](): void {
    this.unsubscribe();
  }

  schedule(state?: T, delay = 0): Subscription {
    this.#cancel();
    if (!this.closed) this.#timer = this.#timers.set(delay, () => this.#run(state as T));
    return this;
  }

  #run(state: T): void {
    this.#timer = undefined;
    try {
      catchRejection(this.#work(state), (error) => this.#fail(error));
      if (!this.#timer) this.unsubscribe();
    } catch (error) {
      this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    report(error);
    this.unsubscribe();
  }

  #cancel(): void {
    if (this.#timer) this.#timers.clear(this.#timer);
    this.#timer = undefined;
  }
}
