import { fail, reject } from '../../support/errors/fail';
import { isGetterOfFunction } from '../../support/errors/getters';
import { catchRejection, isPromise, warnIfPromise } from '../../support/errors/promises';
import { report } from '../../support/errors/report';
import { warn } from '../../support/errors/warn';
import type { World } from '../world/world';
import { SystemRegistration } from './registration';
import type { Frames } from './frames';
import { initializeOnce } from './initialize';
import {
  expectSystemOptions,
  isSystem,
  type Phase,
  type SystemOptions,
  type SystemRef,
} from './options';
import { SystemOrder } from './order';
import {
  attachSystem,
  attachments,
  System,
  withoutProxy,
  type SystemLike,
  type SystemObject,
} from './system';
import { EPSILON, scaleTick, type Tick } from './tick';

/** For each group: the function that schedules its members when the group is added. */
export const groupSetups = new WeakMap<
  object,
  (schedule: Schedule, registration: SystemRegistration) => void
>();

/** The systems of a world or of a group, in the order in which they run. */
export class Schedule {
  /** For a group: called with each member that `remove` takes out. */
  onRemove: ((system: SystemLike) => void) | undefined;
  readonly #frames: Frames;
  readonly #order = new SystemOrder();
  readonly #groups = new Set<SystemRegistration>();
  /** For a group: whether it and the groups around it are enabled. */
  readonly #isGroupEnabled: () => boolean;
  #isClosed = false;

  constructor(frames: Frames, isGroupEnabled = () => true) {
    this.#frames = frames;
    this.#isGroupEnabled = isGroupEnabled;
  }

  /** Replaced, never changed, so that a running frame keeps the list that it began with. */
  get order(): readonly SystemRegistration[] {
    return this.#order.sorted;
  }

  add(system: SystemLike, options: SystemOptions = {}): void {
    if (!isSystem(system))
      reject('add a system', system, 'an instance with update(), or a function', 'INVALID_SYSTEM');
    const { world, time } = this.#frames;
    const registration = new SystemRegistration(system, options, { ...time });
    const operation = `add ${registration.name}`;
    expectSystemOptions(operation, registration.options);
    if (this.#frames.schedule.find(system).length > 0 || attachments.has(withoutProxy(system))) {
      fail('DUPLICATE_SYSTEM', operation, 'it is in a world already', 'Remove it first');
    }
    if (this.#isClosed) return;
    const setUpGroup = groupSetups.get(system);
    if (setUpGroup)
      registration.schedule = new Schedule(
        this.#frames,
        () => registration.enabled && this.#isGroupEnabled(),
      );
    this.#order.add(registration, operation);
    if (setUpGroup) this.#groups.add(registration);

    if (system instanceof System) attachSystem(system, world, registration.bag);
    try {
      setUpGroup?.(registration.schedule!, registration);
      this.#frames.catchRejection((system as SystemObject).addedToWorld?.(world), system);
    } catch (error) {
      this.#unregister(registration);
      detachSystem(registration);
      throw error;
    }
    if (!registration.bag.isDisposed) this.#initialize(registration);
  }

  /** Removes the registrations for a system or a name, inside groups too. */
  remove(ref: SystemRef): void {
    // Several systems are removed in the order in which they run. One needs no sorting.
    const candidates =
      this.find(ref).length > 1 ? this.order : [...this.#order.matching(ref), ...this.#groups];
    for (const registration of candidates) {
      if (!registration.matches(ref)) {
        registration.schedule?.remove(ref);
      } else if (this.#registrationOf(registration.system) === registration) {
        this.onRemove?.(registration.system);
        this.removeOwn(registration.system);
      }
    }
  }

  /** Removes a system that was added to this schedule, and not to a group inside it. */
  removeOwn(system: SystemLike): void {
    const registration = this.#registrationOf(system);
    if (!registration) return;
    this.#unregister(registration);
    try {
      catchRejection((system as SystemObject).removedFromWorld?.(this.#frames.world));
    } catch (error) {
      report(error);
    }
    detachSystem(registration);
  }

  removeAll(): void {
    for (const { system } of this.#order.registrations) this.removeOwn(system);
  }

  /** Removes every system, and ignores any that they add as they go. */
  close(): void {
    this.#isClosed = true;
    this.removeAll();
  }

  /** The registrations for a system or a name, inside groups too. */
  find(ref: SystemRef): SystemRegistration[] {
    const found = this.#order.matching(ref);
    for (const group of this.#groups)
      if (!group.matches(ref)) found.push(...group.schedule!.find(ref));
    return found;
  }

  run(phase: Phase, tick: Tick, seconds: number): void {
    const frames = this.#frames;
    // Where a frame ends must not decide in which step of a simulation a new system starts.
    const counter = phase === 'fixed' && frames.settings.hasFixedTimers ? 'fixedSteps' : 'frame';
    for (const registration of this.order) {
      if (!registration.runsIn(phase) || registration.bag.isDisposed) continue;
      if (registration.addedAt?.[counter] === frames.time[counter]) continue;
      try {
        if (registration.status === 'ready' && registration.enabled && this.#isGroupEnabled())
          this.#runSystem(registration, phase, tick, seconds);
      } catch (error) {
        if (!frames.settings.onError) throw error;
        frames.reportError(error, registration.system);
      }
    }
  }

  #registrationOf(system: SystemLike): SystemRegistration | undefined {
    return this.#order.matching(system).find((registration) => registration.system === system);
  }

  #runSystem(registration: SystemRegistration, phase: Phase, tick: Tick, seconds: number): void {
    const { system, schedule } = registration;
    const { runIf, throttle } = registration.options;
    const { world, aroundSystem } = this.#frames;
    if (throttle && !schedule) {
      registration.secondsSinceRun += seconds;
      if (registration.secondsSinceRun < throttle - EPSILON) return;
    }
    if (runIf) {
      const shouldRun = this.#evaluateRunIf(registration, runIf);
      // `runIf` may have removed the system.
      if (!shouldRun || registration.bag.isDisposed) return;
    }
    if (schedule) return schedule.run(phase, tick, seconds);
    if (throttle) {
      seconds = registration.secondsSinceRun;
      tick = scaleTick(tick, seconds);
      registration.secondsSinceRun = 0;
    }
    const afterSystem = aroundSystem?.(registration);
    try {
      const result = typeof system === 'function' ? system(world, seconds) : system.update(tick);
      this.#frames.catchRejection(result, system);
    } finally {
      afterSystem?.();
    }
  }

  #evaluateRunIf({ name, system }: SystemRegistration, runIf: (world: World) => unknown): unknown {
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

  #initialize(registration: SystemRegistration): void {
    const system = registration.system as SystemObject;
    const onFailure = (error: unknown): void => {
      // Work that was aborted is expected to reject.
      if (registration.bag.isDisposed) return;
      registration.status = 'failed';
      this.#frames.reportError(error, system);
    };
    try {
      const work = initializeOnce(withoutProxy(system), () =>
        system.initialize?.(registration.bag.signal),
      );
      if (!isPromise(work)) return;
      registration.status = 'initializing';
      work.then(() => {
        registration.status = 'ready';
      }, onFailure);
    } catch (error) {
      onFailure(error);
    }
  }

  #unregister(registration: SystemRegistration): void {
    this.#order.delete(registration);
    this.#groups.delete(registration);
    registration.schedule?.close();
  }
}

function detachSystem({ system, bag }: SystemRegistration): void {
  bag.dispose();
  attachments.delete(withoutProxy(system));
}
