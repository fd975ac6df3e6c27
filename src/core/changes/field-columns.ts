/** Stands for the value of a field that did not exist. */
export const ABSENT = Symbol('absent');

/** Stands in `#others` for a value that is in `#numbers`. No other number is ever put there. */
const IS_NUMBER = 0;

/**
 * Numbered cells that each hold a field's name and a value.
 * Numbers have a column of their own, because an array of mixed values would allocate for each fraction.
 */
export class FieldColumns {
  readonly #keys: string[] = [];
  readonly #numbers: number[] = [];
  readonly #others: unknown[] = [];

  get length(): number {
    return this.#keys.length;
  }

  /** Adds `count` cells. */
  extend(count: number): void {
    for (let i = 0; i < count; i++) {
      this.#keys.push('');
      this.#numbers.push(NaN);
      this.#others.push(IS_NUMBER);
    }
  }

  keyAt(cell: number): string {
    return this.#keys[cell];
  }

  valueAt(cell: number): unknown {
    const other = this.#others[cell];
    return other === IS_NUMBER ? this.#numbers[cell] : other;
  }

  /** Whether a cell holds this value, by `Object.is`. An absent field counts as `undefined`. */
  holds(cell: number, value: unknown): boolean {
    const other = this.#others[cell];
    if (typeof value === 'number')
      return other === IS_NUMBER && sameNumber(value, this.#numbers[cell]);
    return other === value || (other === ABSENT && value === undefined);
  }

  set(cell: number, key: string, value: unknown): void {
    // A cell mostly gets the key that it had, and comparing is cheaper than storing a reference.
    if (this.#keys[cell] !== key) this.#keys[cell] = key;
    if (typeof value === 'number') {
      this.#numbers[cell] = value;
      this.#others[cell] = IS_NUMBER;
    } else {
      this.#others[cell] = value;
    }
  }

  copy(start: number, from: FieldColumns, fromStart: number, count: number): void {
    const keys = this.#keys;
    for (let i = 0; i < count; i++) {
      const key = from.#keys[fromStart + i];
      if (keys[start + i] !== key) keys[start + i] = key;
      this.#numbers[start + i] = from.#numbers[fromStart + i];
      this.#others[start + i] = from.#others[fromStart + i];
    }
  }

  /** Lets go of the values in some cells. */
  release(start: number, count: number): void {
    const others = this.#others;
    for (let cell = start; cell < start + count; cell++) others[cell] = IS_NUMBER;
  }
}

/** `Object.is` for numbers, in a form that the engine compiles without a call. */
export function sameNumber(a: number, b: number): boolean {
  return a === b ? a !== 0 || 1 / a === 1 / b : a !== a && b !== b;
}
