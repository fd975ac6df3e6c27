import { isObject, reject } from './fail';
import { warn } from './warn';

/** Throws unless `options` is an object, and warns of each of its keys that is not `known`. */
export function checkOptions<Options extends object>(
  operation: string,
  options: Options,
  known: readonly (keyof Options & string)[],
): void {
  for (const key of unknownKeysOf(operation, options, known)) {
    warn(
      'UNKNOWN_OPTION',
      `The option "${key}" is ignored in the call to ${operation}. The options are ${known.join(', ')}.`,
    );
  }
}

/** As `checkOptions`, but throws for an unknown key. Use it where ignoring a typo could lose or leak data. */
export function checkOptionsStrictly<Options extends object>(
  operation: string,
  options: Options,
  known: readonly (keyof Options & string)[],
): void {
  for (const key of unknownKeysOf(operation, options, known)) {
    reject(operation, key, `only the option${known.length > 1 ? 's' : ''} ${known.join(', ')}`);
  }
}

function unknownKeysOf(operation: string, options: unknown, known: readonly string[]): string[] {
  if (!isObject(options)) reject(operation, options, 'its options as an object');
  return Object.keys(options).filter((key) => !known.includes(key));
}
