import { fail, reject } from '../../support/errors/fail';
import { isGetterOfFunction } from '../../support/errors/getters';
import { warnIfPromise } from '../../support/errors/promises';
import { warn } from '../../support/errors/warn';
import type { World } from '../world/world';
import { SystemRegistration } from './registration';
import type { Frames } from './frames';
import {
  abandonSystem,
  groupSetups,
  initializeSystem,
  setUpSystem,
  tearDownSystem,
} from './lifecycle';
import {
  expectSystemOptions,
  isSystem,
  type Phase,
  type SystemOptions,
  type SystemRef,
} from './options';
import { SystemOrder } from './order';
import { attachments, withoutProxy, type SystemLike } from './system';
import { EPSILON, scaleTick, type Tick } from './tick';

/** The systems of a world or of a group, in the order in which they run. */
export class Schedule {
  /** For a group: called with each member that `remove` takes out. */
  onRemove: ((system: SystemLike) => void) | undefined;
  /** For a group: called when a member's registration has been given another system. */
  onReplace: ((previous: SystemLike, registration: SystemRegistration) => void) | undefined;
  readonly systemOrder = new SystemOrder();
  readonly groups = new Set<SystemRegistration>();
  readonly #frames: Frames;
  /** For a group: whether it and the groups around it are enabled. */
  readonly #isGroupEnabled: () => boolean;
  #isClosed = false;

  constructor(frames: Frames, isGroupEnabled = () => true) {
    this.#frames = frames;
    this.#isGroupEnabled = isGroupEnabled;
  }

  /** Replaced, never changed, so that a running frame keeps the list that it began with. */
  get order(): readonly SystemRegistration[] {
    return this.systemOrder.sorted;
  }

  add(system: SystemLike, options: SystemOptions = {}): void {
    if (!isSystem(system))
      reject('add a system', system, 'an instance with update(), or a function', 'INVALID_SYSTEM');
    const { queue, time } = this.#frames;
    const addedAt = queue.inFrame ? { ...time } : undefined;
    const registration = new SystemRegistration(system, options, addedAt);
    const operation = `add ${registration.name}`;
    expectSystemOptions(operation, registration.options);
    this.expectUnused(system, operation);
    if (this.#isClosed) return;
    registration.schedule = this.createMemberSchedule(registration);
    this.systemOrder.add(registration, operation);
    if (registration.schedule) this.groups.add(registration);

    const { bag } = registration;
    try {
      setUpSystem(this.#frames, registration);
    } catch (error) {
      this.#unregister(registration);
      abandonSystem(registration);
      throw error;
    }
    if (!bag.isDisposed) initializeSystem(this.#frames, registration);
  }

  expectUnused(system: SystemLike, operation: string): void {
    if (this.#frames.schedule.find(system).length > 0 || attachments.has(withoutProxy(system)))
      fail('DUPLICATE_SYSTEM', operation, 'it is in a world already', 'Remove it first');
  }

  /** An empty schedule for the members of a group. Any other system gets none. */
  createMemberSchedule(registration: SystemRegistration): Schedule | undefined {
    if (!groupSetups.has(registration.system)) return undefined;
    return new Schedule(this.#frames, () => registration.enabled && this.#isGroupEnabled());
  }

  /** Removes the registrations for a system or a name, inside groups too. */
  remove(ref: SystemRef): void {
    // Several systems are removed in the order in which they run. One needs no sorting.
    const candidates =
      this.find(ref).length > 1 ? this.order : [...this.systemOrder.matching(ref), ...this.groups];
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
    tearDownSystem(this.#frames, registration);
  }

  removeAll(): void {
    for (const { system } of this.systemOrder.registrations) this.removeOwn(system);
  }

  /** Removes every system, and ignores any that they add as they go. */
  close(): void {
    this.#isClosed = true;
    this.removeAll();
  }

  /** The registrations for a system or a name, inside groups too. */
  find(ref: SystemRef): SystemRegistration[] {
    const found = this.systemOrder.matching(ref);
    for (const group of this.groups)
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
      const { system } = registration;
      try {
        if (registration.status === 'ready' && registration.enabled && this.#isGroupEnabled())
          this.#runSystem(registration, phase, tick, seconds);
      } catch (error) {
        if (!frames.settings.onError) throw error;
        frames.reportError(error, system);
      }
    }
  }

  #registrationOf(system: SystemLike): SystemRegistration | undefined {
    return this.systemOrder.matching(system).find((registration) => registration.system === system);
  }

  #runSystem(registration: SystemRegistration, phase: Phase, tick: Tick, seconds: number): void {
    const { system, schedule, bag } = registration;
    const { runIf, throttle } = registration.options;
    const { world, aroundSystem } = this.#frames;
    if (throttle && !schedule) {
      registration.secondsSinceRun += seconds;
      if (registration.secondsSinceRun < throttle - EPSILON) return;
    }
    if (runIf) {
      const shouldRun = this.#evaluateRunIf(registration, runIf);
      // `runIf` may have removed or replaced the system.
      if (!shouldRun || bag.isDisposed) return;
    }
    if (schedule) return schedule.run(phase, tick, seconds);
    if (throttle) {
      seconds = registration.secondsSinceRun;
      tick = scaleTick(tick, seconds);
      registration.secondsSinceRun = 0;
    }
    const afterSystem = aroundSystem?.(registration);
    this.#frames.noteProgress();
    try {
      const result = typeof system === 'function' ? system(world, seconds) : system.update(tick);
      this.#frames.catchRejection(result, system);
    } finally {
      this.#frames.noteProgress();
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

  #unregister(registration: SystemRegistration): void {
    this.systemOrder.delete(registration);
    this.groups.delete(registration);
  }
}
