import { del, get, keys, type UseStore } from 'idb-keyval';
import { warn } from '../../../internal';
import { applyDifference, differenceFrom, type Difference } from './difference';
import { keyFromText, randomKey } from './entity-keys';
import type { Recovery, Slot } from './slot';

interface Setup {
  /** The name of the database that holds the slot. */
  readonly name: string;
  /** The store for copies that do not fit in `localStorage`. */
  readonly store: UseStore;
  /** Starts a write to `store` that needs no answer to commit. */
  readonly write: (key: string, text: string) => Promise<unknown>;
}

/** A text that a page had yet to store, by the hash of each text that the slot may hold. */
type Differences = Partial<Record<string, Difference>>;

/** A text that a page had yet to store, and the hashes of the texts that it may replace. */
interface Copy {
  readonly text: string;
  readonly bases: readonly string[];
}

const DIFFERENCES_SUFFIX = ' differences';

/**
 * A closing page cannot wait for IndexedDB, and a large write to any storage may be cut off. So the
 * page first leaves its differences from the stored save in `localStorage`. A whole copy follows,
 * which is needed if another tab replaces that save, or if the differences do not fit.
 */
export function recoveryFor(slot: Slot, { name, store, write }: Setup): Recovery {
  const prefix = `rx-world unsaved ${JSON.stringify([name, slot.key])} `;
  const ownKey = prefix + randomKey();
  let kept: { text: string; bases: readonly string[] } | undefined;
  let hashes = new Map<string, string>();
  let isInDatabase = false;

  const hashOf = (text: string): string => hashes.get(text) ?? keyFromText(text);
  const warnOfFailure = (error: unknown): void =>
    warn(
      'AUTOSAVE_FAILED',
      `The autosave "${slot.key}" cannot keep the last changes of a closing page. ${String(error)}`,
    );
  const removeFromDatabase = (): void => {
    if (isInDatabase) del(ownKey, store).catch(warnOfFailure);
    isInDatabase = false;
  };

  return {
    prepare(bases) {
      hashes = new Map(bases.map((base) => [base, hashOf(base)]));
    },
    keep(text, earlierTexts) {
      const bases = [...new Set([...earlierTexts, text])];
      if (kept?.text === text && bases.every((base) => kept?.bases.includes(base))) return;
      kept = { text, bases };
      const differences: Differences = {};
      for (const base of bases) differences[hashOf(base)] = differenceFrom(base, text);
      replaceLocal(ownKey + DIFFERENCES_SUFFIX, JSON.stringify(differences));

      const copy = JSON.stringify({ text, bases: Object.keys(differences) } satisfies Copy);
      if (replaceLocal(ownKey, copy)) {
        removeFromDatabase();
        return;
      }
      isInDatabase = true;
      write(ownKey, copy).catch(warnOfFailure);
    },
    discard() {
      kept = undefined;
      removeFromDatabase();
      removeLocal(ownKey);
      removeLocal(ownKey + DIFFERENCES_SUFFIX);
    },
    async recover() {
      const databaseKeys = await keys<string>(store);
      const localKeys = withLocalStorage((local) => Object.keys(local)) ?? [];
      const copyKeys = [...localKeys, ...databaseKeys]
        .filter((key) => key.startsWith(prefix))
        .map((key) => prefix + key.slice(prefix.length).replace(DIFFERENCES_SUFFIX, ''));
      for (const key of new Set(copyKeys)) await recoverPage(slot, store, key);
    },
  };
}

/** Stores what one page left under a key, and then removes it. */
async function recoverPage(slot: Slot, store: UseStore, key: string): Promise<void> {
  const differencesKey = key + DIFFERENCES_SUFFIX;
  const differences = readLocal(differencesKey);
  const localCopy = readLocal(key);
  const readCopy = async (): Promise<Copy | undefined> => {
    const copy = localCopy ?? (await get<string>(key, store));
    return copy === undefined ? undefined : (JSON.parse(copy) as Copy);
  };
  const copy = (await rebuildCopy(slot, differences)) ?? (await readCopy());
  if (copy) await storeCopy(slot, copy);
  else if (differences !== undefined && readLocal(differencesKey) === differences) {
    warn(
      'AUTOSAVE_CONFLICT',
      `A page closed before it could store its last changes to "${slot.key}", and the save that they apply to is not there. They are lost.`,
    );
  }
  // A page that is only hidden may have kept a newer text meanwhile.
  if (readLocal(differencesKey) !== differences || readLocal(key) !== localCopy) return;
  await del(key, store);
  removeLocal(key);
  removeLocal(differencesKey);
}

/** The copy that differences describe, if the slot holds one of their bases. */
async function rebuildCopy(slot: Slot, json: string | undefined): Promise<Copy | undefined> {
  if (json === undefined) return undefined;
  const stored = await slot.read();
  if (stored === undefined) return undefined;
  const differences = JSON.parse(json) as Differences;
  const difference = differences[keyFromText(stored)];
  if (!difference) return undefined;
  return { text: applyDifference(stored, difference), bases: Object.keys(differences) };
}

async function storeCopy(slot: Slot, { text, bases }: Copy): Promise<void> {
  const mayReplace = (stored: string) => bases.includes(keyFromText(stored));
  if ((await slot.replace(text, mayReplace)) === undefined) return;
  const conflictSlot = slot.conflictSlot();
  await conflictSlot.write(text);
  warn(
    'AUTOSAVE_CONFLICT',
    `A page closed with changes to "${slot.key}" after another had saved. Its text is stored under "${conflictSlot.key}".`,
  );
}

/**
 * Returns whether the text was stored. The old text is removed only after a failure: a closing page
 * can get a removal through and lose the write that follows it.
 */
function replaceLocal(key: string, text: string): boolean {
  const isStored = withLocalStorage((local) => {
    local.setItem(key, text);
    return true;
  });
  if (!isStored) removeLocal(key);
  return isStored ?? false;
}

function readLocal(key: string): string | undefined {
  return withLocalStorage((local) => local.getItem(key)) ?? undefined;
}

function removeLocal(key: string): void {
  withLocalStorage((local) => local.removeItem(key));
}

/** Gives `undefined` if `localStorage` is missing, blocked or full. */
function withLocalStorage<T>(use: (local: Storage) => T): T | undefined {
  try {
    return use(window.localStorage);
  } catch {
    return undefined;
  }
}
