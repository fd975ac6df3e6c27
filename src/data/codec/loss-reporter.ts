import { Entity } from '../../index';
import { accessorsOf, isObject, nameOf, type Fields } from '../../internal';
import { classFactsOf } from './class-facts';
import { DataCursor } from './data-cursor';
import { Decoder } from './decoder';
import type { InferredSchema } from './inferred-schema';
import type { RegisteredType } from './registered-type';
import type { TypeTable } from './registry';
import { revive } from './reviver';
import type { Json } from './types';
import { validate } from './upgrade';
import { isFields, sortOfValue } from './value-sort';
import { writeFields } from './write-fields';

const USE_ENCODE = 'Register encode and decode';

/** For each class with setters, an instance on which saved values are tried. */
const spares = new WeakMap<RegisteredType, object>();

/** Warns, as `LOSSY_SAVE`, of what an encoder accepts although it would not load equal. */
export class LossReporter {
  constructor(
    readonly typeTable: TypeTable,
    readonly cursor: DataCursor,
  ) {}

  report(cause: string, remedy = USE_ENCODE): void {
    this.cursor.warn('LOSSY_SAVE', cause, remedy);
  }

  /** Checks an object that is stored as its fields. It has `fieldCount` enumerable string keys. */
  checkObject(
    value: object,
    fieldCount: number,
    inferred?: InferredSchema,
    registered?: RegisteredType,
  ): void {
    if (registered?.valueSort === 'packed' || registered?.sort === 'entity') return;
    if (!inferred && !registered && Object.getPrototypeOf(value) === null)
      this.report('an object without a prototype would load with one', 'Use a Map');
    const hasSymbols = Object.getOwnPropertySymbols(value).length > 0;
    if (!hasSymbols && Object.getOwnPropertyNames(value).length === fieldCount) return;
    for (const key of Reflect.ownKeys(value)) {
      const isEnumerable = Object.prototype.propertyIsEnumerable.call(value, key);
      // Libraries keep their own records under symbols that are not enumerable.
      if (typeof key === 'string' ? isEnumerable || registered?.omit?.has(key) : !isEnumerable)
        continue;
      const field: unknown = Reflect.get(value, key);
      const isDefault = inferred && Object.is(field, Reflect.get(inferred.sample as object, key));
      if (isDefault || sortOfValue(field) === 'code') continue;
      this.report(
        `the property ${String(key)} is a symbol or is not enumerable, and is not stored`,
      );
    }
  }

  /** Checks a `Map`, a `Date` or another built-in, of which only the contents are stored. */
  checkBuiltIn(value: unknown, sort: string): void {
    if (!isObject(value)) return;
    if (ArrayBuffer.isView(value)) {
      const name = nameOf(value.constructor);
      if (name !== sort) this.report(`a ${name} would load as a ${sort}`);
    } else if (Object.keys(value).length > 0) {
      this.report(`the properties that were added to a ${sort} are not stored`);
    } else if (sort === 'RegExp' && (value as RegExp).lastIndex !== 0) {
      this.report('the lastIndex of a RegExp is not stored');
    }
  }

  /** Checks that the setters of a class bring back its `#private` state. */
  checkPrivateState(registered: RegisteredType, value: object): void {
    const { unexposed } = classFactsOf(value);
    if (unexposed.length > 0 && !registered.options.create) {
      this.report(
        `${registered.name} has no getter and setter for ${unexposed.join(', ')}, which would be lost`,
        `${USE_ENCODE}, or create if that state needs no saving`,
      );
    }
    if (accessorsOf(value).length === 0 || registered.sort === 'entity') return;
    if (!spares.has(registered)) spares.set(registered, registered.blank());
    // Reusing one instance saves a constructor call. A failure is confirmed on a new instance.
    const spare = spares.get(registered)!;
    const isReset = settersRestore(
      spare,
      (registered.inferred?.sample ?? {}) as object,
      registered,
    );
    if (isReset && settersRestore(spare, value, registered)) return;
    if (settersRestore(registered.blank(), value, registered)) return;
    this.report(`the setters of ${registered.name} would not bring back these values`);
  }

  /** Checks that the schema of a type will accept what was written, and keep its fields. */
  checkSchema(registered: RegisteredType, json: Json): void {
    if (registered.sort === 'entity') return;
    const cursor = new DataCursor('load');
    try {
      const data = revive(json, new Decoder(this.typeTable, () => new Entity(), cursor));
      const keys = isFields(data) && !registered.options.decode ? Object.keys(data) : [];
      const output = validate(registered, data, cursor);
      const dropped = isObject(output) ? keys.filter((key) => !(key in output)) : [];
      if (dropped.length === 0) return;
      this.report(
        `the schema of ${registered.name} drops ${dropped.join(', ')}`,
        'Add each field to the schema, or to omit',
      );
    } catch (error) {
      const reason = (error as Error).message;
      this.report(
        `${registered.name} would not load (${reason})`,
        'Correct the value, or the schema',
      );
    }
  }
}

/**
 * Whether writing the primitive fields of `value` to `blank` gives the same values back. Objects are
 * left out, since a setter may change the object that it is given.
 */
function settersRestore(blank: object, value: object, { omit }: RegisteredType): boolean {
  const fields: Fields = {};
  for (const key of [...Object.keys(value), ...accessorsOf(value)]) {
    const field = (value as Fields)[key];
    if (!omit?.has(key) && !isObject(field) && typeof field !== 'function') fields[key] = field;
  }
  try {
    writeFields(blank, fields);
    return Object.keys(fields).every((key) => Object.is((blank as Fields)[key], fields[key]));
  } catch {
    return false;
  }
}
