import { sameItems } from '../../support/values/same-items';

/** Up to this many items, shifting the list for each is quicker than building a new one. */
const FEW = 8;

/** A list that is kept in order by placing only the items that come, go or move. */
export class SortedList<T> {
  /** The working list, which changes in place. */
  items: T[] = [];
  readonly #compare: (a: T, b: T) => number;
  #snapshot: readonly T[] = [];
  #isTouched = false;
  /** Where an item was last put: the likeliest place to differ from the snapshot. */
  #hint = 0;

  /** `compare` must give 0 for no two items. It is never asked about one that is gone. */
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
    if (!this.#isTouched) return;
    const { items } = this;
    if (items[this.#hint] !== this.#snapshot[this.#hint] || !sameItems(this.#snapshot, items))
      this.#snapshot = items.slice();
    this.#isTouched = false;
  }

  /** Takes `gone` out and puts `fresh` in. An item that may have moved is in both. */
  apply(gone: readonly T[], fresh: T[]): void {
    const { items } = this;
    if (gone.length + fresh.length === 0) return;
    this.#isTouched = true;
    if (gone.length + fresh.length > FEW) return this.#merge(new Set(gone), fresh);
    for (const item of gone) items.splice(items.indexOf(item), 1);
    for (const item of fresh) {
      this.#hint = this.#placeOf(item, items, 0);
      items.splice(this.#hint, 0, item);
    }
  }

  clear(): void {
    this.items = [];
    this.#snapshot = [];
  }

  #merge(gone: Set<T>, fresh: T[]): void {
    const kept = this.items.filter((item) => !gone.has(item));
    const merged: T[] = [];
    let next = 0;
    for (const item of fresh.sort(this.#compare)) {
      for (const end = this.#placeOf(item, kept, next); next < end;) merged.push(kept[next++]);
      merged.push(item);
    }
    this.items = merged.concat(kept.slice(next));
  }

  #placeOf(item: T, items: readonly T[], low: number): number {
    for (let high = items.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.#compare(items[middle], item) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
