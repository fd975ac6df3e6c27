import { QueuedSubscriber } from './queued-subscriber';

let endingCount = 0;

/**
 * Whether the completion that is being delivered is that of an entity's state stream, piped or not.
 * Such a stream is worth subscribing to again, because the entity may return.
 */
export function isEntityStreamEnding(): boolean {
  return endingCount > 0;
}

/** A subscription to a state stream of one entity. */
export class EntitySubscriber<T> extends QueuedSubscriber<T> {
  override end(how: symbol): void {
    endingCount++;
    try {
      super.end(how);
    } finally {
      endingCount--;
    }
  }
}
