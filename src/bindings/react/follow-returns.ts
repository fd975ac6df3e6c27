import { Observable } from 'rxjs';
import { isEntity, isEntityStreamEnding, isObject } from '../../internal';
import { areIdentical } from './value-record';

/** Takes a stream up again when it completes as its entity leaves, for the entity may come back. */
export function followReturns<T>(state$: Observable<T>): Observable<T> {
  return new Observable((subscriber) => {
    let shown: readonly unknown[] = [];
    const show = (value: T): void => {
      shown = surfaceOf(value);
      subscriber.next(value);
    };
    const listen = (isAgain: boolean): void => {
      if (subscriber.closed) return;
      let isStarting = true;
      let isIdle = isAgain;
      let first: { value: T } | undefined;
      const stay = state$.subscribe({
        next: (value) => {
          if (isAgain && isStarting) return void (first = { value });
          isIdle = false;
          show(value);
        },
        error: (error: unknown) => subscriber.error(error),
        complete: () => {
          // One that completes at once has ended for good. A disposed world's does so only after
          // the delivery under way, which taking it up again and again would keep from ending.
          if (isStarting || !isEntityStreamEnding()) return;
          if (isIdle) queueMicrotask(() => listen(true));
          else listen(true);
        },
      });
      isStarting = false;
      subscriber.add(stay);
      // Nobody heard what was written between the last value and this subscription.
      if (first && !stay.closed && !areIdentical(shown, surfaceOf(first.value))) show(first.value);
    };
    listen(false);
  });
}

/** A list's items, or a value and its own fields. This runs at each emission, so it looks no deeper. */
function surfaceOf(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value.slice();
  return isObject(value) && !isEntity(value)
    ? [value, ...(Object.values(value) as unknown[])]
    : [value];
}
