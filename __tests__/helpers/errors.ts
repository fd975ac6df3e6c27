import { RxWorldError } from 'rx-world';
import { config } from 'rxjs';

/** Runs `action`, and resolves to the errors that RxJS reported as unhandled because of it. */
export async function unhandledErrors(action: () => unknown): Promise<unknown[]> {
  const errors: unknown[] = [];
  const previous = config.onUnhandledError;
  config.onUnhandledError = (error) => errors.push(error);
  try {
    action();
  } finally {
    // RxJS reports on a timer, and timers of one length fire in order.
    await new Promise((resolve) => setTimeout(resolve));
    config.onUnhandledError = previous;
  }
  return errors;
}

/** Returns the RxWorldError that `action` throws, and fails on any other outcome. */
export function refusal(action: () => unknown): RxWorldError {
  try {
    action();
  } catch (error) {
    if (error instanceof RxWorldError) return error;
    throw error;
  }
  throw new Error('Expected an RxWorldError, but nothing was thrown.');
}

/** A callback that throws `error`. */
export function throwing(error: unknown): () => never {
  return () => {
    throw error;
  };
}
