import type { DisposeBag } from '../bag/dispose-bag';
import { fail, isPlain, nameOf, reject } from '../errors/fail';
import { report } from '../errors/report';
import type { World } from '../world/world';
import { beginStay, stays, System, type SystemLike, type SystemObject } from './system';
import type { Tick } from './tick';

/** One registration of a system. */
interface Entry {
  readonly system: SystemLike;
  readonly bag: DisposeBag | undefined;
}

/** A world's systems, in the order in which they run. */
export class Schedule {
  readonly #world: World;
  readonly #onError: ((error: unknown, system: SystemLike) => void) | undefined;
  readonly #entries = new Map<SystemLike, Entry>();
  /** Replaced, never changed, so that a running frame keeps the list that it began with. */
  #order: Entry[] | undefined;
  #isClosed = false;

  constructor(world: World, onError?: (error: unknown, system: SystemLike) => void) {
    this.#world = world;
    this.#onError = onError;
  }

  add(system: SystemLike): void {
    if (!isSystem(system)) {
      reject('add a system', system, 'an instance with update(), or a function', 'INVALID_SYSTEM');
    }
    if (this.#entries.has(system) || stays.has(system)) {
      fail(
        'DUPLICATE_SYSTEM',
        `add ${systemName(system)}`,
        'it is in a world already',
        'Remove it first',
      );
    }
    if (this.#isClosed) return;
    const entry = {
      system,
      bag: system instanceof System ? beginStay(system, this.#world) : undefined,
    };
    this.#entries.set(system, entry);
    this.#order = undefined;
    try {
      (system as SystemObject).addedToWorld?.(this.#world);
    } catch (error) {
      this.#drop(system);
      endStay(entry);
      throw error;
    }
  }

  remove(system: SystemLike): void {
    const entry = this.#drop(system);
    if (!entry) return;
    try {
      (system as SystemObject).removedFromWorld?.(this.#world);
    } catch (error) {
      report(error);
    }
    endStay(entry);
  }

  removeAll(): void {
    for (const system of [...this.#entries.keys()]) this.remove(system);
  }

  /** Removes every system, and ignores any that they add as they go. */
  close(): void {
    this.#isClosed = true;
    this.removeAll();
  }

  run(tick: Tick, seconds: number): void {
    for (const entry of (this.#order ??= [...this.#entries.values()])) {
      const { system } = entry;
      if (this.#entries.get(system) !== entry) continue;
      try {
        if (typeof system === 'function') system(this.#world, seconds);
        else if (system.enabled !== false) system.update(tick);
      } catch (error) {
        if (!this.#onError) throw error;
        this.#onError(error, system);
      }
    }
  }

  #drop(system: SystemLike): Entry | undefined {
    const entry = this.#entries.get(system);
    this.#entries.delete(system);
    this.#order = undefined;
    return entry;
  }
}

function endStay({ system, bag }: Entry): void {
  bag?.dispose();
  stays.delete(system);
}

/** A class with `update` is a function too, but it was meant to be instantiated. */
function isSystem(system: unknown): boolean {
  const { update, prototype } = Object(system) as {
    update?: unknown;
    prototype?: { update?: unknown };
  };
  return typeof system === 'function' ? !prototype?.update : typeof update === 'function';
}

function systemName(system: SystemLike): string {
  return nameOf(
    typeof system === 'function' || isPlain(system) ? (system as object) : system.constructor,
  );
}
