import { Observable, take } from 'rxjs';
import { directWriteCount, fail, isObject, sameItems, type Fields } from '../internal';

/** A new box for each emission, so that React sees a change in an object that is still the same. */
type Snapshot<T> = { readonly value: T } | { readonly error: unknown };

/** A state stream in the form that `useSyncExternalStore` takes. */
export class StateStore<T> {
  readonly #state$: Observable<T>;
  #snapshot: Snapshot<T> | undefined;
  /** Whether a value is still what the snapshot showed when the store last listened. */
  #isUnchanged: (value: T) => boolean = () => false;

  constructor(state$: Observable<T>) {
    this.#state$ = state$;
  }

  readonly getSnapshot = (): Snapshot<T> => {
    if (!this.#snapshot) {
      this.#state$
        .pipe(take(1))
        .subscribe({
          next: (value) => (this.#snapshot = { value }),
          error: (error: unknown) => (this.#snapshot = { error }),
        })
        .unsubscribe();
      this.#remember();
    }
    return (
      this.#snapshot ??
      fail(
        'INVALID_ARGUMENT',
        'render a stream',
        'it gave no value on subscribe',
        'Pass a state stream',
      )
    );
  };

  readonly subscribe = (notify: () => void): (() => void) => {
    const show = (snapshot: Snapshot<T>): void => {
      this.#snapshot = snapshot;
      notify();
    };
    let isFirst = true;
    const subscription = followReturns(this.#state$).subscribe({
      next: (value) => {
        if (!isFirst || !this.#isUnchanged(value)) show({ value });
        isFirst = false;
      },
      error: (error: unknown) => show({ error }),
    });
    return () => {
      subscription.unsubscribe();
      this.#remember();
    };
  };

  /** Nobody hears a write between render and subscription, so it has to be found by comparing. */
  #remember(): void {
    const snapshot = this.#snapshot;
    if (!snapshot || 'error' in snapshot) return;
    const { value } = snapshot;
    if (!isObject(value) || Array.isArray(value)) {
      this.#isUnchanged = (now) =>
        Object.is(now, value) ||
        (Array.isArray(now) && Array.isArray(value) && sameItems(now, value));
      return;
    }
    const fields = Object.entries(value);
    const directWrites = directWriteCount();
    this.#isUnchanged = (now) =>
      now === value &&
      directWrites === directWriteCount() &&
      Object.keys(value).length === fields.length &&
      fields.every(([key, was]) => Object.is((value as Fields)[key], was));
  }
}

/** Takes a stream up again when it completes as its entity leaves, for the entity may come back. */
export function followReturns<T>(state$: Observable<T>): Observable<T> {
  return new Observable((subscriber) => {
    const listen = (isAgain: boolean): void => {
      let isStarting = true;
      const stay = state$.subscribe({
        next: (value) => (isAgain && isStarting) || subscriber.next(value),
        error: (error: unknown) => subscriber.error(error),
        // One that completes at once belongs to a disposed world.
        complete: () => isStarting || listen(true),
      });
      isStarting = false;
      subscriber.add(stay);
    };
    listen(false);
  });
}
