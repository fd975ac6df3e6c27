import { Lifetime, worldScheduler, type World } from 'rx-world';
import { debounceTime, map, merge, scan, startWith, switchMap, tap, type Observable } from 'rxjs';
import { Body, Caption, Score } from './components';
import type { GameEvents } from './events';

const POINTS = [100, 50, 20];
const COMBO_MS = 1500;
const MAX_COMBO = 8;

/**
 * Keeps the score while subscribed to. Each hit in a chain is worth one multiple more, and a lull or
 * a lost ship starts a new chain. Emits the points at once and at each hit, and never completes.
 */
export function scoring$(
  world: World,
  { rockSmashed$, shipLost$ }: GameEvents,
): Observable<unknown> {
  const lull$ = rockSmashed$.pipe(debounceTime(COMBO_MS, worldScheduler(world)));

  return merge(lull$, shipLost$).pipe(
    startWith(undefined),
    tap(() => world.resources.set(Score, { combo: 0 })),
    switchMap(() =>
      rockSmashed$.pipe(map((hit, index) => ({ ...hit, combo: Math.min(index + 1, MAX_COMBO) }))),
    ),
    map((hit) => ({ ...hit, worth: POINTS[hit.size - 1] * hit.combo })),
    tap(({ at, worth, combo }) => {
      world.resources.set(Score, { combo });
      caption(world, at, worth);
    }),
    scan((points, { worth }) => points + worth, 0),
    startWith(0),
    tap((points) =>
      world.resources.set(Score, ({ best }) => ({ points, best: Math.max(best, points) })),
    ),
  );
}

/** Shows what a hit was worth. It takes in the captions that it would cover. */
function caption(world: World, { x, y }: Body, worth: number): void {
  let points = worth;
  world.query(Caption, Body).each((entity, other, at) => {
    if (Math.hypot(at.x - x, at.y - y) > 70) return;
    points += other.points;
    entity.destroy();
  });
  world.spawn(Caption({ points }), Body({ x, y, vy: -60, radius: 60 }), new Lifetime(0.9));
}
