import { fail } from '../../support/errors/fail';
import { PHASES, type SystemRef } from './options';
import { keysOf, type SystemRegistration } from './registration';
import { RegistrationIndex } from './registration-index';

type Neighbours = (registration: SystemRegistration) => readonly SystemRegistration[];

/**
 * Orders the systems of one schedule by `before` and `after`. Systems keep their order of
 * registration, except that one which must precede another is moved up to just before it. Adding a
 * system checks only its own constraints, and the sorting waits until the order is read.
 */
export class SystemOrder {
  /** Each registration, with a number that says when it was added. */
  readonly #ranks = new Map<SystemRegistration, number>();
  readonly #byIdentity = new RegistrationIndex();
  readonly #byBefore = new RegistrationIndex();
  readonly #byAfter = new RegistrationIndex();
  #addedCount = 0;
  #sorted: readonly SystemRegistration[] | undefined;

  /** Replaced, never changed, so that a running frame keeps the list that it began with. */
  get sorted(): readonly SystemRegistration[] {
    this.#sorted ??= this.#sort('order the systems');
    return this.#sorted;
  }

  /** In order of adding. */
  get registrations(): SystemRegistration[] {
    return [...this.#ranks.keys()];
  }

  /** The registrations for a system or a name, in no promised order. */
  matching(ref: SystemRef): SystemRegistration[] {
    return this.#byIdentity.get(keysOf(ref)).filter((registration) => registration.matches(ref));
  }

  /** Throws, and adds nothing, if no order would do. */
  add(registration: SystemRegistration, operation: string): void {
    this.#ranks.set(registration, this.#addedCount++);
    this.index(registration);
    try {
      // Sorting throws the error that names the systems in conflict.
      if (this.#hasPhaseConflict(registration) || this.#isInCycle(registration))
        this.#sort(operation);
    } catch (error) {
      this.delete(registration);
      throw error;
    }
  }

  delete(registration: SystemRegistration): void {
    this.#ranks.delete(registration);
    this.unindex(registration);
  }

  /** Makes a registration's keys count. They may change only between `unindex` and `index`. */
  index(registration: SystemRegistration): void {
    this.#byIdentity.add(registration.orderKeys, registration);
    this.#byBefore.add(registration.beforeKeys, registration);
    this.#byAfter.add(registration.afterKeys, registration);
    this.#sorted = undefined;
  }

  unindex(registration: SystemRegistration): void {
    this.#byIdentity.delete(registration.orderKeys, registration);
    this.#byBefore.delete(registration.beforeKeys, registration);
    this.#byAfter.delete(registration.afterKeys, registration);
    this.#sorted = undefined;
  }

  readonly #predecessorsOf: Neighbours = (registration) =>
    this.#byIdentity
      .get(registration.afterKeys)
      .concat(this.#byBefore.get(registration.orderKeys))
      .filter((other) => other !== registration);

  readonly #successorsOf: Neighbours = (registration) =>
    this.#byIdentity
      .get(registration.beforeKeys)
      .concat(this.#byAfter.get(registration.orderKeys))
      .filter((other) => other !== registration);

  #hasPhaseConflict(registration: SystemRegistration): boolean {
    return (
      this.#predecessorsOf(registration).some((other) => comparePhases(other, registration) > 0) ||
      this.#successorsOf(registration).some((other) => comparePhases(registration, other) > 0)
    );
  }

  /** Searches both ways in turn. Either search settles the question, so the shorter sets the cost. */
  #isInCycle(registration: SystemRegistration): boolean {
    const searches = [
      reachableFrom(registration, this.#successorsOf),
      reachableFrom(registration, this.#predecessorsOf),
    ];
    for (let turn = 0; ; turn++) {
      const { done, value } = searches[turn % 2].next();
      if (done) return false;
      if (value === registration) return true;
    }
  }

  /** A depth-first search with a stack of its own, because a chain of systems may be long. */
  #sort(operation: string): SystemRegistration[] {
    const sorted = new Set<SystemRegistration>();
    const entered = new Set<SystemRegistration>();
    const path: { registration: SystemRegistration; unvisited: SystemRegistration[] }[] = [];

    const enter = (registration: SystemRegistration): void => {
      if (sorted.has(registration)) return;
      if (entered.has(registration)) {
        const chain = path.map((step) => step.registration);
        const cycle = [...chain.slice(chain.indexOf(registration)), registration];
        failOrder(operation, cycle, 'which is a cycle');
      }
      entered.add(registration);
      const latestFirst = [...this.#predecessorsOf(registration)].sort(
        (a, b) => this.#ranks.get(b)! - this.#ranks.get(a)!,
      );
      path.push({ registration, unvisited: latestFirst });
    };

    for (const start of this.#ranks.keys()) {
      enter(start);
      while (path.length > 0) {
        const { registration, unvisited } = path[path.length - 1];
        const predecessor = unvisited.pop();
        if (!predecessor) {
          sorted.add(registration);
          path.pop();
          continue;
        }
        const difference = comparePhases(predecessor, registration);
        if (difference > 0)
          failOrder(operation, [registration, predecessor], 'but its phase is earlier');
        if (difference === 0) enter(predecessor);
      }
    }
    return [...sorted];
  }
}

/** A group's members may be in any phase, so a group is ordered whatever its own phase. */
function comparePhases(a: SystemRegistration, b: SystemRegistration): number {
  return a.schedule || b.schedule ? 0 : PHASES.indexOf(a.phase) - PHASES.indexOf(b.phase);
}

/** Yields each registration that the constraints within a phase lead to; `start` too, in a cycle. */
function* reachableFrom(
  start: SystemRegistration,
  neighboursOf: Neighbours,
): Generator<SystemRegistration, void> {
  const reached = new Set([start]);
  for (const registration of reached) {
    for (const neighbour of neighboursOf(registration)) {
      if (comparePhases(registration, neighbour) !== 0) continue;
      reached.add(neighbour);
      yield neighbour;
    }
  }
}

function failOrder(operation: string, chain: readonly SystemRegistration[], cause: string): never {
  fail(
    'SYSTEM_ORDER',
    operation,
    `${chain.map(({ name }) => name).join(' must follow ')}, ${cause}`,
    'Change a before or an after',
  );
}
