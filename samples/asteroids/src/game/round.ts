import { worldScheduler, type World } from 'rx-world';
import { defer, delay, filter, map, merge, takeUntil, tap, type Observable } from 'rxjs';
import { Rock, Session } from './components';
import type { GameEvents } from './events';
import { powers$ } from './powers';
import { spawnWave } from './rocks';
import { scoring$ } from './scoring';
import { spawnShip } from './ship';

const LIVES = 3;
const BREATHER_MS = 1500;

/**
 * One game, from the first wave to the last life. Subscribing starts it; unsubscribing ends every
 * timer it set. Emits as things happen, and completes when the game is over.
 */
export function round$(world: World, events: GameEvents): Observable<unknown> {
  const { resources } = world;
  const session = resources.require(Session);
  const breather = <T>() => delay<T>(BREATHER_MS, worldScheduler(world));

  const waves$ = world.query(Rock).size$.pipe(
    filter((rocks) => rocks === 0),
    map((_none, index) => index + 1),
    tap((wave) => resources.set(Session, { wave, banner: `Wave ${wave}` })),
    breather(),
    tap((wave) => {
      resources.set(Session, { banner: '' });
      spawnWave(world, Math.min(3 + wave, 11));
    }),
  );

  const lastLife$ = events.shipLost$.pipe(
    tap(() => resources.set(Session, { lives: session.lives - 1 })),
    breather(),
    tap(() => session.lives > 0 && spawnShip(world)),
    filter(() => session.lives === 0),
    tap(() => resources.set(Session, { screen: 'over', banner: '' })),
  );

  const launch$ = defer(() => {
    spawnShip(world);
    return [];
  });

  return defer(() => {
    world.removeAllEntities();
    resources.set(Session, { screen: 'playing', lives: LIVES });
    // The launch comes last, so that the first ship gets its shield like any other.
    return merge(scoring$(world, events), powers$(world, events), waves$, launch$);
  }).pipe(takeUntil(lastLife$));
}
