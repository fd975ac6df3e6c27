import { definedKind, expectType, targetOf } from '../../core/component/kind';
import type { ComponentType } from '../../core/component/types';
import { fail } from '../../support/errors/fail';

/** Throws unless `type` names a component that is no relation: guards are not asked about links. */
export function expectNonRelation(operation: string, type: ComponentType): void {
  expectType(operation, type);
  if (targetOf(type) || definedKind(type)?.links)
    fail('INVALID_TYPE', operation, 'got a relation', 'Use entity.sources, or pass a component');
}
