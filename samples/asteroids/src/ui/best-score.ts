import type { World } from 'rx-world';
import { Score } from '../game/components';

const KEY = 'rx-world-asteroids:best';

/** Keeps the best score between visits, where the browser allows storage. */
export function keepBestScore({ resources }: World): void {
  const stored = Number(withStorage((storage) => storage.getItem(KEY)));
  if (Number.isSafeInteger(stored) && stored > 0) resources.set(Score, { best: stored });
  resources
    .field$(Score, 'best')
    .subscribe((best) => withStorage((storage) => storage.setItem(KEY, `${best}`)));
}

function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined; // Blocked or full: the best score lasts for this visit.
  }
}
