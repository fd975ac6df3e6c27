import type { Subscriber } from 'rxjs';
import { QueuedSubscriber } from '../../core/delivery/queued-subscriber';
import { statePerStore, type Store } from '../../core/storage/store';

const originOf = /* @__PURE__ */ statePerStore(() => ({ isRemote: false }));

/** Whether the writes being made are someone else's, which no undo takes back. */
export function isRemote(store: Store): boolean {
  return originOf(store).isRemote;
}

/**
 * Runs `work` with the queue held, and counts its writes as someone else's. So are the writes that
 * subscribers make in answer, and the answers to those.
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

/**
 * A time during which writes are remote. The queue is first in, first out, so markers before and
 * after the events that the writes cause make the delivery of those events another such time.
 * A second pair of markers does the same for the state streams that the writes make stale.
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

  /** If nothing followed an opening marker, that marker finds no span to begin. */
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
