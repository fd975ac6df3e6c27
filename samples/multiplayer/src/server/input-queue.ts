import type { NumberedInput } from '../common/protocol';

const MAX_INPUTS = 256;
const MAX_SECONDS = 1;

/**
 * A player's inputs, released no faster than the server's time passes. Sending more gains no speed,
 * and inputs that arrive in bursts are run evenly.
 */
export class InputQueue {
  readonly #waiting: NumberedInput[] = [];
  #lastSequence = 0;
  /** The time for which the player may still move. It is negative after an input that outlasts a tick. */
  #allowance = 0;

  /** Ignores a repeat. A full queue loses its oldest inputs, so that the newest is always acknowledged. */
  add(input: NumberedInput): void {
    if (input.sequence <= this.#lastSequence) return;
    this.#lastSequence = input.sequence;
    this.#waiting.push(input);
    while (this.#isOverfull()) this.#waiting.shift();
  }

  /** Removes and returns the inputs that are due in a tick of this length. */
  take(seconds: number): NumberedInput[] {
    const due: NumberedInput[] = [];
    // Time spent standing still is not saved up for a sprint.
    this.#allowance = Math.min(0, this.#allowance) + seconds;
    while (this.#allowance > 0 && this.#waiting.length > 0) {
      const input = this.#waiting.shift()!;
      this.#allowance -= input.seconds;
      due.push(input);
    }
    return due;
  }

  #isOverfull(): boolean {
    const seconds = this.#waiting.reduce((sum, input) => sum + input.seconds, 0);
    return this.#waiting.length > MAX_INPUTS || seconds > MAX_SECONDS;
  }
}
