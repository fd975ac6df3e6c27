import { take, type Observable } from 'rxjs';
import { directWriteCount, fail, isEntity, isObject, sameItems } from '../internal';
import { followReturns } from './follow-returns';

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
    this.#isUnchanged = comparerFor(snapshot.value);
  }
}

/** Notes what a value holds now, and gives a test of whether a later value shows the same. */
function comparerFor(value: unknown): (now: unknown) => boolean {
  if (!isObject(value) || isEntity(value)) return (now) => Object.is(now, value);
  const contents = contentsOf(value);
  const directWrites = directWriteCount();
  // Only `changed` tells of an edit below the surface, which a list of entities does not have.
  if (Array.isArray(value) && value.every((item) => isObject(item) && isEntity(item)))
    return (now) => Array.isArray(now) && sameItems(now, contents);
  return (now) =>
    now === value && directWrites === directWriteCount() && sameItems(contentsOf(value), contents);
}

/** What `set` can write: own fields, and inherited accessors such as a packed component's. */
function contentsOf(value: object): unknown[] {
  const contents: unknown[] = Object.values(value);
  let owner = Object.getPrototypeOf(value) as object | null;
  for (; owner && owner !== Object.prototype; owner = Object.getPrototypeOf(owner) as object | null)
    for (const { get, set } of Object.values(Object.getOwnPropertyDescriptors(owner)))
      if (get && set) contents.push(get.call(value));
  return contents;
}
