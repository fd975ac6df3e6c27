import { KIND } from '../../support/values/keys';
import type { Entity } from '../entity/entity';
import type { Kind } from './kind';

/** The property under which a type such as `ChildOf(parent)` carries its target. */
export const TARGET = Symbol('target');

/** The kind of a definition or an entry; nothing for a class, an instance or a symbol. */
export function definedKind(subject: unknown): Kind | undefined {
  return (subject as { [KIND]?: Kind } | null | undefined)?.[KIND];
}

/** The target of a type such as `ChildOf(parent)`; nothing for any other type. */
export function targetOf(type: unknown): Entity | undefined {
  return (type as { [TARGET]?: Entity } | null | undefined)?.[TARGET];
}

/** Whether a term narrows a kind to some of its targets: to one entity, or to the members of a query. */
export function namesTargets(term: unknown): boolean {
  const kind = definedKind(term);
  return kind !== undefined && kind.type !== term && kind.hasTargets();
}
