import { fail, reject } from '../../support/errors/fail';
import { groupSetups } from './lifecycle';
import { keysOf, SystemRegistration } from './registration';
import {
  expectSystemOptions,
  isSystem,
  warnOfUnknownSystem,
  type SystemOptions,
  type SystemRef,
} from './options';
import type { Schedule } from './schedule';
import { System, withoutProxy, type SystemLike } from './system';

/**
 * Systems that are added, ordered, switched and removed as one. A member may have a phase of its
 * own; otherwise it has the group's, as it has the group's `throttle`. A member's `before` and
 * `after` refer to other members. Groups can be nested. A group's own `update` is never called.
 */
export class SystemGroup extends System {
  readonly #members = new Map<SystemLike, SystemOptions>();
  /** The members' schedule and the group's own registration, while the group is in a world. */
  #attached: { readonly schedule: Schedule; readonly registration: SystemRegistration } | undefined;

  /** Makes a group of these systems, in this order. Use `add` to give one options. */
  constructor(...systems: readonly SystemLike[]) {
    super();
    groupSetups.set(this, (schedule, registration) => this.#attach(schedule, registration));
    for (const system of systems) this.add(system);
  }

  /** Keeps Vue from wrapping the group in a proxy, which private fields would not survive. */
  get [Symbol.toStringTag](): string {
    return 'SystemGroup';
  }

  /** Adds a member, and adds it to the world if the group is in one. */
  add(system: SystemLike, options: SystemOptions = {}): this {
    if (!isSystem(system) || system === this)
      reject('add to a group', system, 'another system', 'INVALID_SYSTEM');
    const operation = `add ${new SystemRegistration(system, options).name} to a group`;
    expectSystemOptions(operation, options);
    if (this.#members.has(system))
      fail('DUPLICATE_SYSTEM', operation, 'it is a member already', 'Remove it first');
    this.#members.set(system, { ...options });
    try {
      this.#scheduleMember(system);
    } catch (error) {
      this.#members.delete(system);
      throw error;
    }
    return this;
  }

  /**
   * Removes a member, or all members with a name, from the world too. Does nothing if the system is
   * no member; a name that matches nothing gets a warning.
   */
  remove(system: SystemRef): this {
    const found = this.#findMembers(system);
    if (found.length === 0) warnOfUnknownSystem(system);
    for (const member of found) {
      this.#members.delete(member);
      this.#attached?.schedule.removeOwn(member);
    }
    return this;
  }

  #findMembers(ref: SystemRef): SystemLike[] {
    if (typeof ref !== 'string' && this.#members.has(ref)) return [ref];
    return [...this.#members]
      .filter(([member, options]) => new SystemRegistration(member, options).matches(ref))
      .map(([member]) => member);
  }

  #attach(schedule: Schedule, registration: SystemRegistration): void {
    this.#attached = { schedule, registration };
    schedule.onRemove = (system) => this.#members.delete(system);
    schedule.onReplace = (previous, member) => this.#replaceMember(previous, member);
    registration.bag.add(() => {
      this.#attached = undefined;
    });
    for (const system of [...this.#members.keys()]) this.#scheduleMember(system);
  }

  /** Keeps a replacement's place, name and references for the next time that the group is added. */
  #replaceMember(previous: SystemLike, { system, name }: SystemRegistration): void {
    const redirect = (refs: SystemOptions['before']): SystemRef[] =>
      keysOf(refs).map((ref) => (ref === withoutProxy(previous) ? system : ref));
    const members = [...this.#members];
    this.#members.clear();
    for (const [member, options] of members) {
      const kept = { ...options, before: redirect(options.before), after: redirect(options.after) };
      if (member === previous) this.#members.set(system, { ...kept, name });
      else this.#members.set(member, kept);
    }
  }

  #scheduleMember(system: SystemLike): void {
    const options = this.#members.get(system);
    if (!this.#attached || !options) return;
    const { schedule, registration } = this.#attached;
    const { phase = registration.phase, throttle = registration.options.throttle } = options;
    schedule.add(system, { ...options, phase, throttle });
  }
}
