import { isObject, isPlain, reject, sameValue } from '../../../internal';
import { DataCursor } from '../../codec';
import { readInput } from '../saving/read-input';
import { andThen, type MaybePromise } from './maybe-promise';
import { indexedDbSlot } from './indexed-db';
import type { AutosaveStorage } from './types';

/** Stands for a missing key in a storage that cannot remove one. */
const CLEARED = 'null';

/** One key of a storage. A missing text is `undefined`. */
export interface Slot {
  readonly key: string;
  read(): MaybePromise<string | undefined>;
  write(text: string): unknown;
  /** Writes unless a text is stored that `mayReplace` refuses. Gives the refused text. */
  replace(text: string, mayReplace: (stored: string) => boolean): MaybePromise<string | undefined>;
  remove(): unknown;
  /** The slot for the text that lost a conflict. */
  conflictSlot(): Slot;
  /** For a storage whose writes a closing page can cut off. */
  readonly recovery?: Recovery;
}

/** Keeps a text that is on its way to a slot, where the next page finds it. */
export interface Recovery {
  /** Does the work on `bases` ahead of `keep`, for which a closing page has little time. */
  prepare(bases: readonly string[]): void;
  /** Keeps a text that may replace any of `bases`. */
  keep(text: string, bases: readonly string[]): void;
  discard(): void;
  /** Stores what closed pages kept. */
  recover(): Promise<void>;
}

interface StorageMethods {
  readonly get: (key: string) => unknown;
  readonly set: (key: string, text: string) => unknown;
  readonly remove: ((key: string) => unknown) | undefined;
}

/** The slot for a key, or nothing if there is neither a storage nor a page. */
export function slotOf(
  operation: string,
  key: string,
  storage?: AutosaveStorage,
): Slot | undefined {
  if (typeof key !== 'string' || key === '') reject(operation, key, 'a key that is not empty');
  if (storage !== undefined)
    return indexedDbSlot(storage, key) ?? slotFromMethods(methodsOf(operation, storage), key);
  if (typeof window === 'undefined') return undefined;
  // A browser that blocks storage throws when `localStorage` is accessed. Accessing it inside
  // each method turns that into a failed read.
  const methods: StorageMethods = {
    get: (name) => window.localStorage.getItem(name),
    set: (name, text) => window.localStorage.setItem(name, text),
    remove: (name) => window.localStorage.removeItem(name),
  };
  return slotFromMethods(methods, key);
}

/** Whether two texts hold the same JSON. A server may give a save back in another layout. */
export function isSameText(a: string | undefined, b: string | undefined): boolean {
  if (a === b) return true;
  if (a === undefined || b === undefined) return false;
  try {
    return sameValue(JSON.parse(a), JSON.parse(b));
  } catch {
    return false;
  }
}

function methodsOf(operation: string, storage: AutosaveStorage): StorageMethods {
  if (hasMethods(storage, 'getItem', 'setItem')) {
    return {
      get: (key) => storage.getItem(key),
      set: (key, text) => storage.setItem(key, text),
      remove:
        typeof storage.removeItem === 'function' ? (key) => storage.removeItem!(key) : undefined,
    };
  }
  if (hasMethods(storage, 'get', 'set')) {
    return {
      get: (key) => storage.get(key),
      set: (key, text) => storage.set(key, text),
      remove: typeof storage.delete === 'function' ? (key) => storage.delete!(key) : undefined,
    };
  }
  reject(operation, storage, 'a storage with getItem and setItem, or with get and set');
}

function slotFromMethods(methods: StorageMethods, key: string): Slot {
  const read = () => andThen(methods.get(key), textOf);
  const write = (text: string) => methods.set(key, text);
  return {
    key,
    read,
    write,
    replace: (text, mayReplace) =>
      andThen(read(), (stored) =>
        stored === undefined || mayReplace(stored) ? andThen(write(text), () => undefined) : stored,
      ),
    remove: () => (methods.remove ? methods.remove(key) : write(CLEARED)),
    conflictSlot: () => slotFromMethods(methods, `${key}.conflict`),
  };
}

/** A storage may give whatever `load` takes: text, its bytes, or parsed JSON. */
function textOf(stored: unknown): string | undefined {
  if (stored === null || stored === undefined || stored === CLEARED) return undefined;
  if (typeof stored === 'string') return stored;
  const isParsed = Array.isArray(stored) || (isObject(stored) && isPlain(stored));
  return JSON.stringify(isParsed ? stored : readInput(stored, new DataCursor('load')));
}

function hasMethods<Name extends string>(
  storage: unknown,
  ...names: Name[]
): storage is Record<Name, unknown> {
  return names.every(
    (name) => typeof (storage as Record<Name, unknown> | null)?.[name] === 'function',
  );
}
