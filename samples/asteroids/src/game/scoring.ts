import { events$, Lifetime, worldScheduler, type World } from 'rx-world';
import { createSpatialIndex } from 'rx-world/spatial';
import { debounceTime, merge } from 'rxjs';
import { Body, Caption, Score } from './components';
import { RockSmashed, ShipLost } from './events';
import { Screen } from './states';

const POINTS = [100, 50, 20];
const COMBO_MS = 1500;
const MAX_COMBO = 8;

/** Each hit in a chain is worth one multiple more, and a lull or a lost ship starts a new chain. */
export function keepScore(world: World): void {
  const { resources } = world;
  const score = resources.require(Score);
  const captions = createSpatialIndex(world.query(Caption, Body), {
    position: (_entity, _caption, body) => body,
  });

  /** Shows what a hit was worth. The caption takes in those that it would cover. */
  function showCaption({ x, y }: Body, worth: number): void {
    let points = worth;
    for (const covered of captions.within({ x, y }, 70)) {
      points += covered.require(Caption).points;
      covered.destroy();
    }
    world.spawn(Caption({ points }), Body({ x, y, vy: -60, radius: 60 }), new Lifetime(0.9));
  }

  events$(world, RockSmashed).subscribe(({ data: { at, size } }) => {
    const combo = Math.min(score.combo + 1, MAX_COMBO);
    const worth = POINTS[size - 1] * combo;
    const points = score.points + worth;
    resources.set(Score, { combo, points, best: Math.max(score.best, points) });
    showCaption(at, worth);
  });

  const lull$ = events$(world, RockSmashed).pipe(debounceTime(COMBO_MS, worldScheduler(world)));
  merge(lull$, events$(world, ShipLost)).subscribe(() => resources.set(Score, { combo: 0 }));
  world.componentAdded$(Screen.playing).subscribe(() => resources.set(Score, { points: 0 }));
}
