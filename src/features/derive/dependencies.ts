import type { RemoveListener } from '../../support/listeners';

/** Follows one value. */
export interface Watch<T> {
  readonly value: T;
  /** Brings `value` up to date, and says whether it differs. */
  update(): boolean;
}

/** Starts to follow a value. Its listeners call `invalidate` whenever that may differ. */
export type StartWatch<T> = (invalidate: () => void) => {
  watch: Watch<T>;
  teardowns: RemoveListener[];
};

/** Names a value that can be read, such as `['component', Health, hero]`. The last part varies most. */
export type DependencyKey = readonly [aspect: string, of: unknown, subject: unknown];

/** Something that is worked out from other values: a derived value, or one row of a view. */
export interface Dependent {
  /** What the last run read, in order of reading. */
  dependencies: readonly Dependency[];
}

/** One value that some dependents have read. They share its watch. */
export interface Dependency {
  readonly key: DependencyKey;
  readonly watch: Watch<unknown>;
  readonly teardowns: readonly RemoveListener[];
  readonly dependents: Set<Dependent>;
  /** The number of the last run that read the value. */
  lastRun: number;
}

export const NO_DEPENDENCIES: readonly Dependency[] = [];

/** A watch on a value that can be compared with its last. */
export function watchByComparison<T>(
  read: () => T,
  equals: (a: T, b: T) => boolean = Object.is,
): Watch<T> {
  const watch = {
    value: read(),
    update: (): boolean => {
      const previous = watch.value;
      watch.value = read();
      return !equals(previous, watch.value);
    },
  };
  return watch;
}

interface Callbacks<D> {
  /** Called in the middle of a write, when some value may differ. */
  onInvalidate(): void;
  /** Called when a value that the dependent read is found to differ. */
  onChange(dependent: D): void;
}

/** What some dependents read in their last runs. A value that is read again keeps its listeners. */
export class DependencyTracker<D extends Dependent> {
  readonly #callbacks: Callbacks<D>;
  /** By the three parts of the key. */
  readonly #byKey = new Map<string, Map<unknown, Map<unknown, Dependency>>>();
  readonly #stale = new Set<Dependency>();
  #runCount = 0;
  #running: D | undefined;
  #used: Dependency[] = [];

  constructor(callbacks: Callbacks<D>) {
    this.#callbacks = callbacks;
  }

  get isRunning(): boolean {
    return this.#running !== undefined;
  }

  /** What the run that is under way has read so far. */
  get used(): readonly Dependency[] {
    return this.#used;
  }

  /** Runs `work`. Afterwards the dependent follows only what `work` read, even if that threw. */
  run<T>(dependent: D, work: () => T): T {
    this.#runCount++;
    this.#running = dependent;
    try {
      return work();
    } finally {
      for (const dependency of dependent.dependencies) {
        if (dependency.lastRun !== this.#runCount) this.#unfollow(dependent, dependency);
      }
      // The copy has no spare room, which counts with a list for each row of a view.
      dependent.dependencies = this.#used.length > 0 ? this.#used.slice() : NO_DEPENDENCIES;
      this.#used.length = 0;
      this.#running = undefined;
    }
  }

  /** Gives the present value for a key, and makes the running dependent follow it. */
  use<T>(key: DependencyKey, startWatch: StartWatch<T>): T {
    const [aspect, of, subject] = key;
    const dependency = this.#byKey.get(aspect)?.get(of)?.get(subject) ?? this.#add(key, startWatch);
    if (dependency.lastRun !== this.#runCount) {
      dependency.lastRun = this.#runCount;
      dependency.dependents.add(this.#running!);
      this.#used.push(dependency);
    }
    this.update(dependency);
    return dependency.watch.value as T;
  }

  /** Brings one value up to date. If it differs, this tells its dependents, and returns `true`. */
  update(dependency: Dependency): boolean {
    if (!this.#stale.has(dependency)) return false;
    const differs = dependency.watch.update();
    this.#stale.delete(dependency);
    if (!differs) return false;
    for (const dependent of dependency.dependents) {
      if (dependent !== this.#running) this.#callbacks.onChange(dependent as D);
    }
    return true;
  }

  /** Brings every value up to date. One that cannot be read any more counts as different. */
  updateAll(): void {
    for (const dependency of this.#stale) {
      try {
        this.update(dependency);
      } catch {
        // The dependents run again, and meet the error where it can be reported.
        for (const dependent of dependency.dependents) this.#callbacks.onChange(dependent as D);
      }
    }
  }

  release(dependent: D): void {
    for (const dependency of dependent.dependencies) this.#unfollow(dependent, dependency);
    dependent.dependencies = NO_DEPENDENCIES;
  }

  #add(key: DependencyKey, startWatch: StartWatch<unknown>): Dependency {
    let dependency: Dependency | undefined = undefined;
    const { watch, teardowns } = startWatch(() => {
      if (dependency) this.#stale.add(dependency);
      this.#callbacks.onInvalidate();
    });
    dependency = { key, watch, teardowns, dependents: new Set(), lastRun: 0 };
    const [aspect, of, subject] = key;
    const ofAspect = this.#byKey.get(aspect) ?? new Map<unknown, Map<unknown, Dependency>>();
    const bySubject = ofAspect.get(of) ?? new Map<unknown, Dependency>();
    bySubject.set(subject, dependency);
    ofAspect.set(of, bySubject);
    this.#byKey.set(aspect, ofAspect);
    return dependency;
  }

  #unfollow(dependent: D, dependency: Dependency): void {
    dependency.dependents.delete(dependent);
    if (dependency.dependents.size > 0) return;
    for (const teardown of dependency.teardowns) teardown();
    this.#stale.delete(dependency);
    const [aspect, of, subject] = dependency.key;
    const ofAspect = this.#byKey.get(aspect)!;
    const bySubject = ofAspect.get(of)!;
    bySubject.delete(subject);
    if (bySubject.size === 0) ofAspect.delete(of);
  }
}
