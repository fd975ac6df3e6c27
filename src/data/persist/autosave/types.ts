/// <reference lib="esnext.disposable" preserve="true" />
import type { Observable, SchedulerLike } from 'rxjs';

/**
 * Where saves are kept: `localStorage`, a `Map`, or anything shaped like either. Each method may
 * return a promise. A missing key gives `null` or `undefined`; a failure throws or rejects.
 */
export type AutosaveStorage =
  | {
      /** Gives the text under a key. */
      getItem(key: string): string | null | undefined | PromiseLike<string | null | undefined>;
      /** Stores text under a key. */
      setItem(key: string, text: string): unknown;
      /** Removes a key. Without this method, `clear` stores the text `null`. */
      removeItem?(key: string): unknown;
    }
  | {
      /** Gives the text under a key. */
      get(key: string): string | null | undefined | PromiseLike<string | null | undefined>;
      /** Stores text under a key. */
      set(key: string, text: string): unknown;
      /** Removes a key. Without this method, `clear` stores the text `null`. */
      delete?(key: string): unknown;
    };

/** Settings for `autosave`. */
export interface AutosaveOptions {
  /** The name of the save in the storage. */
  readonly key: string;
  /** The default is the page's `localStorage`. Where there is no page, nothing is saved. */
  readonly storage?: AutosaveStorage;
  /** The milliseconds without a change after which the world is saved. The default is 500. */
  readonly debounceMs?: number;
  /** The most milliseconds that a change waits in a busy world. The default is 5,000, or `debounceMs` if that is more. */
  readonly maxWaitMs?: number;
  /** What does the waiting. The default is RxJS's `asyncScheduler`. */
  readonly scheduler?: SchedulerLike;
}

/** How restoring ended. It is `'off'` if there is no storage, or if disposal came first. */
export type RestoreResult = 'restored' | 'empty' | 'unreadable' | 'off';

/** What an autosave is doing. */
export type AutosaveStatus =
  | {
      /** `'saved'` means that nothing waits to be written; `'off'`, that there is no storage. */
      readonly state: 'loading' | 'saved' | 'pending' | 'saving' | 'off';
    }
  | {
      /** The last write failed, for want of room if `'full'`. This lasts until a save succeeds. */
      readonly state: 'full' | 'failed';
      /** What the storage or `save` threw. */
      readonly error: unknown;
    }
  | {
      /** The save could not be restored. Nothing is written until `overwrite` is called. */
      readonly state: 'unreadable';
      /** What the storage or `load` threw. */
      readonly error: unknown;
      /** What is stored, if the storage gave it. */
      readonly text: string | undefined;
    }
  | {
      /** Another tab saved while this world had changes. This lasts until `overwrite` or `reload`. */
      readonly state: 'conflict';
      /** This world's text. A copy is stored under the key with `.conflict` appended. */
      readonly ours: string;
      /** The other tab's text, which stays under the key. */
      readonly theirs: string;
    };

/** Keeps a world in a storage. Its promises never reject: a failure is in `status`, and is a warning. */
export interface Autosave {
  /** Resolves once the stored save has been restored, or found missing or unreadable. */
  readonly ready: Promise<RestoreResult>;
  /** What it is doing now. */
  readonly status: AutosaveStatus;
  /**
   * The status on subscribe, then each new one. Completes once this or its world is disposed and
   * the last write has ended, or at once if there is no storage.
   */
  readonly status$: Observable<AutosaveStatus>;
  /** Saves now, unannounced writes too. Resolves to whether the storage equals the world. */
  flush(): Promise<boolean>;
  /** Gives up an unreadable or conflicting save: writes the world over it, and saves from then on. Resolves like `flush`. */
  overwrite(): Promise<boolean>;
  /** Gives up this world's unsaved changes, and restores the stored save. Resolves to whether it did. */
  reload(): Promise<boolean>;
  /** Removes the save. The world stays, and its next change is saved. Resolves to whether the save is gone. */
  clear(): Promise<boolean>;
  /** Saves a last time and stops. The world can be disposed as soon as this returns. Resolves like `flush`. */
  dispose(): Promise<boolean>;
  /** Calls `dispose`, for `using`. */
  [Symbol.dispose](): void;
  /** Calls `dispose` and waits for the last write, for `await using`. */
  [Symbol.asyncDispose](): Promise<void>;
}
