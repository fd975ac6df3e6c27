import { isObject } from './fail';
import { report } from './report';
import { warn } from './warn';

/** Whether `await` would wait for `value`. */
export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof (value as { then?: unknown }).then === 'function';
}

/**
 * Takes the result of a user's callback. If the result is a promise that rejects, `onError` gets
 * the error. Nothing waits for the promise. What `onError` throws is reported as unhandled.
 */
export function catchRejection(result: unknown, onError: (error: unknown) => void = report): void {
  if (isPromise(result)) Promise.resolve(result).then(undefined, onError).catch(report);
}

/**
 * Takes the result of a callback whose answer is needed at once, such as a predicate or a key, and
 * returns the result unchanged. A promise gets a warning, and its rejection goes to `onError`.
 * `callback` names the callback at the start of a sentence: "The where function of a view".
 */
export function warnIfPromise<Result>(
  result: Result,
  callback: string,
  onError?: (error: unknown) => void,
): Result {
  if (isPromise(result)) {
    warn(
      'ASYNC_CALLBACK',
      `${callback} returned a promise, which is not awaited. Make the function synchronous.`,
    );
    catchRejection(result, onError);
  }
  return result;
}
