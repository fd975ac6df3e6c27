import { ReplaySubject } from 'rxjs';
import type { AutosaveStatus } from './types';

/** Tells every subscriber the same statuses in the same order, even if one of them causes the next. */
export class StatusFeed {
  readonly #statuses$ = new ReplaySubject<AutosaveStatus>(1);
  /** The last status on subscribe, also after the end; then each new one, until it is over. */
  readonly status$ = this.#statuses$.asObservable();
  readonly #read: () => AutosaveStatus;
  readonly #isOver: () => boolean;
  #last: AutosaveStatus | undefined;
  #isTelling = false;

  constructor(read: () => AutosaveStatus, isOver: () => boolean) {
    this.#read = read;
    this.#isOver = isOver;
  }

  refresh(): void {
    if (this.#isTelling) return;
    this.#isTelling = true;
    // A failure that a subscriber answers with another of its kind is told once, which ends the loop.
    let isNew = this.#read() !== this.#last;
    while (isNew) {
      const status = (this.#last = this.#read());
      this.#statuses$.next(status);
      isNew = this.#read().state !== status.state;
    }
    this.#last = this.#read();
    this.#isTelling = false;
    if (this.#isOver()) this.#statuses$.complete();
  }
}
