import { SortedTree, type TreeItem } from './sorted-tree';

/** How often one number occurs. */
interface Tally extends TreeItem {
  readonly value: number;
  count: number;
}

/** The least and the greatest of numbers that come and go. Only distinct numbers are sorted. */
export class Extremes {
  readonly #tallies = new Map<number, Tally>();
  readonly #sorted = new SortedTree<Tally>((a, b) => (a.value < b.value ? -1 : 1));
  /** The tallies that have risen from 0 or fallen to 0 since the last sort. */
  readonly #unsorted = new Set<Tally>();

  get min(): number | undefined {
    this.#sort();
    return this.#sorted.first?.value;
  }

  get max(): number | undefined {
    this.#sort();
    return this.#sorted.last?.value;
  }

  /** Adds a number other than `NaN` with `sign` 1, and takes it out again with `sign` -1. */
  count(value: number, sign: 1 | -1): void {
    let tally = this.#tallies.get(value);
    if (!tally) {
      tally = { value, count: 0, leaf: undefined };
      this.#tallies.set(value, tally);
    }
    if (tally.count === 0 || tally.count + sign === 0) this.#unsorted.add(tally);
    tally.count += sign;
  }

  #sort(): void {
    if (this.#unsorted.size === 0) return;
    const removed: Tally[] = [];
    const inserted: Tally[] = [];
    for (const tally of this.#unsorted) {
      if (tally.count === 0) this.#tallies.delete(tally.value);
      if (tally.count === 0 && tally.leaf) removed.push(tally);
      if (tally.count > 0 && !tally.leaf) inserted.push(tally);
    }
    this.#unsorted.clear();
    this.#sorted.apply(removed, inserted);
  }
}
