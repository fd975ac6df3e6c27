/** Gives a whole number from 0 up to, but not including, `sides`. */
export type Dice = (sides: number) => number;

/** Dice that always roll the same numbers for one seed: a linear congruential generator. */
export function createDice(seed: number): Dice {
  let state = seed;
  return (sides) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * sides);
  };
}
