/** Up to this index an array is always small enough. */
const SMALL_INDEX = 255;
/** An array is used once it would have no more than this many cells for each entry. */
const MAX_CELLS_PER_ENTRY = 16;

const NO_ROWS = new Int32Array(0);

/**
 * Finds a row by an entity's index. An array is the fastest way, but its size follows the world's.
 * So indexes past the array's end go into a map, until there are enough of them to grow the array.
 */
export class RowMap {
  #dense = NO_ROWS;
  #sparse: Map<number, number> | undefined;

  /** The row that was last set for an index; any number from 0 if there is none. */
  get(index: number): number {
    return index < this.#dense.length ? this.#dense[index] : (this.#sparse?.get(index) ?? 0);
  }

  /** `entryCount` is about how many indexes have a row. */
  set(index: number, row: number, entryCount: number): void {
    if (index < this.#dense.length) this.#dense[index] = row;
    else this.#setPastEnd(index, row, entryCount);
  }

  delete(index: number): void {
    if (index >= this.#dense.length) this.#sparse?.delete(index);
  }

  clear(): void {
    this.#sparse = undefined;
  }

  #setPastEnd(index: number, row: number, entryCount: number): void {
    if (index > SMALL_INDEX && index > entryCount * MAX_CELLS_PER_ENTRY) {
      this.#sparse ??= new Map();
      this.#sparse.set(index, row);
      return;
    }
    const dense = new Int32Array(index + (index >> 2) + 16);
    dense.set(this.#dense);
    dense[index] = row;
    for (const [other, otherRow] of this.#sparse ?? []) {
      if (other >= dense.length) continue;
      if (other !== index) dense[other] = otherRow;
      this.#sparse!.delete(other);
    }
    this.#dense = dense;
  }
}
