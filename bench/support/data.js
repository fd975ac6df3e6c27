export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** A new class with one number in it. */
export const valueClass = () =>
  class {
    constructor(value) {
      this.value = value;
    }
  };
