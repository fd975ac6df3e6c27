import { sameItems } from '../../support/values/same-items';

/** Up to this many items, shifting the list for each is quicker than building a new one. */
const MAX_SPLICES = 8;

/** A list that is kept in order by placing only the items that come, go or move. */
export class SortedList<T> {
  /** The working list, which changes in place. */
  items: T[] = [];
  readonly #compare: (a: T, b: T) => number;
  #snapshot: readonly T[] = [];
  #mayDifferFromSnapshot = false;
  /** Where an item was last put: the likeliest place to differ from the snapshot. */
  #lastInsertIndex = 0;

  /** `compare` must give 0 for no two items. It is never called with a removed item. */
  constructor(compare: (a: T, b: T) => number) {
    this.#compare = compare;
  }

  /** The items as an array that never changes, and is the same array until they differ. */
  get snapshot(): readonly T[] {
    this.refreshSnapshot();
    return this.#snapshot;
  }

  /** Replaces the snapshot if the items differ from it. */
  refreshSnapshot(): void {
    if (!this.#mayDifferFromSnapshot) return;
    const { items } = this;
    if (
      items[this.#lastInsertIndex] !== this.#snapshot[this.#lastInsertIndex] ||
      !sameItems(this.#snapshot, items)
    )
      this.#snapshot = items.slice();
    this.#mayDifferFromSnapshot = false;
  }

  /** Takes `removed` out and puts `inserted` in. An item that may have moved is in both. */
  apply(removed: readonly T[], inserted: T[]): void {
    const { items } = this;
    if (removed.length + inserted.length === 0) return;
    this.#mayDifferFromSnapshot = true;
    if (removed.length + inserted.length > MAX_SPLICES)
      return this.#merge(new Set(removed), inserted);
    for (const item of removed) items.splice(items.indexOf(item), 1);
    for (const item of inserted) {
      this.#lastInsertIndex = this.#insertionIndex(item, items, 0);
      items.splice(this.#lastInsertIndex, 0, item);
    }
  }

  clear(): void {
    this.items = [];
    this.#snapshot = [];
  }

  #merge(removed: Set<T>, inserted: T[]): void {
    const kept = this.items.filter((item) => !removed.has(item));
    const merged: T[] = [];
    let next = 0;
    for (const item of inserted.sort(this.#compare)) {
      const end = this.#insertionIndex(item, kept, next);
      for (; next < end; next++) merged.push(kept[next]);
      merged.push(item);
    }
    this.items = merged.concat(kept.slice(next));
  }

  #insertionIndex(item: T, items: readonly T[], low: number): number {
    for (let high = items.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.#compare(items[middle], item) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
