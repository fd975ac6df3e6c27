import { Subject } from 'rxjs';
import type { Body, Power } from './components';

/** What collisions report. Each stream emits as it happens, with no replay, and never completes. */
export class GameEvents {
  readonly rockSmashed$ = new Subject<{ readonly at: Body; readonly size: number }>();
  readonly shipLost$ = new Subject<{ readonly at: Body }>();
  readonly powerCollected$ = new Subject<{ readonly at: Body; readonly power: Power }>();
}
