/// <reference lib="esnext.disposable" preserve="true" />
import type { Unsubscribable } from 'rxjs';
import { report } from '../errors/report';

/** Something to end later: a subscription, a function, or an object that can be disposed. */
export type Teardown =
  | Unsubscribable
  | (() => void)
  | {
      /** Ends it. */
      dispose(): void;
    }
  | Disposable;

/** The function that ends an item, to be called on it; nothing if it is no teardown. */
export function enderOf(item: unknown): (() => void) | undefined {
  const methods = Object(item) as Record<PropertyKey, unknown>;
  return [item, methods.unsubscribe, methods.dispose, methods[Symbol.dispose]].find(
    (end): end is () => void => typeof end === 'function',
  );
}

/** Ends an item, if it is a teardown. An error is reported, not thrown. */
export function tearDown(item: unknown): void {
  try {
    enderOf(item)?.call(item);
  } catch (error) {
    report(error);
  }
}
