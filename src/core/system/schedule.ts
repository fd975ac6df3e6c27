import { fail, reject } from '../../support/errors/fail';
import { isGetterOfFunction } from '../../support/errors/getters';
import { catchRejection, isPromise, warnIfPromise } from '../../support/errors/promises';
import { report } from '../../support/errors/report';
import { warn } from '../../support/errors/warn';
import type { World } from '../world/world';
import { SystemRegistration } from './registration';
import type { Frames } from './frames';
import { initializeOnce } from './initialize';
import { expectOptions, isSystem, type Phase, type SystemOptions, type SystemRef } from './options';
import { sortEntries } from './order';
import {
  beginStay,
  stays,
  System,
  withoutProxy,
  type SystemLike,
  type SystemObject,
} from './system';
import { EPSILON, scaleTick, type Tick } from './tick';

/** For each group: what fills the schedule of its members when it is added. */
export const groups = new WeakMap<
  object,
  (schedule: Schedule, entry: SystemRegistration) => void
>();

/** The systems of a world or of a group, in the order in which they run. */
export class Schedule {
  /** Replaced, never changed, so that a running frame keeps the list that it began with. */
  order: readonly SystemRegistration[] = [];
  /** For a group: hears of each member that `remove` takes out. */
  onRemove: ((system: SystemLike) => void) | undefined;
  readonly #frames: Frames;
  readonly #entries = new Map<SystemLike, SystemRegistration>();
  /** For a group: whether it and the groups around it are enabled. */
  readonly #isOn: () => boolean;
  #isClosed = false;

  constructor(frames: Frames, isOn = () => true) {
    this.#frames = frames;
    this.#isOn = isOn;
  }

  add(system: SystemLike, options: SystemOptions = {}): void {
    if (!isSystem(system))
      reject('add a system', system, 'an instance with update(), or a function', 'INVALID_SYSTEM');
    const { world, time } = this.#frames;
    const entry = new SystemRegistration(system, options, time.frame);
    const operation = `add ${entry.name}`;
    expectOptions(operation, entry.options);
    if (this.#frames.schedule.find(system).length > 0 || stays.has(withoutProxy(system))) {
      fail('DUPLICATE_SYSTEM', operation, 'it is in a world already', 'Remove it first');
    }
    if (this.#isClosed) return;
    const openGroup = groups.get(system);
    if (openGroup) entry.schedule = new Schedule(this.#frames, () => entry.enabled && this.#isOn());
    this.order = sortEntries([...this.#entries.values(), entry], operation);
    this.#entries.set(system, entry);

    if (system instanceof System) beginStay(system, world, entry.bag);
    try {
      openGroup?.(entry.schedule!, entry);
      this.#frames.catchRejection((system as SystemObject).addedToWorld?.(world), system);
    } catch (error) {
      this.#drop(entry);
      endStay(entry);
      throw error;
    }
    if (!entry.bag.isDisposed) this.#initialize(entry);
  }

  /** Removes the entries for a system or a name, inside groups too. */
  remove(ref: SystemRef): void {
    for (const entry of this.order) {
      if (!entry.isAmong(ref)) {
        entry.schedule?.remove(ref);
      } else if (this.#entries.get(entry.system) === entry) {
        this.onRemove?.(entry.system);
        this.removeOwn(entry.system);
      }
    }
  }

  /** Removes a system that was added to this very schedule. */
  removeOwn(system: SystemLike): void {
    const entry = this.#entries.get(system);
    if (!entry) return;
    this.#drop(entry);
    try {
      catchRejection((system as SystemObject).removedFromWorld?.(this.#frames.world));
    } catch (error) {
      report(error);
    }
    endStay(entry);
  }

  removeAll(): void {
    for (const system of [...this.#entries.keys()]) this.removeOwn(system);
  }

  /** Removes every system, and ignores any that they add as they go. */
  close(): void {
    this.#isClosed = true;
    this.removeAll();
  }

  /** The entries for a system or a name, inside groups too. */
  find(ref: SystemRef): SystemRegistration[] {
    return this.order.flatMap((entry) =>
      entry.isAmong(ref) ? entry : (entry.schedule?.find(ref) ?? []),
    );
  }

  run(phase: Phase, tick: Tick, seconds: number): void {
    const frames = this.#frames;
    for (const entry of this.order) {
      if (!entry.runsIn(phase)) continue;
      if (entry.addedIn === frames.time.frame || entry.bag.isDisposed) continue;
      try {
        if (entry.status === 'ready' && entry.enabled && this.#isOn())
          this.#runEntry(entry, phase, tick, seconds);
      } catch (error) {
        if (!frames.onError) throw error;
        frames.reportError(error, entry.system);
      }
    }
  }

  #runEntry(entry: SystemRegistration, phase: Phase, tick: Tick, seconds: number): void {
    const { system, schedule } = entry;
    const { runIf, throttle } = entry.options;
    const { world, timer } = this.#frames;
    if (throttle && !schedule && (entry.waited += seconds) < throttle - EPSILON) return;
    if (runIf && (!this.#askRunIf(entry, runIf) || entry.bag.isDisposed)) return;
    if (schedule) return schedule.run(phase, tick, seconds);
    if (throttle) {
      tick = scaleTick(tick, (seconds = entry.waited));
      entry.waited = 0;
    }
    const stop = timer?.(entry);
    try {
      const result = typeof system === 'function' ? system(world, seconds) : system.update(tick);
      this.#frames.catchRejection(result, system);
    } finally {
      stop?.();
    }
  }

  #askRunIf({ name, system }: SystemRegistration, runIf: (world: World) => unknown): unknown {
    const frames = this.#frames;
    let answer = runIf(frames.world);
    if (typeof answer === 'boolean') return answer;
    const callback = `The runIf function of ${name}`;
    if (isGetterOfFunction(runIf, answer)) {
      warn(
        'SUSPECT_ARGUMENT',
        `${callback} returned a function, which is asked in its place. Return true or false.`,
      );
      answer = answer(frames.world);
    }
    return warnIfPromise(answer, callback, (error) => frames.reportError(error, system));
  }

  #initialize(entry: SystemRegistration): void {
    const system = entry.system as SystemObject;
    const failed = (error: unknown): void => {
      // Work that was aborted is expected to reject.
      if (entry.bag.isDisposed) return;
      entry.status = 'failed';
      this.#frames.reportError(error, system);
    };
    try {
      const work = initializeOnce(withoutProxy(system), () =>
        system.initialize?.(entry.bag.signal),
      );
      if (!isPromise(work)) return;
      entry.status = 'initializing';
      work.then(() => (entry.status = 'ready'), failed);
    } catch (error) {
      failed(error);
    }
  }

  #drop(entry: SystemRegistration): void {
    this.#entries.delete(entry.system);
    this.order = sortEntries([...this.#entries.values()], '');
    entry.schedule?.close();
  }
}

function endStay({ system, bag }: SystemRegistration): void {
  bag.dispose();
  stays.delete(withoutProxy(system));
}
