import { World } from '../../index';
import { checkOptions, isObject, reject } from '../../internal';

export function checkWorld(operation: string, world: World): void {
  if (!(world instanceof World)) reject(operation, world, 'a World first');
}

/** As `checkOptions`, but a value that is not an object is accepted, and counts as no options. */
export function checkOptionsIfObject<Options extends object>(
  operation: string,
  options: Options,
  known: readonly (keyof Options & string)[],
): void {
  if (isObject(options)) checkOptions(operation, options, known);
}
