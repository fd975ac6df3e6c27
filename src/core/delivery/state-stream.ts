import type { Observable } from 'rxjs';
import type { RemoveListener } from '../../support/listeners';
import type { DeliveryQueue } from './delivery-queue';
import { stream } from './queued-subscriber';

/** A value that a state stream follows. */
export interface StateSource<T> {
  /** Gives the present value. It must not throw or write. */
  read(): T;
  /**
   * Adds the listeners that call `invalidate` whenever the value may differ. `complete` ends the
   * stream early, after any pending value.
   */
  listen(invalidate: () => void, complete: () => void): RemoveListener[];
  /** Whether a new value need not be emitted after the last. The default is `Object.is`. */
  readonly equals?: (last: T, next: T) => boolean;
  /** What the stream is about, so that tools can count the subscribers. */
  readonly topic?: object;
}

/**
 * Emits the value on subscribe, and again when it differs at the end of a write, batch or frame.
 * Completes when the world is disposed.
 */
export function stateStream<T>(queue: DeliveryQueue, source: StateSource<T>): Observable<T> {
  const { equals = Object.is, topic } = source;
  return stream(
    queue,
    (output) => {
      let last = source.read();
      output.refresh = () => {
        const next = source.read();
        if (equals(last, next)) return;
        last = next;
        output.emit(next);
      };
      const teardowns = source.listen(
        () => output.invalidate(),
        () => output.complete(),
      );
      output.addTeardown(...teardowns);
      output.subscriber.next(last);
    },
    topic,
  );
}
