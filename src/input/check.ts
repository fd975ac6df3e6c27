import { World } from '../index';
import { checkOptions, fail, isObject, warn } from '../internal';

/** Throws INVALID_ARGUMENT unless `isValid`. */
export function checkArgument(
  isValid: unknown,
  operation: string,
  cause: string,
  remedy: string,
): asserts isValid {
  if (!isValid) fail('INVALID_ARGUMENT', operation, cause, remedy);
}

export function checkWorld(operation: string, world: World): void {
  checkArgument(world instanceof World, operation, 'it needs a world', 'Pass a World first');
}

/** Warns of unknown options, and of a value or an element that was passed in place of the options. */
export function checkDeviceOptions<Options extends object>(
  operation: string,
  options: Options,
  known: readonly (keyof Options & string)[],
): void {
  const isMisplaced = isObject(options) ? 'addEventListener' in options : options !== null;
  if (!isMisplaced) return checkOptions(operation, options, known);
  warn(
    'SUSPECT_ARGUMENT',
    `The second argument in the call to ${operation} is not options. Pass { ${known.join(', ')} }.`,
  );
}

export function checkDeadZone(operation: string, size: number): void {
  const isValid = typeof size === 'number' && size >= 0 && size < 1;
  checkArgument(
    isValid,
    operation,
    `its deadZone is ${String(size)}`,
    'Pass at least 0 and less than 1',
  );
}

/** Whether `value` is an object with entries, rather than a list or a primitive. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return isObject(value) && !Array.isArray(value);
}
