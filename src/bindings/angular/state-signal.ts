import {
  assertInInjectionContext,
  computed,
  DestroyRef,
  inject,
  signal,
  untracked,
  type Injector,
  type Signal,
} from '@angular/core';
import { isObservable, Subscription, type Observable } from 'rxjs';
import {
  checkOptions,
  fail,
  isEntityStreamEnding,
  isObject,
  recovery$,
  reject,
} from '../../internal';

/** For making a signal outside an injection context. */
export interface SignalOptions {
  /** Gives the world, where one is needed, and ends the signal when it is destroyed. */
  readonly injector?: Injector;
}

/**
 * A signal of any state stream, such as `size$`, `index.get$(key)` or `derive$(…)`. Unlike
 * `toSignal`, it is lazy, and it notifies when an object is emitted again after changing in place.
 * After a derived value has thrown, the signal recovers when the data does.
 *
 * @param source - The stream, or a function that picks one. The function may read signals.
 */
export function stateSignal<T>(
  source: Observable<T> | (() => Observable<T>),
  options?: SignalOptions,
): Signal<T> {
  if (!isObservable(source) && typeof source !== 'function')
    reject('make a signal', source, 'a state stream, or a function that gives one');
  if (isObject(options)) checkOptions('make a signal', options, ['injector']);
  if (!options?.injector) assertInInjectionContext(stateSignal);
  const version = signal(0);
  let subscription: Subscription | undefined;
  let isDestroyed = false;
  let last: { state$: Observable<T>; value: T } | undefined;
  (options?.injector?.get(DestroyRef) ?? inject(DestroyRef)).onDestroy(() => {
    isDestroyed = true;
    subscription?.unsubscribe();
  });

  /**
   * Subscribes for the present value, and stays only until it is out of date. Later writes then
   * cost nothing, however many there are, until the signal is read again.
   */
  const read = (state$: Observable<T>): T => {
    subscription?.unsubscribe();
    const stay = (subscription = new Subscription());
    let first: { value: T } | { error: unknown } | undefined;
    let isReading = true;
    const hear = (outcome?: typeof first): void => {
      if (isReading) return void (first = outcome ?? first);
      stay.unsubscribe();
      // The write may come from an effect, a computed or a template, none of which is to blame.
      untracked(() => version.update((count) => count + 1));
    };
    stay.add(
      state$.subscribe({
        next: (value) => {
          last = { state$, value };
          hear(last);
        },
        error: (error: unknown) => {
          hear({ error });
          if (stay.closed) return;
          const retry = (): void => hear();
          stay.add(recovery$(state$, error).subscribe({ next: retry, error: retry }));
        },
        // A stream that completes leaves its last value. Only an entity's stream is subscribed to
        // again, because the entity may return.
        complete: () => {
          if (isReading || isEntityStreamEnding()) hear(last?.state$ === state$ ? last : undefined);
        },
      }),
    );
    isReading = false;
    if (isDestroyed || !first) stay.unsubscribe();
    if (!first)
      fail(
        'INVALID_ARGUMENT',
        'read a signal',
        'its stream gave no value on subscribe',
        'Use toSignal for event streams',
      );
    if ('error' in first) throw first.error;
    return first.value;
  };

  const stream = isObservable(source) ? () => source : computed(source);
  return computed(
    () => {
      version();
      const state$ = stream();
      return untracked(() => read(state$));
    },
    { equal: isSame },
  );
}

/** The same object may have changed in place. */
function isSame(a: unknown, b: unknown): boolean {
  return Object.is(a, b) && (typeof a !== 'object' || a === null);
}
