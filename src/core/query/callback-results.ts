import { isPlain } from '../../support/errors/fail';
import { warnIfPromise } from '../../support/errors/promises';
import { warn } from '../../support/errors/warn';
import type { Fields } from '../changes/change';

/** Looks at the function and not at its results, so that the loop itself does no more work. */
export function warnIfAsync(visit: object, callback: string): void {
  if ((visit as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] !== 'AsyncFunction') return;
  warn(
    'ASYNC_CALLBACK',
    `${callback} is async, and is not awaited. Make the function synchronous.`,
  );
}

/** Warns if the callback of `update` returned something that it must have expected to be used. */
export function checkUpdateResult(result: object, values: readonly unknown[]): void {
  warnIfPromise(result, 'The callback of query.update');
  if (!looksLikePatch(result, values as (Fields | undefined)[])) return;
  warn(
    'SUSPECT_ARGUMENT',
    `The callback of query.update returned { ${Object.keys(result).join(', ')} }, which is ignored. Assign to the component's fields, or call entity.set.`,
  );
}

/** A component, or one of its fields, is the by-product of an expression such as `body.at = point`. */
function looksLikePatch(result: object, values: readonly (Fields | undefined)[]): boolean {
  if (!isPlain(result)) return false;
  const components = values.filter((value) => value !== undefined);
  if (components.some((value) => value === result || Object.values(value).includes(result)))
    return false;
  const fields = Object.entries(result);
  return components.some(
    (value) =>
      fields.every(([key]) => key in value) &&
      fields.some(([key, field]) => !Object.is(value[key], field)),
  );
}
