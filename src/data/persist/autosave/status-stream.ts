import { ReplaySubject } from 'rxjs';
import type { AutosaveStatus } from './types';

interface StatusSource {
  readonly read: () => AutosaveStatus;
  /** Whether the status can change no more. */
  readonly isFinished: () => boolean;
}

/** Gives every subscriber the same statuses in the same order, even if a subscriber causes the next status. */
export class StatusStream {
  readonly #statuses$ = new ReplaySubject<AutosaveStatus>(1);
  /** The last status on subscribe, also after the end; then each new status. Completes once `isFinished`. */
  readonly status$ = this.#statuses$.asObservable();
  readonly #read: () => AutosaveStatus;
  readonly #isFinished: () => boolean;
  #last: AutosaveStatus | undefined;
  #isEmitting = false;

  constructor({ read, isFinished }: StatusSource) {
    this.#read = read;
    this.#isFinished = isFinished;
  }

  /** Emits the status if it has changed. */
  refresh(): void {
    if (this.#isEmitting) return;
    this.#isEmitting = true;
    // Inside the loop only `state` is compared. Otherwise a subscriber that retries after each
    // failure, and fails again, would keep the loop running.
    let isNew = this.#read() !== this.#last;
    while (isNew) {
      const status = this.#read();
      this.#last = status;
      this.#statuses$.next(status);
      isNew = this.#read().state !== status.state;
    }
    this.#last = this.#read();
    this.#isEmitting = false;
    if (this.#isFinished()) this.#statuses$.complete();
  }
}
