import { Observable, Subscription, takeUntil, type Subscriber } from 'rxjs';
import { reject } from '../errors/fail';
import { teardownFunctionOf, tearDown, type Teardown } from './teardown';

/** Collects subscriptions and cleanups, to end them all at once. */
export class DisposeBag implements Disposable {
  /** Each item in a box of its own, so that one that is added twice is ended twice. */
  readonly #items = new Set<[Teardown]>();
  readonly #completables = new Set<Subscriber<void>>();
  #controller: AbortController | undefined;
  #isDisposed = false;

  /** Keeps it from being copied, or wrapped in a framework's proxy, which private fields would not survive. */
  get [Symbol.toStringTag](): string {
    return 'DisposeBag';
  }

  /** Whether `dispose` has been called. */
  get isDisposed(): boolean {
    return this.#isDisposed;
  }

  /** A signal that is aborted at disposal, for `fetch` and `addEventListener`. */
  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#isDisposed) this.#controller.abort();
    return this.#controller.signal;
  }

  /**
   * Keeps an item until disposal, or ends it at once if that is past, and returns it. A
   * subscription that ends by itself is forgotten.
   */
  add<T extends Teardown>(item: T): T {
    if (!teardownFunctionOf(item))
      reject('add to a bag', item, 'a subscription, a function or a disposable');
    if (this.#isDisposed) {
      tearDown(item);
    } else {
      const box: [Teardown] = [item];
      this.#items.add(box);
      if (item instanceof Subscription) item.add(() => this.#items.delete(box));
    }
    return item;
  }

  /** Mirrors `source`, and completes at disposal, or at once if that is past. */
  completable$<T>(source: Observable<T>): Observable<T> {
    if (typeof source?.pipe !== 'function') reject('complete a stream', source, 'an Observable');
    const disposed$ = new Observable<void>((subscriber) => {
      if (this.#isDisposed) subscriber.next();
      this.#completables.add(subscriber);
      return () => this.#completables.delete(subscriber);
    });
    return source.pipe(takeUntil(disposed$));
  }

  /**
   * Completes the `completable$` streams, then ends every item, last in, first out. One that throws
   * is reported, and stops no other.
   */
  dispose(): void {
    if (this.#isDisposed) return;
    this.#isDisposed = true;
    this.#controller?.abort();
    for (const completable of this.#completables) tearDown(() => completable.next());
    for (const [item] of [...this.#items].reverse()) tearDown(item);
    this.#items.clear();
  }

  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void {
    this.dispose();
  }
}
