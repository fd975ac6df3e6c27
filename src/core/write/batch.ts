import { expectFunction, fail } from '../../support/errors/fail';
import { catchRejection, isPromise } from '../../support/errors/promises';
import type { Store } from '../storage/store';

/** Runs `work` with the queue held. It must be synchronous, or the batch would end at its first `await`. */
export function batch<T>(store: Store, work: () => T, name?: string, operation = 'run a batch'): T {
  expectFunction(operation, work);
  store.expectOpen(operation);
  if (work.constructor.name === 'AsyncFunction') failAsync(operation);
  const { changes } = store;
  const outer = changes.action;
  changes.action ??= name;
  let result: T;
  try {
    result = store.queue.hold(work);
  } finally {
    changes.action = outer;
  }
  // An async function that was compiled to a plain one shows itself only by its result.
  if (isPromise(result)) {
    catchRejection(result);
    failAsync(operation);
  }
  return result;
}

function failAsync(operation: string): never {
  fail('ASYNC_BATCH', operation, 'its function is async', 'Await first, then write in a batch');
}
