import { Observable, type Subscriber } from 'rxjs';
import { COMPLETE, FINISH, type Queue } from './delivery-queue';

/** One subscription to one of our streams. Its taps feed it, and the queue calls its subscriber. */
export class Sink<T> {
  /** For a state stream: emits the present value, if it differs from the last. */
  refresh: (() => void) | undefined;
  /** Tells a transaction whether this began before it or inside it. */
  readonly epoch: number;
  /** For a stream of a query: its members, so that tools can count the subscribers. */
  topic: object | undefined;
  isStale = false;
  /** Whether it can be cut off from a delivery that has turned out to be endless. */
  canBeMuted = true;

  constructor(
    readonly subscriber: Subscriber<T>,
    public queue: Queue,
  ) {
    this.epoch = queue.epoch;
  }

  /** Queues a value. */
  emit(value: T): void {
    this.queue.push(this as Sink<unknown>, value);
  }

  /** Queues the end of the stream. A state stream gives its last value first, if that differs. */
  complete(): void {
    this.queue.push(this as Sink<unknown>, this.refresh ? FINISH : COMPLETE);
  }

  end(how: symbol): void {
    if (how === COMPLETE) return this.subscriber.complete();
    this.refresh!();
    this.queue.push(this as Sink<unknown>, COMPLETE);
  }

  /** For a tap that keeps state of its own: how to put it back if a transaction fails. */
  onRollback(undo: () => void): void {
    this.queue.transaction?.repair(this as Sink<unknown>, undo);
  }

  /** Asks for one call of `refresh` when the batch, the frame or the delivery is over. */
  invalidate(): void {
    if (this.isStale) return;
    this.isStale = true;
    this.queue.stale.push(this as Sink<unknown>);
  }

  settle(): void {
    this.isStale = false;
    if (!this.subscriber.closed) this.refresh!();
  }

  /** Ties taps to the subscription. */
  own(...untaps: (() => void)[]): void {
    for (const untap of untaps) this.subscriber.add(untap);
  }
}

/**
 * A stream of a world, completed when that is disposed. `connect` runs for each subscriber with
 * the queue held, so that a write made on hearing the first value is delivered after it.
 */
export function stream<T>(
  queue: Queue,
  connect: (sink: Sink<T>) => void,
  topic?: object,
): Observable<T> {
  return new Observable((subscriber) => {
    const sink = new Sink(subscriber, queue);
    sink.topic = topic;
    queue.open.add(sink as Sink<unknown>);
    sink.own(() => queue.open.delete(sink as Sink<unknown>));
    queue.hold(() => connect(sink));
  });
}

/**
 * A stream of the value that `read` gives: at once, and again when it differs after `connect`'s
 * taps have called `invalidate`.
 */
export function stateStream<T>(
  queue: Queue,
  connect: (invalidate: () => void) => (() => void)[],
  read: () => T,
  same: (a: T, b: T) => boolean = Object.is,
  topic?: object,
): Observable<T> {
  return stream(
    queue,
    (sink) => {
      let last = read();
      sink.refresh = () => {
        const value = read();
        if (!same(last, value)) sink.emit((last = value));
      };
      sink.own(...connect(() => sink.invalidate()));
      sink.subscriber.next(last);
    },
    topic,
  );
}

/** Whether two arrays hold the same items in the same order. */
export function sameItems<T>(a: readonly T[], b: readonly T[]): boolean {
  return a === b || (a.length === b.length && a.every((item, i) => item === b[i]));
}
