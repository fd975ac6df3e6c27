import { isObject, reject } from './fail';
import { warn } from './warn';

/** Throws unless `options` is an object, and warns of each of its keys that is not `known`. */
export function checkOptions<Options extends object>(
  operation: string,
  options: Options,
  known: readonly (keyof Options & string)[],
): void {
  if (!isObject(options)) reject(operation, options, 'its options as an object');
  for (const key of Object.keys(options)) {
    if ((known as readonly string[]).includes(key)) continue;
    warn(
      'UNKNOWN_OPTION',
      `The option "${key}" is ignored in the call to ${operation}. The options are ${known.join(', ')}.`,
    );
  }
}
