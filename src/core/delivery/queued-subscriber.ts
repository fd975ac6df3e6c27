import { Observable, type Subscriber } from 'rxjs';
import { COMPLETE, FINISH, type DeliveryQueue } from './delivery-queue';

/** One subscription to one of our streams. Its listeners feed it, and the queue calls its subscriber. */
export class QueuedSubscriber<T> {
  /** For a state stream: emits the present value, if it differs from the last. */
  refresh: (() => void) | undefined;
  /** The queue's epoch when the subscription began. */
  readonly epoch: number;
  /** For a stream of a query: its members, so that tools can count the subscribers. */
  topic: object | undefined;
  isStale = false;
  /** Whether it can be cut off from a delivery that has turned out to be endless. */
  canBeMuted = true;

  constructor(
    readonly subscriber: Subscriber<T>,
    public queue: DeliveryQueue,
  ) {
    this.epoch = queue.epoch;
  }

  /** Queues a value. */
  emit(value: T): void {
    this.queue.push(this as QueuedSubscriber<unknown>, value);
  }

  /** Queues the end of the stream. A state stream gives its last value first, if that differs. */
  complete(): void {
    this.queue.push(this as QueuedSubscriber<unknown>, this.refresh ? FINISH : COMPLETE);
  }

  end(how: symbol): void {
    if (how === COMPLETE) return this.subscriber.complete();
    this.refresh!();
    this.queue.push(this as QueuedSubscriber<unknown>, COMPLETE);
  }

  /** For revertible containers: calls `revert` if the writes being made are rolled back. */
  onRollback(revert: () => void): void {
    this.queue.rollback?.onRollback(this, revert);
  }

  /** Asks for one call of `refresh` when the batch, the frame or the delivery is over. */
  invalidate(): void {
    if (this.isStale) return;
    this.isStale = true;
    this.queue.staleSubscribers.push(this as QueuedSubscriber<unknown>);
  }

  settle(): void {
    this.isStale = false;
    if (!this.subscriber.closed) this.refresh!();
  }

  /** Ties listeners to the subscription. */
  addTeardown(...teardowns: (() => void)[]): void {
    for (const removeListener of teardowns) this.subscriber.add(removeListener);
  }
}

/**
 * A stream of a world, completed when that is disposed. `connect` runs for each subscriber with
 * the queue held, so that a write made on hearing the first value is delivered after it.
 */
export function stream<T>(
  queue: DeliveryQueue,
  connect: (output: QueuedSubscriber<T>) => void,
  topic?: object,
): Observable<T> {
  return new Observable((subscriber) => {
    const output = new QueuedSubscriber(subscriber, queue);
    output.topic = topic;
    queue.openSubscribers.add(output as QueuedSubscriber<unknown>);
    output.addTeardown(() => queue.openSubscribers.delete(output as QueuedSubscriber<unknown>));
    queue.hold(() => connect(output));
  });
}
