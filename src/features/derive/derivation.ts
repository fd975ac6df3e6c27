import type { Store } from '../../core/storage/store';
import { fail, isObject } from '../../support/errors/fail';
import { ListenerList, type Listener, type RemoveListener } from '../../support/listeners';
import { DependencyTracker, NO_DEPENDENCIES, type Dependent } from './dependencies';

/** What a run gave. It stays the same object for as long as the results are equal. */
export type Outcome<T> = { readonly value: T } | Failure;

interface Failure {
  readonly error: unknown;
  readonly derivation: Derivation<unknown>;
}

/** The derivation behind each stream that `derive$` made. */
export const derivations = new WeakMap<object, Derivation<unknown>>();

/** The derivation that last threw each error. This finds the derivation behind a piped stream. */
export const derivationsByError = new WeakMap<object, Derivation<unknown>>();

export function unwrap<T>(outcome: Outcome<T>): T {
  if ('value' in outcome) return outcome.value;
  if (isObject(outcome.error)) derivationsByError.set(outcome.error, outcome.derivation);
  throw outcome.error;
}

/**
 * One derived value, shared by all its listeners. A write only marks it stale. It is computed when
 * it is read, after the derived values that it depends on, so it never mixes old and new inputs.
 */
export class Derivation<T> implements Dependent {
  /** Goes up with each new outcome. */
  version = 0;
  dependencies = NO_DEPENDENCIES;
  readonly #compute: (tracker: DependencyTracker<Dependent>) => T;
  readonly #equals: (a: T, b: T) => boolean;
  readonly #listeners = new ListenerList<Listener<void>>();
  readonly #tracker = new DependencyTracker({
    onInvalidate: () => this.#invalidate(),
    onChange() {},
  });
  #outcome: Outcome<T> | undefined;
  #isStale = false;
  #isComputing = false;

  constructor(
    readonly store: Store,
    compute: (tracker: DependencyTracker<Dependent>) => T,
    equals: (a: T, b: T) => boolean,
  ) {
    this.#compute = compute;
    this.#equals = equals;
  }

  /** Calls `listener` when the value may differ. Removing the last listener releases the dependencies. */
  listen(listener: Listener<void>): RemoveListener {
    const removeListener = this.#listeners.add(listener);
    return () => {
      removeListener();
      if (!this.#isComputing) this.#releaseIfUnused();
    };
  }

  /** Throws if the value is asked for in the course of working it out. */
  expectIdle(): void {
    if (this.#isComputing)
      fail('ENDLESS_REACTION', 'derive a value', 'it reads itself', 'Break the cycle');
  }

  /** The present outcome, for a listener. */
  current(): Outcome<T> {
    this.expectIdle();
    if (this.#outcome && !this.#isStale) return this.#outcome;
    const last = this.#outcome;
    this.#isComputing = true;
    const outcome = this.#refresh(last);
    this.#isComputing = false;
    this.#isStale = false;
    this.#outcome = outcome;
    if (outcome !== last) this.version++;
    this.#releaseIfUnused();
    return outcome;
  }

  /** `next`, or `last` if their values are equal. */
  distinct(last: Outcome<T> | undefined, next: Outcome<T>): Outcome<T> {
    const equals = this.#equals;
    try {
      return last && 'value' in last && 'value' in next && equals(last.value, next.value)
        ? last
        : next;
    } catch (error) {
      return this.#failure(error);
    }
  }

  #refresh(last: Outcome<T> | undefined): Outcome<T> {
    const { changes, queue } = this.store;
    const { step } = changes;
    const tracker = this.#tracker;
    try {
      // The search stops at the first that differs, since the next run may not read the later ones.
      if (last && !this.dependencies.some((dependency) => tracker.update(dependency))) return last;
      const value = tracker.run(this, () => this.#compute(tracker));
      queue.countWork(this.dependencies.length);
      if (changes.step === step) return this.distinct(last, { value });
      fail(
        'INVALID_ARGUMENT',
        'derive a value',
        'its function wrote to the world',
        'Write from a subscriber or a system',
      );
    } catch (error) {
      // A function that depends on what it writes would run again without end.
      if (changes.step !== step) tracker.release(this);
      return this.#failure(error);
    }
  }

  #failure(error: unknown): Failure {
    return { error, derivation: this as Derivation<unknown> };
  }

  #invalidate(): void {
    if (this.#isStale) return;
    this.#isStale = true;
    this.#listeners.notify(undefined);
  }

  #releaseIfUnused(): void {
    if (!this.#listeners.isEmpty) return;
    this.#tracker.release(this);
    this.#outcome = undefined;
  }
}
