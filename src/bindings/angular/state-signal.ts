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
  retainDerived,
} from '../../internal';

/** For making a signal outside an injection context. */
export interface SignalOptions {
  /** Gives the world, where one is needed, and ends the signal when it is destroyed. */
  readonly injector?: Injector;
}

type Outcome<T> = { readonly value: T } | { readonly error: unknown };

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
  const destroyRef = destroyRefOf(stateSignal, options?.injector);
  const version = signal(0);
  let latestSubscription: Subscription | undefined;
  let releaseDerived: (() => void) | undefined;
  let isDestroyed = false;
  let last: { state$: Observable<T>; value: T } | undefined;
  destroyRef.onDestroy(() => {
    isDestroyed = true;
    latestSubscription?.unsubscribe();
    releaseDerived?.();
  });

  /**
   * Subscribes to get the current value, and unsubscribes as soon as that value is out of date.
   * Later writes then cost nothing, however many there are, until the signal is read again.
   */
  const read = (state$: Observable<T>): T => {
    latestSubscription?.unsubscribe();
    const subscription = new Subscription();
    latestSubscription = subscription;
    let initial: Outcome<T> | undefined;
    let isSubscribing = true;
    /** During subscribe, keeps the outcome as the result. Afterwards, marks the signal as stale. */
    const onNotification = (outcome?: Outcome<T>): void => {
      if (isSubscribing) {
        initial = outcome ?? initial;
        return;
      }
      subscription.unsubscribe();
      // The world may be written from an effect, a computed or a template. Without `untracked`,
      // Angular would treat this update as a signal write made there.
      untracked(() => version.update((count) => count + 1));
    };
    subscription.add(
      state$.subscribe({
        next: (value) => {
          last = { state$, value };
          onNotification(last);
        },
        error: (error: unknown) => {
          // After an error, the next read starts afresh.
          releaseDerived?.();
          onNotification({ error });
          if (subscription.closed) return;
          const retry = (): void => onNotification();
          subscription.add(recovery$(state$, error).subscribe({ next: retry, error: retry }));
        },
        // After a stream completes, the signal keeps its last value. Only an entity's stream is
        // subscribed to again, because the entity may be added back.
        complete: () => {
          if (!isSubscribing && !isEntityStreamEnding()) return;
          onNotification(last?.state$ === state$ ? last : undefined);
        },
      }),
    );
    isSubscribing = false;
    if (isDestroyed || !initial) subscription.unsubscribe();
    if (!initial)
      fail(
        'INVALID_ARGUMENT',
        'read a signal',
        'its stream gave no value on subscribe',
        'Use toSignal for event streams',
      );
    if ('error' in initial) throw initial.error;
    return initial.value;
  };

  /** Keeps a derived value's state between reads, so that an aggregate counts only what has changed. */
  const readAndRetain = (state$: Observable<T>): T => {
    const releasePrevious = releaseDerived;
    releaseDerived = isDestroyed ? undefined : retainDerived(state$);
    try {
      return read(state$);
    } finally {
      releasePrevious?.();
    }
  };

  const currentStream = isObservable(source) ? () => source : computed(source);
  return computed(
    () => {
      // Angular checks dependencies in order of reading. Checking `currentStream` can apply a signal
      // to an injected view, and so raise `version`, which must therefore be checked after it.
      const state$ = currentStream();
      version();
      return untracked(() => readAndRetain(state$));
    },
    { equal: isSamePrimitive },
  );
}

/** The `DestroyRef` of an injector or, without one, of the injection context that `caller` needs. */
export function destroyRefOf(
  caller: (...args: never[]) => unknown,
  injector: Injector | undefined,
): DestroyRef {
  if (injector) return injector.get(DestroyRef);
  assertInInjectionContext(caller);
  return inject(DestroyRef);
}

/** An object never counts as equal to itself, because it may have changed in place. */
function isSamePrimitive(a: unknown, b: unknown): boolean {
  return Object.is(a, b) && (typeof a !== 'object' || a === null);
}
