import { filter, ReplaySubject, startWith, type Observable } from 'rxjs';
import type { ServerEvents } from './api';

const CAPACITY = 1000;

export interface LoggedEvent {
  revision: number;
  name: keyof ServerEvents;
  data: ServerEvents[keyof ServerEvents];
}

/** Numbers the committed writes, and keeps the latest for clients that reconnect. */
export class EventLog {
  readonly #events$ = new ReplaySubject<LoggedEvent>(CAPACITY);
  // Counting from the clock puts the revisions of an earlier run of the server out of range.
  readonly #firstRevision = Date.now();
  #revision = this.#firstRevision;

  get revision(): number {
    return this.#revision;
  }

  append<Name extends keyof ServerEvents>(name: Name, data: ServerEvents[Name]): void {
    this.#revision += 1;
    this.#events$.next({ revision: this.#revision, name, data });
  }

  /**
   * The events after a revision, and then each new event. Starts with `reset` instead of the
   * missed events if the log does not hold them all. Never completes.
   */
  since$(since: number): Observable<LoggedEvent> {
    const revision = this.#revision;
    const oldest = Math.max(this.#firstRevision, revision - CAPACITY);
    if (since >= oldest && since <= revision) {
      return this.#events$.pipe(filter((event) => event.revision > since));
    }
    const reset: LoggedEvent = { revision, name: 'reset', data: { revision } };
    return this.since$(revision).pipe(startWith(reset));
  }
}
