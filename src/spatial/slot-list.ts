/** Up to this length, counting the smaller slots beats the built-in sort. */
const SHORT_LENGTH = 24;

/** A reusable list of slots. A slot is the number of a sphere. */
export class SlotList {
  slots = new Int32Array(0);
  length = 0;
  #spare = new Int32Array(0);

  /** Empties the list, and makes room for `capacity` slots. */
  reset(capacity: number): void {
    this.length = 0;
    if (this.slots.length >= capacity) return;
    this.slots = new Int32Array(capacity * 2);
    this.#spare = new Int32Array(capacity * 2);
  }

  /** Takes out a slot, if it is there. */
  remove(slot: number): void {
    const { slots, length } = this;
    let kept = 0;
    for (let i = 0; i < length; i++) if (slots[i] !== slot) slots[kept++] = slots[i];
    this.length = kept;
  }

  /** Sorts the slots, which all differ. */
  sort(): void {
    const { slots, length } = this;
    if (length > SHORT_LENGTH) {
      slots.subarray(0, length).sort();
      return;
    }
    const sorted = this.#spare;
    for (let i = 0; i < length; i++) {
      const slot = slots[i];
      let smallerCount = 0;
      // The shift gives -1 for a smaller slot. A branch would be slower, as it cannot be predicted.
      for (let j = 0; j < length; j++)
        smallerCount = (smallerCount - ((slots[j] - slot) >> 31)) | 0;
      sorted[smallerCount] = slot;
    }
    this.#spare = slots;
    this.slots = sorted;
  }
}
