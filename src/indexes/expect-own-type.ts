import { definedKind, expectType, targetOf } from '../component/kind';
import type { ComponentType } from '../component/types';
import { fail } from '../errors/fail';

/** Throws unless `type` names a component that is no relation: guards are not asked about links. */
export function expectOwnType(operation: string, type: ComponentType): void {
  expectType(operation, type);
  if (targetOf(type) || definedKind(type)?.links)
    fail('INVALID_TYPE', operation, 'got a relation', 'Use entity.sources, or pass a component');
}
