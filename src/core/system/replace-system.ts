import type { DisposeBag } from '../../support/bag/dispose-bag';
import { reject } from '../../support/errors/fail';
import { framesOf, storeOf, type World } from '../world/world';
import type { Frames } from './frames';
import {
  abandonSystem,
  initializeSystem,
  setUpSystem,
  tearDownSystem,
  type SystemInUse,
} from './lifecycle';
import { isSystem, type SystemRef } from './options';
import { SystemOrder } from './order';
import { SystemRegistration } from './registration';
import type { Schedule } from './schedule';
import { withoutProxy, type SystemLike } from './system';

const OPERATION = 'replace a system';

/**
 * Puts `next` in the place of a system, given itself or its name, inside groups too. The name,
 * options, enabled state and order stay, and the `before` and `after` of others apply to `next`.
 * The old system is torn down, then `next` is set up; if that fails, the old one is set up again.
 * During a frame, `next` takes the old system's next turn.
 */
export function replaceSystem(world: World, system: SystemRef, next: SystemLike): void {
  storeOf(world, OPERATION).expectOpen(OPERATION);
  const frames = framesOf(world, OPERATION);
  const found = frames.schedule.find(system);
  if (found.length !== 1)
    reject(OPERATION, system, 'exactly one system of this world, or its name', 'INVALID_SYSTEM');
  if (!isSystem(next))
    reject(OPERATION, next, 'an instance with update(), or a function', 'INVALID_SYSTEM');
  const [registration] = found;
  if (withoutProxy(next) === withoutProxy(registration.system)) return;
  new Replacement(frames, registration).start(next);
}

/** Changes the system of one registration, and can put back the one that it had. */
class Replacement {
  readonly #frames: Frames;
  readonly #registration: SystemRegistration;
  readonly #owner: Schedule;

  constructor(frames: Frames, registration: SystemRegistration) {
    this.#frames = frames;
    this.#registration = registration;
    this.#owner = [frames, ...descendantsOf(frames.schedule)].find(({ schedule }) =>
      schedule?.order.includes(registration),
    )!.schedule!;
  }

  start(next: SystemLike): void {
    const registration = this.#registration;
    const operation = `replace ${registration.name}`;
    const orderKeys = this.#orderKeysWith(next);
    this.#owner.expectUnused(next, operation);
    this.#expectOrder(next, orderKeys, operation);

    const restore = this.#prepareRestore();
    if (!this.#endPresentSystem((inUse) => tearDownSystem(this.#frames, inUse))) return;
    try {
      if (!this.#install(next, orderKeys)) return;
    } catch (error) {
      restore();
      throw error;
    }
    this.#initialize(restore);
  }

  /** Returns a function that puts the present system back, in the place of whatever follows it. */
  #prepareRestore(): () => void {
    const frames = this.#frames;
    const { system, orderKeys, schedule, restorePrevious } = this.#registration;
    const disabledMembers = descendantsOf(schedule).filter(({ enabled }) => !enabled);
    return () => {
      if (!this.#endPresentSystem((inUse) => tearDownSystem(frames, inUse))) return;
      try {
        if (!this.#install(system, orderKeys)) return;
      } catch (error) {
        return frames.reportError(error, system);
      }
      for (const member of descendantsOf(this.#registration.schedule))
        if (disabledMembers.some((old) => old.system === member.system)) member.enabled = false;
      this.#initialize(restorePrevious);
    };
  }

  /**
   * Ends the present system, and returns whether its place is still free. A placeholder that never
   * runs keeps the place meanwhile, because clean-up code may remove or replace systems.
   */
  #endPresentSystem(end: (inUse: SystemInUse) => void): boolean {
    const registration = this.#registration;
    const { system, bag, schedule, orderKeys } = registration;
    if (bag.isDisposed) return false;
    const placeholder = (): void => {};
    const placeholderBag = this.#assign(placeholder, [...orderKeys, placeholder]);
    registration.status = 'failed';
    end({ system, bag, schedule });
    return !placeholderBag.isDisposed;
  }

  /**
   * Sets a system up in the free place, and returns whether it is still there afterwards. If the
   * set-up throws, the place is free again.
   */
  #install(system: SystemLike, orderKeys: readonly SystemRef[]): boolean {
    const registration = this.#registration;
    this.#owner.expectUnused(system, `replace ${registration.name}`);
    const bag = this.#assign(system, orderKeys);
    try {
      setUpSystem(this.#frames, registration);
    } catch (error) {
      if (!bag.isDisposed) this.#endPresentSystem(abandonSystem);
      throw error;
    }
    // A new group's members take their turns in this frame, as the old group's would have.
    for (const member of descendantsOf(registration.schedule))
      member.addedAt = registration.addedAt;
    return !bag.isDisposed;
  }

  #initialize(restorePrevious: (() => void) | undefined): void {
    this.#registration.restorePrevious = restorePrevious;
    initializeSystem(this.#frames, this.#registration);
  }

  /** Makes the registration that of another system, and returns that system's new bag. */
  #assign(system: SystemLike, orderKeys: readonly SystemRef[]): DisposeBag {
    const registration = this.#registration;
    const owner = this.#owner;
    const { enabled, name, system: previous } = registration;
    // This comes first, because it throws for a frozen object.
    const incoming = new SystemRegistration(system, {});
    if (incoming.enabled !== enabled) incoming.enabled = enabled;

    owner.systemOrder.unindex(registration);
    registration.system = system;
    registration.keys = [withoutProxy(system), name];
    registration.orderKeys = orderKeys;
    registration.bag = incoming.bag;
    registration.status = 'ready';
    registration.restorePrevious = undefined;
    if (typeof system === 'function') registration.enabled = enabled;
    registration.schedule = owner.createMemberSchedule(registration);
    owner.systemOrder.index(registration);
    if (registration.schedule) owner.groups.add(registration);
    else owner.groups.delete(registration);
    owner.onReplace?.(previous, registration);
    return registration.bag;
  }

  /**
   * What `before` and `after` may call the place once `next` has it. Of the former systems, only the
   * first and those that others refer to are kept, so that the rest can be collected.
   */
  #orderKeysWith(next: SystemLike): SystemRef[] {
    const { orderKeys, name } = this.#registration;
    const referred = new Set(
      this.#owner.order.flatMap(({ beforeKeys, afterKeys }) => [...beforeKeys, ...afterKeys]),
    );
    const kept = orderKeys.filter((key, index) => index === 0 || referred.has(key));
    return [...new Set([...kept, withoutProxy(next), name])];
  }

  /** Throws if no order would do with `next`, to which other systems may refer already. */
  #expectOrder(next: SystemLike, orderKeys: readonly SystemRef[], operation: string): void {
    const { options, name } = this.#registration;
    const candidate = new SystemRegistration(next, { ...options, name });
    candidate.orderKeys = orderKeys;
    candidate.schedule = this.#owner.createMemberSchedule(candidate);
    const trial = new SystemOrder();
    for (const other of this.#owner.order)
      if (other !== this.#registration) trial.add(other, operation);
    trial.add(candidate, operation);
  }
}

/** The registrations of a schedule and of the groups inside it. */
function descendantsOf(schedule: Schedule | undefined): SystemRegistration[] {
  return (schedule?.order ?? []).flatMap((member) => [member, ...descendantsOf(member.schedule)]);
}
