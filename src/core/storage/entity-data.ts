import { definedKind, targetOf } from '../component/kind';
import type { Entity } from '../entity/entity';
import type { EntityListener } from '../changes/change';
import type { Archetype } from './archetype';

/** Component values by slot. Slots past the end of the archetype are spare. */
export type Values = (object | undefined)[];

/** The values of an entity that stores none. It is shared, so it is replaced and never written. */
export const NO_VALUES: Values = [];

// What the store keeps on an entity is in private fields, so that no subclass can collide with it
// and no logger or matcher walks into the world. `Entity` opens them to the store through these.
export let isEntity: (value: object) => boolean = () => false;
export let archetypeOf: (entity: Entity) => Archetype;
export let setArchetype: (entity: Entity, archetype: Archetype) => void;
export let valuesOf: (entity: Entity) => Values;
export let setValues: (entity: Entity, values: Values) => void;
/** A small number that a world lends an entity while it is inside, to index typed arrays with. */
export let indexOf: (entity: Entity) => number;
export let setIndex: (entity: Entity, index: number) => void;
export let listenersOf: (entity: Entity) => EntityListener[] | undefined;
export let setListeners: (entity: Entity, listeners: EntityListener[] | undefined) => void;

export function openEntities(
  brand: typeof isEntity,
  archetype: [typeof archetypeOf, typeof setArchetype],
  values: [typeof valuesOf, typeof setValues],
  index: [typeof indexOf, typeof setIndex],
  listeners: [typeof listenersOf, typeof setListeners],
): void {
  isEntity = brand;
  [archetypeOf, setArchetype] = archetype;
  [valuesOf, setValues] = values;
  [indexOf, setIndex] = index;
  [listenersOf, setListeners] = listeners;
}

/** The slot that answers to a type, or -1. Unlike an archetype, this knows of pairs. */
export function findSlot(entity: Entity, type: unknown): number {
  const slot = archetypeOf(entity).slotOf(type);
  return slot >= 0 || !targetOf(type) ? slot : slotOfPair(entity, type);
}

function slotOfPair(entity: Entity, type: unknown): number {
  const kind = definedKind(type)!;
  return kind.links!.find(entity, type) ? archetypeOf(entity).slotOf(kind.type) : -1;
}

/** The value in a slot of the entity's archetype. If it holds links, a pair as `type` picks one. */
export function valueAt(entity: Entity, slot: number, type?: unknown): object {
  const { kinds, isIndirect } = archetypeOf(entity);
  return (isIndirect && kinds[slot].read?.(entity, slot, type)) || valuesOf(entity)[slot]!;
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
