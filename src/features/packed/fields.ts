import { fail, isObject, reject } from '../../support/errors/fail';
import type { Fields } from '../../core/changes/change';

/** The typed array behind each type of field. */
export interface PackedArrays {
  /** 64-bit floats, like ordinary numbers. */
  f64: Float64Array;
  /** 32-bit floats. */
  f32: Float32Array;
  /** Signed 32-bit integers. */
  i32: Int32Array;
  /** Unsigned 32-bit integers. */
  u32: Uint32Array;
  /** Signed 16-bit integers. */
  i16: Int16Array;
  /** Unsigned 16-bit integers. */
  u16: Uint16Array;
  /** Signed 8-bit integers. */
  i8: Int8Array;
  /** Unsigned 8-bit integers. */
  u8: Uint8Array;
  /** Unsigned 8-bit integers that clamp where `u8` wraps. */
  u8c: Uint8ClampedArray;
  /** Booleans, stored as 0 and 1. */
  bool: Uint8Array;
}

/** The fields of a packed component, and the type of each. */
export type PackedSchema = Readonly<Record<string, keyof PackedArrays>>;

export type Cells = PackedArrays[keyof PackedArrays];

const ARRAYS: Record<keyof PackedArrays, new (length: number) => Cells> = {
  f64: Float64Array,
  f32: Float32Array,
  i32: Int32Array,
  u32: Uint32Array,
  i16: Int16Array,
  u16: Uint16Array,
  i8: Int8Array,
  u8: Uint8Array,
  u8c: Uint8ClampedArray,
  bool: Uint8Array,
};

/** One field of a packed component. */
export class Field {
  readonly isBoolean: boolean;
  readonly #probe: Cells;

  constructor(
    readonly key: string,
    readonly index: number,
    readonly type: keyof PackedArrays,
  ) {
    this.isBoolean = type === 'bool';
    this.#probe = this.allocate(1);
  }

  allocate(length: number): Cells {
    return new ARRAYS[this.type](length);
  }

  /** The number that a cell would hold after `value` was written to it. */
  toCell(value: unknown): number {
    this.#probe[0] = value as number;
    return this.#probe[0];
  }

  fromCell(cell: number): number | boolean {
    return this.isBoolean ? cell !== 0 : cell;
  }
}

/** Checks a schema, and lists its fields by key. */
export function parseSchema(name: string, schema: PackedSchema): Map<string, Field> {
  const entries = isObject(schema) ? Object.entries(schema) : [];
  if (entries.length === 0)
    reject(`define ${name}`, schema, "at least one field, as in { x: 'f64' }");
  for (const [key, type] of entries) {
    if (Object.hasOwn(ARRAYS, type)) continue;
    reject(`define ${name}.${key}`, type, `one of ${Object.keys(ARRAYS).join(', ')}`);
  }
  return new Map(entries.map(([key, type], index) => [key, new Field(key, index, type)]));
}

/** The field that `values[key]` is meant for. Throws if there is none, or the value does not suit it. */
export function fieldFor(
  name: string,
  fields: Map<string, Field>,
  values: Fields,
  key: string,
): Field {
  const field = fields.get(key);
  if (!field) {
    fail(
      'INVALID_ARGUMENT',
      `write ${name}.${key}`,
      `it has only ${[...fields.keys()].join(', ')}`,
      'Add the field to its schema',
    );
  }
  const expected = field.isBoolean ? 'boolean' : 'number';
  if (typeof values[key] !== expected) reject(`write ${name}.${key}`, values[key], `a ${expected}`);
  return field;
}
