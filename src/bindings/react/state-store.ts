import { take, type Observable } from 'rxjs';
import { fail } from '../../internal';
import { RenderedValue } from './rendered-value';

/** A new box for each emission, so that React sees a change in an object that is still the same. */
type Snapshot<T> = { readonly value: T } | { readonly error: unknown };

/** A state stream in the form that `useSyncExternalStore` takes. */
export class StateStore<T> {
  readonly #state$: Observable<T>;
  #snapshot: Snapshot<T> | undefined;
  /** What the snapshot's value held when it was read, or when the store unsubscribed. */
  #rendered: RenderedValue | undefined;
  #isSubscribed = false;

  constructor(state$: Observable<T>) {
    this.#state$ = state$;
  }

  /**
   * React subscribes only after it commits. Before it commits a transition it asks again, to find
   * out whether the readers saw different states, so until then each call reads the stream.
   */
  readonly getSnapshot = (): Snapshot<T> => {
    if (this.#snapshot && !this.#isSubscribed) this.#refreshIfChanged();
    return this.getServerSnapshot();
  };

  readonly getServerSnapshot = (): Snapshot<T> => {
    if (!this.#snapshot) this.#remember(this.#read());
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
    const publish = (snapshot: Snapshot<T>): void => {
      this.#snapshot = snapshot;
      notify();
    };
    let isFirst = true;
    this.#isSubscribed = true;
    const subscription = this.#state$.subscribe({
      next: (value) => {
        if (!isFirst || !this.#rendered?.isSame(value)) publish({ value });
        isFirst = false;
      },
      error: (error: unknown) => publish({ error }),
    });
    return () => {
      subscription.unsubscribe();
      this.#isSubscribed = false;
      this.#remember(this.#snapshot);
    };
  };

  #read(): Snapshot<T> | undefined {
    let snapshot: Snapshot<T> | undefined;
    this.#state$
      .pipe(take(1))
      .subscribe({
        next: (value) => {
          snapshot = { value };
        },
        error: (error: unknown) => {
          snapshot = { error };
        },
      })
      .unsubscribe();
    return snapshot;
  }

  #remember(snapshot: Snapshot<T> | undefined): void {
    this.#snapshot = snapshot;
    this.#rendered =
      snapshot && 'value' in snapshot ? new RenderedValue(snapshot.value) : undefined;
  }

  #refreshIfChanged(): void {
    if (!this.#rendered) return;
    const current = this.#read();
    if (!current) return;
    if ('error' in current) {
      this.#remember(current);
      return;
    }
    if (this.#rendered.isEqual(current.value)) return;
    // A stream whose value differs at every read would keep React rendering for ever.
    const candidate = new RenderedValue(current.value);
    const secondRead = this.#read();
    if (secondRead && 'value' in secondRead && candidate.isEqual(secondRead.value))
      this.#remember(current);
  }
}
