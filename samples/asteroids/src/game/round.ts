import { events$, worldScheduler, type World } from 'rx-world';
import { delay, filter, map, merge, takeUntil, tap } from 'rxjs';
import { Rock, Session } from './components';
import { ShipLost } from './events';
import { scatterRocks, spawnWave } from './rocks';
import { spawnShip } from './ship';
import { Screen } from './states';

const LIVES = 3;
const BREATHER_MS = 1500;

/** Plays a round while the world is in `Screen.playing`, and lets rocks drift behind the other screens. */
export function playRounds(world: World): void {
  world.componentAdded$(Screen.title).subscribe(() => scatterRocks(world));
  world.componentAdded$(Screen.over).subscribe(() => scatterRocks(world));
  world.componentAdded$(Screen.playing).subscribe(() => startRound(world));
}

/** Runs the waves and counts the lives. Leaving the state ends both streams, with their timers. */
function startRound(world: World): void {
  const { resources } = world;
  const breather = <T>() => delay<T>(BREATHER_MS, worldScheduler(world));
  resources.set(Session, { lives: LIVES });
  spawnShip(world);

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

  const lives$ = events$(world, ShipLost).pipe(
    map((_event, index) => LIVES - 1 - index),
    tap((lives) => resources.set(Session, { lives })),
    breather(),
    tap((lives) => {
      if (lives > 0) spawnShip(world);
      else resources.set(Session, { banner: '' }).add(Screen.over);
    }),
  );

  merge(waves$, lives$)
    .pipe(takeUntil(world.componentRemoved$(Screen.playing)))
    .subscribe();
}
