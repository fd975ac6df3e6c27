import { fail, reject } from '../errors/fail';
import { Entry } from './entry';
import { expectOptions, isSystem, type SystemOptions } from './options';
import { OPEN_GROUP, type Schedule } from './schedule';
import { System, type SystemLike } from './system';

/**
 * Systems that are added, ordered, switched and removed as one. A member may have a phase of its
 * own; otherwise it has the group's, as it has the group's `throttle`. A member's `before` and
 * `after` refer to other members. Groups can be nested.
 */
export class SystemGroup extends System {
  readonly #members = new Map<SystemLike, SystemOptions>();
  /** While it is in a world. */
  #open: { readonly schedule: Schedule; readonly entry: Entry } | undefined;

  /** Makes a group of these systems, in this order. Use `add` to give one options. */
  constructor(...systems: readonly SystemLike[]) {
    super();
    for (const system of systems) this.add(system);
  }

  /** Adds a member, and adds it to the world if the group is in one. */
  add(system: SystemLike, options: SystemOptions = {}): this {
    if (!isSystem(system) || system === this)
      reject('add to a group', system, 'another system', 'INVALID_SYSTEM');
    const operation = `add ${new Entry(system, options, 0).name} to a group`;
    expectOptions(operation, options);
    if (this.#members.has(system))
      fail('DUPLICATE_SYSTEM', operation, 'it is a member already', 'Remove it first');
    this.#enrol(system, options);
    this.#members.set(system, options);
    return this;
  }

  /** Removes a member, from the world too. Does nothing if it is not one. */
  remove(system: SystemLike): this {
    this.#members.delete(system);
    this.#open?.schedule.remove(system);
    return this;
  }

  /** @internal */
  [OPEN_GROUP](schedule: Schedule, entry: Entry): void {
    this.#open = { schedule, entry };
    entry.bag.add(() => (this.#open = undefined));
    for (const [system, options] of [...this.#members]) this.#enrol(system, options);
  }

  #enrol(system: SystemLike, options: SystemOptions): void {
    if (!this.#open) return;
    const { phase, throttle } = this.#open.entry.options;
    this.#open.schedule.add(system, { phase, throttle, ...options });
  }
}
