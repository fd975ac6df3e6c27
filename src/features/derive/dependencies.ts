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

interface Dependency extends ReturnType<StartWatch<unknown>> {
  readonly subject: object;
  readonly aspect: unknown;
  isStale: boolean;
}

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

/** What one derived value read in its last run. What it reads again keeps its listeners. */
export class Dependencies {
  readonly #onInvalidate: () => void;
  readonly #bySubject = new Map<object, Map<unknown, Dependency>>();
  /** In order of reading. */
  #used = new Set<Dependency>();

  constructor(onInvalidate: () => void) {
    this.#onInvalidate = onInvalidate;
  }

  get size(): number {
    return this.#used.size;
  }

  /** Stops at the first changed dependency, since the next run may not read the later ones. */
  hasChanged(): boolean {
    for (const dependency of this.#used) if (update(dependency)) return true;
    return false;
  }

  /** Runs `work`, and afterwards follows only what that used. */
  collect<T>(work: () => T): T {
    const before = this.#used;
    this.#used = new Set();
    try {
      return work();
    } finally {
      for (const dependency of before) if (!this.#used.has(dependency)) this.#remove(dependency);
    }
  }

  /** The present value of one aspect of a subject, such as one component of an entity. */
  use<T>(subject: object, aspect: unknown, startWatch: StartWatch<T>): T {
    const dependency =
      this.#bySubject.get(subject)?.get(aspect) ?? this.#add(subject, aspect, startWatch);
    update(dependency);
    this.#used.add(dependency);
    return dependency.watch.value as T;
  }

  release(): void {
    this.collect(() => {});
  }

  #add(subject: object, aspect: unknown, startWatch: StartWatch<unknown>): Dependency {
    const state = { subject, aspect, isStale: false };
    const invalidate = (): void => {
      state.isStale = true;
      this.#onInvalidate();
    };
    const dependency = Object.assign(state, startWatch(invalidate));
    const aspects = this.#bySubject.get(subject) ?? new Map<unknown, Dependency>();
    this.#bySubject.set(subject, aspects.set(aspect, dependency));
    return dependency;
  }

  #remove({ subject, aspect, teardowns }: Dependency): void {
    for (const removeListener of teardowns) removeListener();
    const aspects = this.#bySubject.get(subject)!;
    aspects.delete(aspect);
    if (aspects.size === 0) this.#bySubject.delete(subject);
  }
}

function update(dependency: Dependency): boolean {
  if (!dependency.isStale) return false;
  const differs = dependency.watch.update();
  dependency.isStale = false;
  return differs;
}
