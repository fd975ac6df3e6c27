import { del, get, keys, type UseStore } from 'idb-keyval';
import { warn } from '../../../internal';
import { keyFromText, randomKey } from './entity-keys';
import type { Recovery, Slot } from './slot';

interface Database {
  readonly name: string;
  readonly store: UseStore;
  /** Starts a write that needs no answer to commit. */
  readonly write: (key: string, text: string) => Promise<unknown>;
}

/** A text that a page had yet to store, and the hashes of the texts that it may replace. */
interface Copy {
  readonly text: string;
  readonly bases: readonly string[];
}

/**
 * A closing page cannot wait for IndexedDB, so it leaves a copy in `localStorage`, which is
 * synchronous. A copy that does not fit there goes into the database under a key of its own.
 */
export function recoveryFor(slot: Slot, { name, store, write }: Database): Recovery {
  const prefix = `rx-world unsaved ${JSON.stringify([name, slot.key])} `;
  const ownKey = prefix + randomKey();
  const isCopyKey = (key: unknown): key is string =>
    typeof key === 'string' && key.startsWith(prefix);
  let isInDatabase = false;

  const discard = (): void => {
    withLocalStorage((local) => local.removeItem(ownKey));
    if (isInDatabase) del(ownKey, store).catch(warnOfFailure);
    isInDatabase = false;
  };
  const warnOfFailure = (error: unknown): void =>
    warn(
      'AUTOSAVE_FAILED',
      `The autosave "${slot.key}" cannot keep the last changes of a closing page. ${String(error)}`,
    );

  return {
    discard,
    keep(text, bases) {
      discard();
      const copy = JSON.stringify({ text, bases: bases.map(keyFromText) } satisfies Copy);
      if (withLocalStorage((local) => local.setItem(ownKey, copy))) return;
      isInDatabase = true;
      write(ownKey, copy).catch(warnOfFailure);
    },
    async recover() {
      const localCopies = new Map<string, string | null>();
      withLocalStorage((local) => {
        for (const key of Object.keys(local).filter(isCopyKey))
          localCopies.set(key, local.getItem(key));
      });
      for (const [key, copy] of localCopies) {
        await storeCopy(slot, copy);
        withLocalStorage((local) => local.getItem(key) === copy && local.removeItem(key));
      }
      for (const key of (await keys(store)).filter(isCopyKey)) {
        await storeCopy(slot, await get<string>(key, store));
        await del(key, store);
      }
    },
  };
}

async function storeCopy(slot: Slot, copy: string | null | undefined): Promise<void> {
  if (!copy) return;
  const { text, bases } = JSON.parse(copy) as Copy;
  const mayReplace = (stored: string) => stored === text || bases.includes(keyFromText(stored));
  if ((await slot.replace(text, mayReplace)) === undefined) return;
  const conflictSlot = slot.conflictSlot();
  await conflictSlot.write(text);
  warn(
    'AUTOSAVE_CONFLICT',
    `A page closed with changes to "${slot.key}" after another had saved. Its text is stored under "${conflictSlot.key}".`,
  );
}

/** Returns whether `use` ran to its end. `localStorage` may be missing, blocked or full. */
function withLocalStorage(use: (local: Storage) => unknown): boolean {
  try {
    use(window.localStorage);
    return true;
  } catch {
    return false;
  }
}
