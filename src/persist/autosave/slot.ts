import { reject } from '../../internal';
import type { AutosaveStorage } from './types';

/** One key of a storage. */
export interface Slot {
  read(): unknown;
  write(text: string): unknown;
}

/** The slot for a key, or nothing if there is neither a storage nor a page. */
export function slotOf(
  operation: string,
  key: string,
  storage?: AutosaveStorage,
): Slot | undefined {
  if (typeof key !== 'string' || key === '') reject(operation, key, 'a key that is not empty');
  if (storage === undefined) {
    if (typeof window === 'undefined') return undefined;
    // A browser that blocks storage throws at the mere mention, which is a failure to read.
    return {
      read: () => window.localStorage.getItem(key),
      write: (text) => window.localStorage.setItem(key, text),
    };
  }
  if (has(storage, 'getItem', 'setItem'))
    return { read: () => storage.getItem(key), write: (text) => storage.setItem(key, text) };
  if (has(storage, 'get', 'set'))
    return { read: () => storage.get(key), write: (text) => storage.set(key, text) };
  reject(operation, storage, 'a storage with getItem and setItem, or with get and set');
}

function has<Name extends string>(
  storage: unknown,
  ...names: Name[]
): storage is Record<Name, unknown> {
  return names.every(
    (name) => typeof (storage as Record<Name, unknown> | null)?.[name] === 'function',
  );
}

/** Follows a call that may give a promise. One that does not is over when this returns. */
export function attempt(
  call: () => unknown,
  succeed: (result: unknown) => void,
  fail: (error: unknown) => void,
): void {
  let result: unknown;
  try {
    result = call();
  } catch (error) {
    return fail(error);
  }
  if (typeof (result as PromiseLike<unknown> | undefined)?.then !== 'function') succeed(result);
  else void Promise.resolve(result).then(succeed, fail);
}
