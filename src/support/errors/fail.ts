import { KIND } from '../values/keys';
import { RxWorldError, type ErrorCode } from './rx-world-error';

/** Throws an error in the one shape that all of ours have: operation, cause, remedy. */
export function fail(code: ErrorCode, operation: string, cause: string, remedy: string): never {
  throw new RxWorldError(code, `Cannot ${operation}: ${cause}. ${remedy}.`);
}

/** Throws because `value` is not what the operation takes. */
export function reject(
  operation: string,
  value: unknown,
  expected: string,
  code: ErrorCode = 'INVALID_ARGUMENT',
): never {
  if (isFromOtherCopy(value, expected)) {
    fail(
      code,
      operation,
      `got ${describe(value)} from another copy of rx-world, or behind a proxy`,
      'Load the package once: look for two versions with "npm ls rx-world", and for a mix of import and require',
    );
  }
  fail(code, operation, `got ${describe(value)}`, `Pass ${expected}`);
}

/** Whether a rejected value has the expected class's `toStringTag`, or another copy's `KIND` symbol. */
function isFromOtherCopy(value: unknown, expected: string): boolean {
  if (!isObject(value) && typeof value !== 'function') return false;
  const expectedClass = /^an? (Entity|World)$/.exec(expected)?.[1];
  if (expectedClass && Reflect.get(value, Symbol.toStringTag) === expectedClass) return true;
  return Object.getOwnPropertySymbols(value).some(
    (key) => key !== KIND && key.description === KIND.description,
  );
}

/** Throws unless `value` can be called. */
export function expectFunction(operation: string, value: unknown): void {
  if (typeof value !== 'function') reject(operation, value, 'a function');
}

/** Names a class, function, definition or symbol in a message. */
export function nameOf(named: symbol | object): string {
  const name = typeof named === 'symbol' ? named.description : (named as { name?: unknown }).name;
  return typeof name === 'string' && name ? name : '(anonymous)';
}

/** Names any value in a message, without running its code. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return `the string "${value}"`;
  if (typeof value === 'function') return `the function ${nameOf(value)}`;
  if (!isObject(value)) return String(value);
  if (Array.isArray(value)) return 'an array';
  return isPlain(value)
    ? 'a plain object'
    : `an instance of ${nameOf((Object.getPrototypeOf(value) as object).constructor)}`;
}

/** Whether `value` is an object, and neither `null` nor a function. */
export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** Whether `value` has no class of its own. True for literals from other realms too. */
export function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return !prototype || !Object.getPrototypeOf(prototype);
}
