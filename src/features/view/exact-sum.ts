/** Numbers this large could overflow in a sum, so they are added up apart, scaled down. */
const HUGE = 2 ** 900;
const SCALE = 2 ** 128;
/** Beside a sum that is too large to be scaled up, a part this small can only decide a tie. */
const TINY = 2 ** -800;

/**
 * A sum that numbers can join and leave in any order without rounding errors building up. Its total
 * depends only on the numbers that are in it.
 */
export class ExactSum {
  /** Floats that share no binary digit, smallest first. Their true sum is the exact total. */
  readonly #parts: number[] = [];
  readonly #hugeParts: number[] = [];
  #nanCount = 0;
  #infinityCount = 0;
  #negativeInfinityCount = 0;

  get hasNaN(): boolean {
    return this.#nanCount > 0;
  }

  get total(): number {
    if (this.hasNaN) return NaN;
    if (this.#infinityCount > 0) return this.#negativeInfinityCount > 0 ? NaN : Infinity;
    if (this.#negativeInfinityCount > 0) return -Infinity;
    return this.#hugeParts.length > 0
      ? roundBoth(this.#hugeParts, this.#parts)
      : round(this.#parts);
  }

  /** Adds a number with `sign` 1, and takes it out again with `sign` -1. */
  count(value: number, sign: 1 | -1): void {
    if (Number.isNaN(value)) this.#nanCount += sign;
    else if (value === Infinity) this.#infinityCount += sign;
    else if (value === -Infinity) this.#negativeInfinityCount += sign;
    else if (Math.abs(value) >= HUGE) addExactly(this.#hugeParts, (sign * value) / SCALE);
    else addExactly(this.#parts, sign * value);
  }
}

/** Shewchuk's method: each addition's rounding error is itself a float, and is kept as a part. */
function addExactly(parts: number[], value: number): void {
  let carried = value;
  let count = 0;
  for (let i = 0; i < parts.length; i++) {
    const sum = carried + parts[i];
    const fromPart = sum - carried;
    const error = carried - (sum - fromPart) + (parts[i] - fromPart);
    if (error !== 0) parts[count++] = error;
    carried = sum;
  }
  if (carried !== 0) parts[count++] = carried;
  parts.length = count;
}

/** Joins the two sums at a scale where neither overflows, so that the total is rounded only once. */
function roundBoth(hugeParts: readonly number[], parts: readonly number[]): number {
  if (Math.abs(hugeParts[hugeParts.length - 1]) * SCALE < 2 ** 1000) {
    const joined = [...parts];
    for (const part of hugeParts) addExactly(joined, part * SCALE);
    return round(joined);
  }
  const joined = [...hugeParts];
  for (let i = parts.length - 1; i >= 0; i--) {
    const isTiny = Math.abs(parts[i]) < TINY;
    addExactly(joined, isTiny ? Math.sign(parts[i]) * Number.MIN_VALUE : parts[i] / SCALE);
    if (isTiny) break;
  }
  return round(joined) * SCALE;
}

/** The float nearest to the true sum of the parts. */
function round(parts: readonly number[]): number {
  let total = 0;
  for (let i = parts.length - 1; i >= 0; i--) {
    const sum = total + parts[i];
    const error = parts[i] - (sum - total);
    total = sum;
    if (error === 0) continue;
    // If that was a tie between two floats, the smaller parts decide it.
    const other = total + 2 * error;
    const isTie = other - total === 2 * error;
    return isTie && i > 0 && Math.sign(parts[i - 1]) === Math.sign(error) ? other : total;
  }
  return total;
}
