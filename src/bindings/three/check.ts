import { World } from '../../index';
import { checkOptions, isObject, reject } from '../../internal';

export function checkWorld(operation: string, world: World): void {
  if (!(world instanceof World)) reject(operation, world, 'a World first');
}

/** Warns of unknown keys. A value that is no object has none, and counts as no options. */
export function checkOptionKeys<Options extends object>(
  operation: string,
  options: Options,
  known: readonly (keyof Options & string)[],
): void {
  if (isObject(options)) checkOptions(operation, options, known);
}
