export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** A new class with one number in it. */
export const valueClass = () =>
  class {
    constructor(value) {
      this.value = value;
    }
  };

/** A seeded source of whole numbers below a limit, so that every run does the same work. */
export function randomIntegers(seed = 1) {
  return (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    return Math.floor(((seed >>> 0) / 2 ** 32) * limit);
  };
}
