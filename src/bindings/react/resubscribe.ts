import { Observable } from 'rxjs';
import { isEntity, isEntityStreamEnding, isObject } from '../../internal';
import { areIdentical } from './rendered-value';

/**
 * Mirrors a stream. An entity's stream completes when the entity is removed from its world;
 * this subscribes to it again, because the entity may be added back.
 */
export function resubscribeAfterRemoval<T>(state$: Observable<T>): Observable<T> {
  return new Observable((subscriber) => {
    let lastContents: readonly unknown[] = [];
    const emit = (value: T): void => {
      lastContents = shallowContentsOf(value);
      subscriber.next(value);
    };
    const resubscribe = (): void => subscribe({ isResubscription: true });
    const subscribe = ({ isResubscription }: { isResubscription: boolean }): void => {
      if (subscriber.closed) return;
      let isSubscribing = true;
      let hasEmitted = false;
      let initial: { value: T } | undefined;
      const subscription = state$.subscribe({
        next: (value) => {
          if (isResubscription && isSubscribing) {
            initial = { value };
            return;
          }
          hasEmitted = true;
          emit(value);
        },
        error: (error: unknown) => subscriber.error(error),
        complete: () => {
          // A stream that completes during subscribe has ended for good.
          if (isSubscribing || !isEntityStreamEnding()) return;
          // A disposed world's streams do that only once the current delivery is over.
          // Resubscribing synchronously each time would keep that delivery from ending.
          if (isResubscription && !hasEmitted) queueMicrotask(resubscribe);
          else resubscribe();
        },
      });
      isSubscribing = false;
      subscriber.add(subscription);
      if (!initial || subscription.closed) return;
      // The value may have been written while there was no subscription.
      if (!areIdentical(lastContents, shallowContentsOf(initial.value))) emit(initial.value);
    };
    subscribe({ isResubscription: false });
  });
}

/** A list's items, or a value and its own fields. This runs at each emission, so it looks no deeper. */
function shallowContentsOf(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value.slice();
  return isObject(value) && !isEntity(value)
    ? [value, ...(Object.values(value) as unknown[])]
    : [value];
}
