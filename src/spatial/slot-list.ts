/** Up to this length, sorting by insertion beats the built-in sort. */
const SHORT_LENGTH = 48;

/** A reusable list of slots. A slot is the number of a sphere. */
export class SlotList {
  slots = new Int32Array(0);
  length = 0;

  /** Empties the list, and makes room for `capacity` slots. */
  reset(capacity: number): void {
    if (this.slots.length < capacity) this.slots = new Int32Array(capacity * 2);
    this.length = 0;
  }

  sort(): void {
    const { slots, length } = this;
    if (length > SHORT_LENGTH) {
      slots.subarray(0, length).sort();
      return;
    }
    for (let i = 1; i < length; i++) {
      const slot = slots[i];
      let place = i;
      for (; place > 0 && slots[place - 1] > slot; place--) slots[place] = slots[place - 1];
      slots[place] = slot;
    }
  }
}
