import { createStore, del, get, promisifyRequest, type UseStore } from 'idb-keyval';
import { reject } from '../../../internal';
import { recoveryFor } from './recovery';
import type { Slot } from './slot';
import type { AutosaveStorage } from './types';

/** An object that wraps one of these storages is not in here, and is used through its methods. */
const databases = /* @__PURE__ */ new WeakMap<object, { name: string; store: UseStore }>();

/**
 * A storage in an IndexedDB database of its own, which is opened on first use. Gives `undefined`
 * where there is no IndexedDB, as on a server.
 */
export function indexedDbStorage(database = 'rx-world'): AutosaveStorage | undefined {
  if (typeof database !== 'string') reject('use IndexedDB', database, 'the name of a database');
  if (typeof indexedDB === 'undefined') return undefined;
  const store = createStore(database, 'saves');
  const storage = {
    get: (key: string) => get<string>(key, store),
    set: (key: string, text: string) => put(store, key, text),
    delete: (key: string) => del(key, store),
  };
  databases.set(storage, { name: database, store });
  return storage;
}

/** The slot for a key, if `storage` came from `indexedDbStorage`. */
export function indexedDbSlot(storage: AutosaveStorage, key: string): Slot | undefined {
  const database = databases.get(storage);
  if (!database) return undefined;
  const { name, store } = database;
  const slot = slotIn(store, key);
  // In the same database, a copy would wait behind the write that the closing page cannot finish.
  const copies = createStore(`${name}.unsaved`, 'copies');
  const write = (copyKey: string, copy: string) => put(copies, copyKey, copy);
  return { ...slot, recovery: recoveryFor(slot, { name, store: copies, write }) };
}

function slotIn(store: UseStore, key: string): Slot {
  return {
    key,
    read: () => get<string>(key, store),
    write: (text) => put(store, key, text),
    // One transaction reads and writes, so no other tab can write in between.
    replace: (text, mayReplace) =>
      store('readwrite', async (saves) => {
        let refused: string | undefined;
        const request = saves.get(key) as IDBRequest<string | undefined>;
        request.onsuccess = () => {
          const stored = request.result;
          if (stored === undefined || mayReplace(stored)) saves.put(text, key);
          else refused = stored;
          saves.transaction.commit();
        };
        await promisifyRequest(saves.transaction);
        return refused;
      }),
    remove: () => del(key, store),
    conflictSlot: () => slotIn(store, `${key}.conflict`),
  };
}

function put(store: UseStore, key: IDBValidKey, value: unknown): Promise<unknown> {
  return store('readwrite', (saves) => {
    saves.put(value, key);
    // Left to itself, it would commit after an answer that an unloading page never gets.
    saves.transaction.commit();
    return promisifyRequest(saves.transaction);
  });
}
