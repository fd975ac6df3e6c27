import type { Entity } from '../../core/entity/entity';
import { expectFunction } from '../../support/errors/fail';
import { isEmptySignal, unwrapGetter, warnOfGetter } from '../../support/errors/getters';
import { warnIfPromise } from '../../support/errors/promises';

export type ViewCallback = (entity: Entity, ...values: unknown[]) => unknown;

/** Checks an optional callback, and wraps it so that a signal or a promise gets a warning. */
export function toViewCallback(
  option: unknown,
  operation: string,
  name: string,
): ViewCallback | undefined {
  if (option === undefined) return undefined;
  expectFunction(operation, option);
  if (isEmptySignal(option)) {
    warnOfGetter(name);
    return undefined;
  }
  const callback = unwrapGetter(option as ViewCallback, name);
  return (entity, ...values) => warnIfPromise(callback(entity, ...values), name);
}
