/// <reference lib="esnext.disposable" preserve="true" />
import type { Subscription, Unsubscribable } from 'rxjs';
import { catchRejection, isPromise } from '../errors/promises';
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

/** The function that ends `item`, to be called with `item` as `this`; `undefined` if there is none. */
export function teardownFunctionOf(item: unknown): (() => unknown) | undefined {
  const methods = Object(item) as Record<PropertyKey, unknown>;
  return [item, methods.unsubscribe, methods.dispose, methods[Symbol.dispose]].find(
    (end): end is () => unknown => typeof end === 'function',
  );
}

/** Ends an item, if it is a teardown. An error or a rejection is reported, not thrown. */
export function tearDown(item: unknown): void {
  try {
    catchRejection(teardownFunctionOf(item)?.call(item));
  } catch (error) {
    report(error);
  }
}

/**
 * What to tear down for the result of a setup function. For a promise, that is a function which
 * ends the promised teardown, at once or as soon as it arrives. A rejection is reported.
 */
export function teardownOf(result: unknown): unknown {
  if (!isPromise(result) || teardownFunctionOf(result)) return result;
  let teardown: unknown;
  let isEnded = false;
  Promise.resolve(result).then((promised) => {
    if (isEnded) tearDown(promised);
    else teardown = promised;
  }, report);
  return () => {
    isEnded = true;
    tearDown(teardown);
  };
}

/** Lets `using` end a subscription, which RxJS 7 does not. */
export function withDispose(subscription: Subscription): Subscription & Disposable {
  return Object.assign(subscription, { [Symbol.dispose]: () => subscription.unsubscribe() });
}
