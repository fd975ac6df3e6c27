import { isObject, reject } from './fail';

/** As `checkOptions`, but throws for an unknown key. Use it where ignoring a typo could lose or leak data. */
export function checkOptionsStrictly<Options extends object>(
  operation: string,
  options: Options,
  known: readonly (keyof Options & string)[],
): void {
  if (!isObject(options)) reject(operation, options, 'its options as an object');
  for (const key of Object.keys(options)) {
    if ((known as readonly string[]).includes(key)) continue;
    reject(operation, key, `only the option${known.length > 1 ? 's' : ''} ${known.join(', ')}`);
  }
}
