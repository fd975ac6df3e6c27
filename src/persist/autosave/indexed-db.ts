import { createStore, get, promisifyRequest } from 'idb-keyval';
import { reject } from '../../internal';
import type { AutosaveStorage } from './types';

/**
 * A storage in an IndexedDB database of its own, which is opened on first use. Gives `undefined`
 * where there is no IndexedDB, as on a server.
 */
export function indexedDbStorage(database = 'rx-world'): AutosaveStorage | undefined {
  if (typeof database !== 'string') reject('use IndexedDB', database, 'the name of a database');
  if (typeof indexedDB === 'undefined') return undefined;
  const store = createStore(database, 'saves');
  return {
    get: (key) => get<string>(key, store),
    set: (key, text) =>
      store('readwrite', (saves) => {
        saves.put(text, key);
        // Left to itself, it would commit after an answer that an unloading page never gets.
        saves.transaction.commit();
        return promisifyRequest(saves.transaction);
      }),
  };
}
