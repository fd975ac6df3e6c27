import { take, type Observable } from 'rxjs';
import { fail } from '../../internal';
import { ValueRecord } from './value-record';

/** A new box for each emission, so that React sees a change in an object that is still the same. */
type Snapshot<T> = { readonly value: T } | { readonly error: unknown };

/** A state stream in the form that `useSyncExternalStore` takes. */
export class StateStore<T> {
  readonly #state$: Observable<T>;
  #snapshot: Snapshot<T> | undefined;
  /** What the snapshot's value held when it was read, or when the store last listened. */
  #record: ValueRecord | undefined;
  #isListening = false;

  constructor(state$: Observable<T>) {
    this.#state$ = state$;
  }

  /**
   * React subscribes only after it commits. Before it commits a transition it asks again, to find
   * out whether the readers saw different states, so until then each call reads the stream.
   */
  readonly getSnapshot = (): Snapshot<T> => {
    if (this.#snapshot && !this.#isListening) this.#catchUp();
    return this.getServerSnapshot();
  };

  readonly getServerSnapshot = (): Snapshot<T> => {
    if (!this.#snapshot) this.#keep(this.#read());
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
    this.#isListening = true;
    const subscription = this.#state$.subscribe({
      next: (value) => {
        if (!isFirst || !this.#record?.isSame(value)) show({ value });
        isFirst = false;
      },
      error: (error: unknown) => show({ error }),
    });
    return () => {
      subscription.unsubscribe();
      this.#isListening = false;
      this.#keep(this.#snapshot);
    };
  };

  #read(): Snapshot<T> | undefined {
    let snapshot: Snapshot<T> | undefined;
    this.#state$
      .pipe(take(1))
      .subscribe({
        next: (value) => (snapshot = { value }),
        error: (error: unknown) => (snapshot = { error }),
      })
      .unsubscribe();
    return snapshot;
  }

  #keep(snapshot: Snapshot<T> | undefined): void {
    this.#snapshot = snapshot;
    this.#record = snapshot && 'value' in snapshot ? new ValueRecord(snapshot.value) : undefined;
  }

  #catchUp(): void {
    if (!this.#record) return;
    const present = this.#read();
    if (!present) return;
    if ('error' in present) return this.#keep(present);
    if (this.#record.isEqual(present.value)) return;
    // A stream whose value differs at every read would keep React rendering for ever.
    const record = new ValueRecord(present.value);
    const again = this.#read();
    if (again && 'value' in again && record.isEqual(again.value)) this.#keep(present);
  }
}
