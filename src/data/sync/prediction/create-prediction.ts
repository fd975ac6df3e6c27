import type { World } from '../../../index';
import {
  checkOptions,
  deepCopy,
  describe,
  fail,
  reject,
  ReplayedChanges,
  report,
  warn,
} from '../../../internal';

const OPERATION = 'create a prediction';
const DEFAULT_MAX_PENDING = 256;

/** How a {@link Prediction} runs inputs, and learns which of them the server has run. */
export interface PredictionOptions<Input> {
  /**
   * Writes the result of one input, as the server will. It runs at once, and again after each remote
   * write until the input is acknowledged. Skip effects outside the world if `isReplay` is true.
   */
  readonly step: (input: Input, context: { readonly isReplay: boolean }) => void;
  /** Reads the number of the last input that the server has run from the world, if it holds one. */
  readonly acknowledged: () => number | undefined;
  /** The most inputs that wait. A further one gets its number, but is not predicted. The default is 256. */
  readonly maxPending?: number;
}

/** Shows the results of a client's inputs before the server has run them. */
export interface Prediction<Input> {
  /** The number of predicted inputs that are not acknowledged. */
  readonly pendingCount: number;
  /**
   * Runs `step` as a pending change, and returns the number to send with the input. If `step` throws,
   * nothing is left and no number is used.
   */
  predict(input: Input): number;
  /** Takes back every pending input, in one step. The numbering goes on. */
  reset(): void;
  /** Takes back every pending input, and stops. */
  dispose(): void;
  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void;
}

/**
 * Predicts inputs on top of the server's state. After each remote write, the inputs that are not
 * acknowledged run again on the new state, and subscribers hear only the net difference.
 */
export function createPrediction<Input>(
  world: World,
  options: PredictionOptions<Input>,
): Prediction<Input> {
  checkOptions(OPERATION, options, ['step', 'acknowledged', 'maxPending']);
  const { step, acknowledged, maxPending = DEFAULT_MAX_PENDING } = options;
  if (typeof step !== 'function') reject(OPERATION, step, 'a function as step');
  if (typeof acknowledged !== 'function')
    reject(OPERATION, acknowledged, 'a function as acknowledged');
  if (!Number.isInteger(maxPending) || maxPending < 1)
    reject(OPERATION, maxPending, 'a whole number from 1 as maxPending');

  const changes = new ReplayedChanges(world, OPERATION, readAcknowledged);
  let lastSequence = 0;
  let isDisposed = false;

  /** The server would ignore a number that it has acknowledged, so the numbering goes on above that. */
  function readAcknowledged(): number {
    const sequence = readSequence(acknowledged);
    lastSequence = Math.max(lastSequence, sequence);
    return sequence;
  }

  function predict(input: Input): number {
    if (changes.size === 0) readAcknowledged();
    const sequence = lastSequence + 1;
    if (changes.size < maxPending) {
      // The caller may fill the same object with its next input.
      const copy = deepCopy(input);
      changes.add(sequence, (context) => step(copy, context));
    }
    lastSequence = sequence;
    return sequence;
  }

  function dispose(): void {
    if (isDisposed) return;
    changes.dispose();
    isDisposed = true;
  }

  const prediction: Prediction<Input> = {
    get pendingCount() {
      return changes.size;
    },
    predict(input) {
      if (isDisposed)
        fail('DISPOSED', 'predict an input', 'the prediction is disposed', 'Create a new one');
      return world.batch(() => predict(input));
    },
    reset: () => changes.clear(),
    dispose,
    [Symbol.dispose]: dispose,
  };
  // Vue's `reactive` wraps no object that has a tag of its own.
  return Object.defineProperty(prediction, Symbol.toStringTag, { value: 'Prediction' });
}

/** Calls the user's `acknowledged`. No answer, a wrong one and an error all acknowledge nothing. */
function readSequence(acknowledged: () => number | undefined): number {
  try {
    const sequence = acknowledged() ?? 0;
    if (Number.isSafeInteger(sequence)) return sequence;
    warn(
      'SUSPECT_ARGUMENT',
      `The acknowledged function of a prediction returned ${describe(sequence)}. Return a number that predict gave, or undefined.`,
      'acknowledged',
    );
  } catch (error) {
    report(error);
  }
  return 0;
}
