import { warn } from './warn';

// An Angular signal is a function, so it compiles where a callback is expected. The core cannot
// import Angular, and knows a signal by its shape: it takes no arguments and returns the callback.

type Callback = (...args: unknown[]) => unknown;

/**
 * Whether `callback`, which has just returned `result`, only hands out a function. A callback that
 * finds a function in its arguments, such as a component's handler, does not count.
 */
export function isGetterOfFunction(
  callback: (...args: never[]) => unknown,
  result: unknown,
): result is Callback {
  if (typeof result !== 'function' || callback.length > 0) return false;
  try {
    // A wrapper with a rest parameter has no length either, but needs its arguments.
    return typeof callback() === 'function';
  } catch {
    return false;
  }
}

/** Whether `value` is an Angular signal that holds `undefined`. Only Angular's `SIGNAL` symbol tells it from a callback. */
export function isEmptySignal(value: unknown): boolean {
  return (
    typeof value === 'function' &&
    Object.getOwnPropertySymbols(value).some(({ description }) => description === 'SIGNAL') &&
    (value as Callback)() === undefined
  );
}

/** Warns that a signal was given as the callback called `name`. */
export function warnOfGetter(name: string): void {
  warn(
    'SUSPECT_ARGUMENT',
    `${name} is a signal, or another function that returns the callback. Its present value is ` +
      `used, and its changes are not followed. Pass the callback itself or, where a stream is ` +
      `accepted, toObservable(signal).`,
  );
}

/** Wraps `callback`, so that the first function that it hands out as a getter takes its place. */
export function unwrapGetter<Args extends unknown[]>(
  callback: (...args: Args) => unknown,
  name: string,
): (...args: Args) => unknown {
  if (callback.length > 0) return callback;
  let unwrapped: Callback | undefined;
  return (...args) => {
    if (unwrapped) return unwrapped(...args);
    const result = callback(...args);
    if (!isGetterOfFunction(callback as Callback, result)) return result;
    warnOfGetter(name);
    unwrapped = result;
    return unwrapped(...args);
  };
}
