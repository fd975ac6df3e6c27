import { expectType } from '../../core/component/expect-type';
import { definedKind, targetOf } from '../../core/component/type-keys';
import type { ComponentType } from '../../core/component/types';
import { fail } from '../../support/errors/fail';

/** Throws unless `type` names a component that is no relation: guards are not asked about links. */
export function expectNonRelation(operation: string, type: ComponentType): void {
  expectType(operation, type);
  if (targetOf(type) || definedKind(type)?.hasTargets())
    fail('INVALID_TYPE', operation, 'got a relation', 'Use entity.sources, or pass a component');
}
