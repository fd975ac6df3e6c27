import { attempt, type Slot } from './slot';
import type { AutosaveStatus } from './types';

interface Job {
  readonly text: string;
  readonly waiters: ((isStored: boolean) => void)[];
}

/** Writes texts one at a time, in order. Of those that wait, only the newest is written. */
export class Writer {
  /** A text that there is no need to write, because the storage holds as much. */
  stored: string | undefined;
  /** Why the storage is behind, if it is. */
  failure: AutosaveStatus | undefined;
  isBusy = false;
  readonly #slot: Slot;
  readonly #changed: () => void;
  #next: Job | undefined;
  /** The newest text could not be made, which the success of an older one does not mend. */
  #isUnsavable = false;

  constructor(slot: Slot, changed: () => void) {
    this.#slot = slot;
    this.#changed = changed;
  }

  /** Takes a text at once, and resolves to whether it, or a newer one, was stored. */
  write(take: () => string): Promise<boolean> {
    return new Promise((resolve) => {
      try {
        this.#next = { text: take(), waiters: this.#next?.waiters ?? [] };
        this.#next.waiters.push(resolve);
        this.#isUnsavable = false;
      } catch (error) {
        this.failure = { state: 'failed', error };
        this.#isUnsavable = true;
        resolve(false);
      }
      if (!this.isBusy) this.#start();
      this.#changed();
    });
  }

  #start(): void {
    const job = this.#next;
    if (!job) return;
    this.#next = undefined;
    if (job.text === this.stored) return this.#finish(job);
    this.isBusy = true;
    attempt(
      () => this.#slot.write(job.text),
      () => this.#finish(job),
      (error) => this.#finish(job, { state: isQuotaError(error) ? 'full' : 'failed', error }),
    );
  }

  #finish({ text, waiters }: Job, failure?: AutosaveStatus): void {
    this.isBusy = false;
    this.stored = failure ? undefined : text;
    if (!this.#isUnsavable) this.failure = failure;
    for (const resolve of waiters) resolve(!failure);
    this.#start();
    this.#changed();
  }
}

/** What browsers throw when a quota is used up, and Node when a disk is. */
function isQuotaError(error: unknown): boolean {
  const { name, code } = (error ?? {}) as { name?: unknown; code?: unknown };
  return name === 'QuotaExceededError' || code === 'ENOSPC' || code === 'EDQUOT';
}
