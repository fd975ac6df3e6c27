import type { RemoveListener } from '../../support/listeners';

/** Follows one value. */
export interface Watch<T> {
  readonly value: T;
  /** Brings `value` up to date, and says whether it differs. */
  update(): boolean;
}

/** Starts to follow a value. Its listeners call `touch` whenever that may differ. */
export type Connect<T> = (touch: () => void) => { watch: Watch<T>; teardowns: RemoveListener[] };

interface Dependency extends ReturnType<Connect<unknown>> {
  readonly subject: object;
  readonly aspect: unknown;
  isTouched: boolean;
}

/** A watch on a value that can be compared with its last. */
export function compared<T>(read: () => T, same: (a: T, b: T) => boolean = Object.is): Watch<T> {
  const watch = {
    value: read(),
    update: (): boolean => !same(watch.value, (watch.value = read())),
  };
  return watch;
}

/** What one derived value read in its last run. What it reads again keeps its listeners. */
export class Dependencies {
  readonly #touched: () => void;
  readonly #bySubject = new Map<object, Map<unknown, Dependency>>();
  /** In order of reading. */
  #used = new Set<Dependency>();

  constructor(touched: () => void) {
    this.#touched = touched;
  }

  get size(): number {
    return this.#used.size;
  }

  /** Stops at the first that differs, since the next run may have no use for the later ones. */
  differ(): boolean {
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
      for (const dependency of before) if (!this.#used.has(dependency)) this.#drop(dependency);
    }
  }

  /** The present value of one aspect of a subject, such as one component of an entity. */
  use<T>(subject: object, aspect: unknown, connect: Connect<T>): T {
    const dependency =
      this.#bySubject.get(subject)?.get(aspect) ?? this.#add(subject, aspect, connect);
    update(dependency);
    this.#used.add(dependency);
    return dependency.watch.value as T;
  }

  release(): void {
    this.collect(() => {});
  }

  #add(subject: object, aspect: unknown, connect: Connect<unknown>): Dependency {
    const state = { subject, aspect, isTouched: false };
    const touch = (): void => {
      state.isTouched = true;
      this.#touched();
    };
    const dependency = Object.assign(state, connect(touch));
    const aspects = this.#bySubject.get(subject) ?? new Map<unknown, Dependency>();
    this.#bySubject.set(subject, aspects.set(aspect, dependency));
    return dependency;
  }

  #drop({ subject, aspect, teardowns }: Dependency): void {
    for (const removeListener of teardowns) removeListener();
    const aspects = this.#bySubject.get(subject)!;
    aspects.delete(aspect);
    if (aspects.size === 0) this.#bySubject.delete(subject);
  }
}

function update(dependency: Dependency): boolean {
  if (!dependency.isTouched) return false;
  const differs = dependency.watch.update();
  dependency.isTouched = false;
  return differs;
}
