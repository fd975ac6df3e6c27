import type { SystemRef } from './options';
import type { SystemRegistration } from './registration';

/**
 * Registrations by the systems and names that they have, or that they refer to. Unused names are
 * deleted in bulk: in V8, deleting and setting one key over and over takes time in proportion to
 * the size of the map.
 */
export class RegistrationIndex {
  readonly #bySystem = new WeakMap<object, Set<SystemRegistration>>();
  readonly #byName = new Map<SystemRef, Set<SystemRegistration>>();
  #deletionsSincePruning = 0;

  add(keys: readonly SystemRef[], registration: SystemRegistration): void {
    for (const key of keys) {
      const registrations = this.#find(key) ?? new Set();
      registrations.add(registration);
      if (typeof key === 'object' || typeof key === 'function')
        this.#bySystem.set(key, registrations);
      else this.#byName.set(key, registrations);
    }
  }

  delete(keys: readonly SystemRef[], registration: SystemRegistration): void {
    for (const key of keys) this.#find(key)?.delete(registration);
    this.#deletionsSincePruning += keys.length;
    if (this.#deletionsSincePruning > this.#byName.size / 2) this.#pruneNames();
  }

  get(keys: readonly SystemRef[]): SystemRegistration[] {
    return keys.flatMap((key) => [...(this.#find(key) ?? [])]);
  }

  #find(key: SystemRef): Set<SystemRegistration> | undefined {
    return this.#byName.get(key) ?? this.#bySystem.get(key as object);
  }

  #pruneNames(): void {
    for (const [name, { size }] of this.#byName) if (size === 0) this.#byName.delete(name);
    this.#deletionsSincePruning = 0;
  }
}
