import type { Entity } from '../index';

/** Two things that are close, from one start to the end that follows. */
interface Pair<First> {
  readonly a: First;
  readonly b: Entity;
  /** The last comparison that found the pair. */
  foundIn: number;
}

export interface PairChange<First> {
  readonly type: 'start' | 'end';
  readonly pair: Pair<First>;
}

/** Remembers which pairs were found last time, and tells which started and ended since. */
export class PairTracker<First> {
  /** In order of starting. */
  readonly #pairs = new Set<Pair<First>>();
  readonly #byFirst = new Map<unknown, Map<unknown, Pair<First>>>();
  readonly #isUnordered: boolean;
  #comparison = 0;

  /** With `isUnordered`, a and b are the same pair as b and a. */
  constructor({ isUnordered }: { isUnordered: boolean }) {
    this.#isUnordered = isUnordered;
  }

  /** The ends in order of starting, and then the starts in order of finding. */
  compare(findPairs: (visit: (a: First, b: Entity) => void) => void): PairChange<First>[] {
    this.#comparison++;
    const foundIn = this.#comparison;
    const started: Pair<First>[] = [];
    findPairs((a, b) => {
      const pair = this.#find(a, b) ?? (this.#isUnordered ? this.#find(b, a) : undefined);
      if (pair) pair.foundIn = foundIn;
      else started.push({ a, b, foundIn });
    });

    const changes: PairChange<First>[] = [];
    for (const pair of this.#pairs) {
      if (pair.foundIn === foundIn) continue;
      this.#forget(pair);
      changes.push({ type: 'end', pair });
    }
    for (const pair of started) {
      this.#remember(pair);
      changes.push({ type: 'start', pair });
    }
    return changes;
  }

  #forget(pair: Pair<First>): void {
    this.#pairs.delete(pair);
    const bySecond = this.#byFirst.get(pair.a)!;
    bySecond.delete(pair.b);
    if (bySecond.size === 0) this.#byFirst.delete(pair.a);
  }

  #find(a: unknown, b: unknown): Pair<First> | undefined {
    return this.#byFirst.get(a)?.get(b);
  }

  #remember(pair: Pair<First>): void {
    this.#pairs.add(pair);
    if (!this.#byFirst.has(pair.a)) this.#byFirst.set(pair.a, new Map());
    this.#byFirst.get(pair.a)!.set(pair.b, pair);
  }
}
