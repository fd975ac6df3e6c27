import { events$, type World } from 'rx-world';
import { combineLatest, filter, map, scan, startWith } from 'rxjs';
import type { Observable, OperatorFunction } from 'rxjs';
import { ARMIES, type Army, type ArmyName } from '../armies';
import { Health } from '../components';
import { Claimed, Slain } from '../events';

export interface Score {
  readonly army: ArmyName;
  readonly standing: number;
  readonly kills: number;
  readonly gold: number;
}

/**
 * One score for each army, from streams alone: no system knows of it. Emits on subscribe, then at
 * each change, and completes when the world is disposed.
 */
export function scores$(world: World): Observable<readonly Score[]> {
  return combineLatest(ARMIES.map((army) => score$(world, army)));
}

function score$(world: World, { name, Banner }: Army): Observable<Score> {
  return combineLatest({
    standing: world.query(Banner, Health).size$,
    kills: events$(world, Slain).pipe(
      filter(({ data }) => data.by === name),
      total(() => 1),
    ),
    gold: events$(world, Claimed).pipe(
      filter(({ data }) => data.by === name),
      total(({ data }) => data.gold),
    ),
  }).pipe(map((score) => ({ army: name, ...score })));
}

/** A running total that starts at 0. */
function total<T>(worth: (event: T) => number): OperatorFunction<T, number> {
  return (events$) =>
    events$.pipe(
      scan((sum, event) => sum + worth(event), 0),
      startWith(0),
    );
}
