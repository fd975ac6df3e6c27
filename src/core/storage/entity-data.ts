import type { EntityListenerGroup } from '../changes/entity-listeners';
import { definedKind, targetOf } from '../component/type-keys';
import type { Entity } from '../entity/entity';
import type { Archetype } from './archetype';

/** Component values by slot. Slots past the end of the archetype are spare. */
export type Values = (object | undefined)[];

/** The values of an entity that stores none. The array is shared, so it is replaced, never written. */
export const NO_VALUES: Values = [];

/**
 * What the store keeps on an entity is in private fields, so that no subclass can collide with them
 * and no logger or test matcher walks into the world. `Entity` hands over these accessors.
 */
interface EntityAccessors {
  isEntity(value: object): boolean;
  archetypeOf(entity: Entity): Archetype;
  setArchetype(entity: Entity, archetype: Archetype): void;
  valuesOf(entity: Entity): Values;
  setValues(entity: Entity, values: Values): void;
  /** A small number that an entity has while it is in a world, to index arrays with. */
  indexOf(entity: Entity): number;
  setIndex(entity: Entity, index: number): void;
  listenersOf(entity: Entity): EntityListenerGroup | undefined;
  setListeners(entity: Entity, listeners: EntityListenerGroup | undefined): void;
}

export let isEntity: EntityAccessors['isEntity'] = () => false;
export let archetypeOf: EntityAccessors['archetypeOf'];
export let setArchetype: EntityAccessors['setArchetype'];
export let valuesOf: EntityAccessors['valuesOf'];
export let setValues: EntityAccessors['setValues'];
export let indexOf: EntityAccessors['indexOf'];
export let setIndex: EntityAccessors['setIndex'];
export let listenersOf: EntityAccessors['listenersOf'];
export let setListeners: EntityAccessors['setListeners'];

export function setEntityAccessors(accessors: EntityAccessors): void {
  ({ isEntity, archetypeOf, setArchetype, valuesOf, setValues } = accessors);
  ({ indexOf, setIndex, listenersOf, setListeners } = accessors);
}

/** The slot that matches a type, or -1. Unlike `Archetype.slotOf`, this looks at the type's target. */
export function findSlot(entity: Entity, type: unknown): number {
  const slot = archetypeOf(entity).slotOf(type);
  return slot >= 0 || !targetOf(type) ? slot : findSlotWithTarget(entity, type);
}

function findSlotWithTarget(entity: Entity, type: unknown): number {
  const kind = definedKind(type)!;
  return kind.targetOn(entity, type) ? archetypeOf(entity).slotOf(kind.type) : -1;
}

/** The value in one of the entity's slots. Where a slot has one value per target, `type` picks one. */
export function valueAt(entity: Entity, slot: number, type?: unknown): object {
  const { kinds, hasCustomReads } = archetypeOf(entity);
  return (hasCustomReads && kinds[slot].read?.(entity, slot, type)) || valuesOf(entity)[slot]!;
}

/** The entity's value for a type, if it has one. */
export function valueFor(entity: Entity, type: unknown): object | undefined {
  const slot = findSlot(entity, type);
  return slot < 0 ? undefined : valueAt(entity, slot, type);
}

/** An array that is indexed by `indexOf`, or a longer copy of it if `index` does not fit. */
export function withRoomFor(array: Int32Array, index: number): Int32Array {
  if (index < array.length) return array;
  const grown = new Int32Array(index + (index >> 2) + 16);
  grown.set(array);
  return grown;
}
