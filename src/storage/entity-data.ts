import type { Entity } from '../entity/entity';
import type { EntityTap } from '../record/change';
import type { Shape } from './shape';

/** Component values by slot. Slots past the end of the shape are spare. */
export type Values = (object | undefined)[];

const NO_VALUES: Values = [];

export let shapeOf: (entity: EntityData) => Shape;
export let setShape: (entity: EntityData, shape: Shape) => void;
export let valuesOf: (entity: EntityData) => Values;
export let setValues: (entity: EntityData, values: Values) => void;
/** A small number that a world lends an entity while it is inside, to index typed arrays with. */
export let indexOf: (entity: EntityData) => number;
export let setIndex: (entity: EntityData, index: number) => void;
export let tapsOf: (entity: EntityData) => EntityTap[] | undefined;
export let setTaps: (entity: EntityData, taps: EntityTap[] | undefined) => void;

/**
 * What the store keeps on an entity. The fields are private so that no subclass can collide with
 * them and no logger or matcher walks into the world.
 */
export class EntityData {
  #shape: Shape;
  #values = NO_VALUES;
  #index = 0;
  #taps: EntityTap[] | undefined;

  /** @internal */
  constructor(shape: Shape) {
    this.#shape = shape;
  }

  static {
    shapeOf = (entity) => entity.#shape;
    setShape = (entity, shape) => (entity.#shape = shape);
    valuesOf = (entity) => entity.#values;
    setValues = (entity, values) => (entity.#values = values);
    indexOf = (entity) => entity.#index;
    setIndex = (entity, index) => (entity.#index = index);
    tapsOf = (entity) => entity.#taps;
    setTaps = (entity, taps) => (entity.#taps = taps);
  }
}

/** The value in a slot of the entity's shape. */
export function valueAt(entity: EntityData, slot: number): object {
  const { storage } = shapeOf(entity);
  return storage ? storage.read(entity as Entity, slot) : valuesOf(entity)[slot]!;
}

/** The entity's value for a type, if it has one. */
export function valueFor(entity: EntityData, type: unknown): object | undefined {
  const slot = shapeOf(entity).slotOf(type);
  return slot < 0 ? undefined : valueAt(entity, slot);
}

/** An array that is indexed by `indexOf`, or a longer copy of it if `index` does not fit. */
export function withRoomFor(array: Int32Array, index: number): Int32Array {
  if (index < array.length) return array;
  const grown = new Int32Array(index + (index >> 1) + 16);
  grown.set(array);
  return grown;
}
