import { reject } from '../../support/errors/fail';
import { definedKind, namesTargets, targetOf } from './type-keys';
import type { ComponentType } from './types';

/** Whether `value` can be called with `new`, as far as can be told without calling it. */
export function isClass(value: unknown): value is new () => object {
  return typeof value === 'function' && value.prototype !== undefined;
}

/** Throws unless `type` is a class, a definition, a type with a target, or a symbol. */
export function expectType(operation: string, type: unknown): asserts type is ComponentType {
  if (typeof type === 'symbol' || isClass(type) || targetOf(type)) return;
  if (type && definedKind(type)?.type === type) return;
  reject(operation, type, 'a component class, definition or symbol', 'INVALID_TYPE');
}

/** Like `expectType`, but also accepts what only a query can ask for, such as `ChildOf(query)`. */
export function expectTermType(operation: string, type: unknown): asserts type is ComponentType {
  if (!namesTargets(type)) expectType(operation, type);
}
