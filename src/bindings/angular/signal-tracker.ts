import { computed, signal, untracked, type Signal } from '@angular/core';
import {
  consumerAfterComputation,
  consumerBeforeComputation,
  producerAccessed,
  producerUpdateValueVersion,
  REACTIVE_NODE,
  type ReactiveNode,
} from '@angular/core/primitives/signals';

/**
 * Collects the signals that some callbacks read, over many calls. A `computed` cannot do this: the
 * world calls a view's callbacks for one changed row at a time, and each row may read other signals.
 */
export class SignalTracker {
  /** Each signal that was read, with its version at the first read. */
  readonly #versions = new Map<ReactiveNode, number>();
  /** Rises when a signal is read for the first time, so that `follow` is called again. */
  readonly #additions = signal(0);
  readonly #consumer: ReactiveNode = {
    ...REACTIVE_NODE,
    consumerOnSignalRead: (node) => this.#add(node as ReactiveNode),
  };
  #isStarted = false;

  /** Wraps a callback, so that the signals that it reads are collected. */
  track<Args extends unknown[], Result>(
    callback: (...args: Args) => Result,
  ): (...args: Args) => Result {
    return (...args) => {
      const outerConsumer = consumerBeforeComputation(this.#consumer);
      try {
        return callback(...args);
      } finally {
        consumerAfterComputation(this.#consumer, outerConsumer);
      }
    };
  }

  /** Whether the last start succeeded, and no collected signal has changed since. */
  isUpToDate(): boolean {
    return this.#isStarted && !this.#hasChanged();
  }

  /** Forgets the collected signals and calls `start`, unless the tracker is up to date. */
  restartIfChanged(start: () => void): void {
    if (this.isUpToDate()) return;
    this.#isStarted = false;
    this.#versions.clear();
    start();
    this.#isStarted = true;
  }

  /** Makes the running `computed` depend on the collected signals. */
  follow(): void {
    this.#additions();
    for (const node of this.#versions.keys()) producerAccessed(node);
  }

  #add(node: ReactiveNode): void {
    if (this.#versions.has(node)) return;
    this.#versions.set(node, node.version);
    untracked(() => this.#additions.update((count) => count + 1));
  }

  #hasChanged(): boolean {
    for (const [node, version] of this.#versions) {
      producerUpdateValueVersion(node);
      if (node.version !== version) return true;
    }
    return false;
  }
}

interface TrackedValue<T> {
  readonly trackers: readonly SignalTracker[];
  /** Restarts the trackers whose signals have changed. */
  readonly applyChanges: () => void;
  /** Reads a signal of the world, which may call the tracked callbacks. */
  readonly read: () => T;
  readonly equal?: (previous: T, next: T) => boolean;
}

/**
 * A signal of `read` that also depends on the signals that the trackers collect. Angular checks
 * dependencies in order of reading, and checking an injected view can change what `read` gives, so
 * the collected signals come first.
 */
export function trackedSignal<T>(value: TrackedValue<T>): Signal<T> {
  const { trackers, applyChanges, read, equal = Object.is } = value;
  const collectSignals = (): void => {
    applyChanges();
    try {
      read();
    } catch {
      // The signal keeps its error, and throws it again at the tracked read below.
    }
  };
  return computed(
    () => {
      try {
        untracked(collectSignals);
      } finally {
        for (const tracker of trackers) tracker.follow();
      }
      return read();
    },
    { equal },
  );
}
