import { fail } from '../../support/errors/fail';
import { catchRejection, isPromise } from '../../support/errors/promises';
import { report } from '../../support/errors/report';
import { ListenerList, type Listener } from '../../support/listeners';
import type { DeliveryQueue } from '../delivery/delivery-queue';
import type { World } from '../world/world';
import { PHASES, type Phase } from './options';
import type { SystemRegistration } from './registration';
import { Schedule } from './schedule';
import type { SystemLike } from './system';
import { EPSILON, scaleTick, secondsOf, type Tick, type WorldTime } from './tick';

/**
 * The start of a frame, of one of its phases (each fixed step counts), or its end. The stages
 * `timers` and `countdown` come before and after the timers, once a frame or once a fixed step.
 */
export type FrameStage = 'start' | 'timers' | 'countdown' | Phase | 'end';

/** The options of a world that shape its frames, with their defaults filled in. */
interface FrameSettings {
  readonly fixedStep: number;
  readonly maxFixedSteps: number;
  readonly hasFixedTimers: boolean;
  readonly onError: ((error: unknown, system: SystemLike) => unknown) | undefined;
}

/** Runs a world's frames: moves its clock, and takes its systems through the phases. */
export class Frames {
  readonly time: { -readonly [Key in keyof WorldTime]: WorldTime[Key] } = {
    delta: 0,
    elapsed: 0,
    frame: 0,
    alpha: 0,
    fixedSteps: 0,
    phase: undefined,
  };
  readonly schedule = new Schedule(this);
  readonly stageListeners = new ListenerList<Listener<FrameStage>>();
  /** Changes whenever a frame or a system starts or ends. Direct writes may have been made in between. */
  progress = 0;
  /** A hook that is called before each system runs. The function that it returns is called after. */
  aroundSystem: ((system: SystemRegistration) => () => void) | undefined;
  /**
   * A hook that is called when `timerSeconds` has moved, before the `countdown` stage. Unlike a
   * stage listener it may write, and each write is delivered before the hook goes on.
   */
  fireTimers: (() => void) | undefined;
  /** Time that has passed and that no fixed step has covered yet. */
  #accumulator = 0;

  constructor(
    readonly world: World,
    readonly queue: DeliveryQueue,
    readonly settings: FrameSettings,
  ) {}

  /** The time that timers go by: that of the frames, or that of the fixed steps which have begun. */
  get timerSeconds(): number {
    const { hasFixedTimers, fixedStep } = this.settings;
    return hasFixedTimers ? this.time.fixedSteps * fixedStep : this.time.elapsed;
  }

  /** Passes a system's error to the world's `onError`, or reports it as unhandled. */
  reportError(error: unknown, system: SystemLike): void {
    const { onError } = this.settings;
    if (onError) catchRejection(onError(error, system));
    else report(error);
  }

  /** Takes what a system's callback returned. If that is a promise, its rejection is the system's error. */
  catchRejection(result: unknown, system: SystemLike): void {
    if (isPromise(result)) catchRejection(result, (error) => this.reportError(error, system));
  }

  expectIdle(): void {
    if (this.queue.inFrame)
      fail(
        'NESTED_UPDATE',
        'update the world',
        'it is updating already',
        'Call update between frames',
      );
  }

  run(tick: Tick): void {
    const { time, queue } = this;
    const seconds = secondsOf(tick);
    this.expectIdle();
    time.delta = seconds;
    time.elapsed += seconds;
    time.frame++;
    queue.inFrame = true;
    try {
      this.#announce('start');
      if (!this.settings.hasFixedTimers) this.#runTimers();
      for (const phase of PHASES) {
        time.phase = phase;
        if (phase === 'fixed') this.#runFixed(tick, seconds);
        else this.#runPhase(phase, tick, seconds);
      }
      time.phase = undefined;
      this.#announce('end');
    } finally {
      time.phase = undefined;
      time.delta = seconds;
      queue.inFrame = false;
      queue.deliver();
    }
  }

  /** Time beyond the cap is dropped, so that a slow frame cannot make the next one slower. */
  #runFixed(tick: Tick, seconds: number): void {
    const { time } = this;
    const { fixedStep, maxFixedSteps, hasFixedTimers } = this.settings;
    this.#accumulator += seconds;
    const due = Math.floor(this.#accumulator / fixedStep + EPSILON);
    this.#accumulator = Math.max(0, this.#accumulator - due * fixedStep) % fixedStep;
    time.alpha = this.#accumulator / fixedStep;
    time.delta = fixedStep;
    for (let steps = Math.min(due, maxFixedSteps); steps > 0; steps--) {
      time.fixedSteps++;
      if (hasFixedTimers) this.#runTimers();
      this.#runPhase('fixed', scaleTick(tick, fixedStep), fixedStep);
    }
    time.delta = seconds;
  }

  #runTimers(): void {
    // What the last fixed step caused is heard first, whether or not a frame has ended since.
    this.#announce('timers');
    this.fireTimers?.();
    this.#announce('countdown');
  }

  #runPhase(phase: Phase, tick: Tick, seconds: number): void {
    this.#announce(phase);
    this.schedule.run(phase, tick, seconds);
  }

  noteProgress(): void {
    this.progress = (this.progress + 1) & 0x3fffffff;
  }

  #announce(stage: FrameStage): void {
    if (stage === 'start' || stage === 'end') this.noteProgress();
    this.stageListeners.notify(stage);
    this.queue.deliver();
  }
}
