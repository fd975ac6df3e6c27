import { FactoryKind } from '../core/component/definition';
import { expectType } from '../core/component/expect-type';
import type { Kind, Part } from '../core/component/kind';
import { definedKind, targetOf } from '../core/component/type-keys';
import type { ComponentType, Definition } from '../core/component/types';
import type { Entity } from '../core/entity/entity';
import { archetypeOf } from '../core/storage/entity-data';
import type { Field } from '../features/packed/fields';
import type { PackedKind } from '../features/packed/packed-kind';
import { RelationKind } from '../features/relation/relation-kind';
import { StateKind, StateSetKind } from '../features/states/state-kind';

/** How a type was defined. */
export type Sort =
  'class' | 'symbol' | 'record' | 'factory' | 'tag' | 'packed' | 'relation' | 'states';

/** One component or link of an entity. */
export type EntityPart = Part;

/**
 * Says how a type was defined; for a relation, how its links' data was; and for a packed component,
 * which fields hold whole numbers. Throws if it is no type.
 */
export function sortOf(
  operation: string,
  type: ComponentType,
): { sort: Sort; data?: 'record' | 'factory'; integers?: readonly Field[] } {
  expectType(operation, type);
  const kind = definedKind(type);
  if (!kind) return { sort: typeof type === 'symbol' ? 'symbol' : 'class' };
  if (kind instanceof RelationKind) return { sort: 'relation', data: kind.makeData?.sort };
  if (kind instanceof StateSetKind) return { sort: 'states' };
  if (!kind.storage) return { sort: kind instanceof FactoryKind ? kind.make.sort : 'tag' };
  return {
    sort: 'packed',
    integers: (kind as PackedKind).fields.filter(({ type }) => /^[iu]/.test(type)),
  };
}

/** For a set of states, or one of its states: the set, its states by name, and the set of its `During` tags. */
export function statesOf(
  type: unknown,
): Pick<StateSetKind, 'type' | 'states' | 'during'> | undefined {
  const kind = definedKind(type);
  if (kind instanceof StateKind) return kind.set;
  return kind instanceof StateSetKind ? kind : undefined;
}

/** The kinds of an entity's components and links. */
export function kindsOf(entity: Entity): readonly Kind[] {
  return archetypeOf(entity).kinds;
}

/** The type that names exactly this component or link, for `get`, `set` and `remove`. */
export function typeOf({ kind, target }: EntityPart): ComponentType {
  return kind.typeFor(target);
}

/** An entity's components, and its links in order: all, or those of the kinds that `wants` picks. */
export function partsOf(entity: Entity, wants?: (kind: Kind) => boolean): EntityPart[] {
  const parts: EntityPart[] = [];
  const { kinds } = archetypeOf(entity);
  for (let slot = 0; slot < kinds.length; slot++) {
    const kind = kinds[slot];
    if (wants && !wants(kind)) continue;
    for (const part of kind.partsIn(entity, slot)) parts.push(part);
  }
  return parts;
}

/** The source after this one among a target's sources, in constant time. `link` is a pair. */
export function nextSource(source: Entity, link: Definition): Entity | undefined {
  return (definedKind(link) as RelationKind).find(source, link)?.next?.source;
}

/** Moves a source before `next`, or last, in constant time. Both must have the link, in one world. */
export function placeSource(source: Entity, link: Definition, next: Entity | undefined): void {
  const kind = definedKind(link) as RelationKind;
  const present = kind.find(source, link);
  if (!present || !targetOf(link) || source === next || present.next?.source === next) return;
  const { changes, queue } = archetypeOf(source).store;
  kind.reorder(present, next);
  changes.publish();
  queue.afterWrite(kind);
}

/** What makes two types the same. Each call of a relation gives a new pair, so `===` cannot tell. */
export function identityOf(type: ComponentType): [unknown, Entity | undefined] {
  return [definedKind(type)?.type ?? type, targetOf(type)];
}
