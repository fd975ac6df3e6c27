import type { RemoveListener } from './listeners';

/**
 * Lets many users share the listeners for a key. `listen` runs for a key's first user, and its
 * listeners go with the last. The result adds a user, and returns the function that removes that user.
 */
export function shareListeners<Key>(
  listen: (key: Key) => RemoveListener,
): (key: Key) => RemoveListener {
  const entries = new Map<Key, { userCount: number; readonly remove: RemoveListener }>();
  return (key) => {
    const entry = entries.get(key) ?? { userCount: 0, remove: listen(key) };
    entries.set(key, entry);
    entry.userCount++;
    return () => {
      entry.userCount--;
      if (entry.userCount > 0) return;
      entries.delete(key);
      entry.remove();
    };
  };
}
