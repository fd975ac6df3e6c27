import type { Subscriber } from 'rxjs';
import { QueuedSubscriber } from '../../core/delivery/queued-subscriber';
import { statePerStore, type Store } from '../../core/storage/store';

const originOf = /* @__PURE__ */ statePerStore(() => ({ isRemote: false }));

/** Whether the writes being made are remote. An undo never reverts a remote write. */
export function isRemote(store: Store): boolean {
  return originOf(store).isRemote;
}

/**
 * Runs `work` with the queue held, and counts its writes as remote. The writes that subscribers make
 * in reaction, directly or through other subscribers, are remote too.
 */
export function runAsRemote<T>(store: Store, work: () => T): T {
  if (isRemote(store)) return work();
  return store.queue.hold(() => {
    const span = new RemoteSpan(store);
    span.begin();
    try {
      return work();
    } finally {
      span.end();
    }
  });
}

/** Inside `runAsRemote`: counts the writes of `work` as the user's own. Reactions to them stay remote. */
export function runAsLocal(store: Store, work: () => void): void {
  const origin = originOf(store);
  const wasRemote = origin.isRemote;
  origin.isRemote = false;
  try {
    work();
  } finally {
    origin.isRemote = wasRemote;
  }
}

/**
 * A period in which writes are remote. The queue is first in, first out, so a marker is queued before
 * and after the events that the writes cause. Their delivery then runs in a new span, which the two
 * markers begin and end. A second pair of markers encloses the state streams that became stale.
 */
class RemoteSpan {
  readonly #store: Store;
  #eventSpan: RemoteSpan | undefined;
  #stateSpan: RemoteSpan | undefined;
  #queueLength = 0;
  #staleLength = 0;

  constructor(store: Store) {
    this.#store = store;
  }

  begin(): void {
    const { queue } = this.#store;
    originOf(this.#store).isRemote = true;
    this.#createMarker(() => this.#eventSpan?.begin()).emit();
    this.#createMarker(() => this.#stateSpan?.begin()).invalidate();
    this.#queueLength = queue.length;
    this.#staleLength = queue.staleSubscribers.length;
  }

  /** Creates a span for the delivery only if something was queued after the opening marker. */
  end(): void {
    const { queue } = this.#store;
    originOf(this.#store).isRemote = false;
    if (queue.length > this.#queueLength) {
      const span = new RemoteSpan(this.#store);
      this.#eventSpan = span;
      this.#createMarker(() => span.end()).emit();
    }
    if (queue.staleSubscribers.length > this.#staleLength) {
      const span = new RemoteSpan(this.#store);
      this.#stateSpan = span;
      this.#createMarker(() => span.end()).invalidate();
    }
  }

  #createMarker(onTurn: () => void): QueuedSubscriber<void> {
    const marker = new QueuedSubscriber({ next: onTurn } as Subscriber<void>, this.#store.queue);
    marker.canBeMuted = false;
    marker.refresh = () => marker.emit();
    return marker;
  }
}
