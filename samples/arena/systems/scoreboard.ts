import { System, type World } from 'rx-world';
import { combineLatest, filter, map, ReplaySubject, scan, startWith } from 'rxjs';
import type { Observable, OperatorFunction } from 'rxjs';
import { ARMIES, type Army, type ArmyName } from '../armies';
import { Claimed, Coins, Health, Slain } from '../components';

export interface Score {
  readonly army: ArmyName;
  readonly standing: number;
  readonly kills: number;
  readonly gold: number;
}

/** Keeps the score from streams alone: no other system knows that it exists. */
export class Scoreboard extends System {
  readonly #latest$ = new ReplaySubject<readonly Score[]>(1);

  /** One score for each army: the latest on subscribe, then each change. Completes on removal. */
  readonly scores$ = this.#latest$.asObservable();

  override addedToWorld(world: World): void {
    super.addedToWorld(world);
    const scores$ = combineLatest(ARMIES.map((army) => score$(world, army)));
    this.bag.completable$(scores$).subscribe(this.#latest$);
  }
}

function score$(world: World, { name, Banner }: Army): Observable<Score> {
  return combineLatest({
    standing: world.query(Banner, Health).size$,
    kills: world.componentAdded$(Slain).pipe(
      filter(({ component }) => component.by === name),
      total(() => 1),
    ),
    gold: world.componentAdded$(Claimed).pipe(
      filter(({ component }) => component.by === name),
      total(({ entity }) => entity.require(Coins).gold),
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
