/** Work that waits for a time. */
export interface Timer {
  readonly due: number;
  readonly run: () => void;
  /** The number of timers that were added before this one. It orders timers that are due together. */
  rank: number;
  /** Where the timer was last put in the heap. */
  position: number;
}

/** A binary heap of timers: earliest first, and in order of adding where they are due together. */
export class TimerHeap {
  readonly #timers: Timer[] = [];
  #addedCount = 0;

  get first(): Timer | undefined {
    return this.#timers[0];
  }

  add(timer: Timer): void {
    timer.rank = this.#addedCount++;
    this.#put(timer, this.#timers.length);
    this.#siftUp(timer);
  }

  /** Does nothing if the timer is not in the heap. */
  delete(timer: Timer): void {
    if (this.#timers[timer.position] !== timer) return;
    const last = this.#timers.pop()!;
    if (last === timer) return;
    this.#put(last, timer.position);
    this.#siftUp(last);
    this.#siftDown(last);
  }

  clear(): void {
    this.#timers.length = 0;
  }

  #siftUp(timer: Timer): void {
    while (timer.position > 0) {
      const parent = this.#timers[(timer.position - 1) >> 1];
      if (!firesBefore(timer, parent)) return;
      this.#swap(timer, parent);
    }
  }

  #siftDown(timer: Timer): void {
    const timers = this.#timers;
    for (let left = timer.position * 2 + 1; left < timers.length; left = timer.position * 2 + 1) {
      const isRightFirst = left + 1 < timers.length && firesBefore(timers[left + 1], timers[left]);
      const child = timers[isRightFirst ? left + 1 : left];
      if (!firesBefore(child, timer)) return;
      this.#swap(timer, child);
    }
  }

  #swap(a: Timer, b: Timer): void {
    const { position } = a;
    this.#put(a, b.position);
    this.#put(b, position);
  }

  #put(timer: Timer, position: number): void {
    this.#timers[position] = timer;
    timer.position = position;
  }
}

function firesBefore(a: Timer, b: Timer): boolean {
  return a.due === b.due ? a.rank < b.rank : a.due < b.due;
}
