import { Entity } from '../../../index';
import { isObject, nameOf, type Fields } from '../../../internal';
import { Decoder } from './decoder';
import type { Entry } from './entry';
import { classOf, isFields, sortOfValue, type Mould } from './mould';
import { Place } from './place';
import type { Catalogue } from './registry';
import { revive } from './reviver';
import type { Json } from './types';
import { validate } from './upgrade';
import { writeFields } from './write-fields';

const USE_ENCODE = 'Register encode and decode';

/** For each class with setters, an instance on which saved values are tried. */
const spares = new WeakMap<Entry, object>();

/** Warns, as `LOSSY_SAVE`, of what an encoder accepts although it would not load equal. */
export class LossReporter {
  constructor(
    readonly catalogue: Catalogue,
    readonly place: Place,
  ) {}

  report(cause: string, remedy = USE_ENCODE): void {
    this.place.warn('LOSSY_SAVE', cause, remedy);
  }

  /** Checks an object that is stored as its fields. It has `fieldCount` enumerable string keys. */
  checkObject(value: object, fieldCount: number, mould?: Mould, entry?: Entry): void {
    if (entry?.valueSort === 'packed' || entry?.sort === 'entity') return;
    if (!mould && !entry && Object.getPrototypeOf(value) === null)
      this.report('an object without a prototype would load with one', 'Use a Map');
    const hasSymbols = Object.getOwnPropertySymbols(value).length > 0;
    if (!hasSymbols && Object.getOwnPropertyNames(value).length === fieldCount) return;
    for (const key of Reflect.ownKeys(value)) {
      const isEnumerable = Object.prototype.propertyIsEnumerable.call(value, key);
      // Libraries keep their own records under symbols that are not enumerable.
      if (typeof key === 'string' ? isEnumerable || entry?.omit?.has(key) : !isEnumerable) continue;
      const field: unknown = Reflect.get(value, key);
      const isDefault = mould && Object.is(field, Reflect.get(mould.sample as object, key));
      if (isDefault || sortOfValue(field) === 'wiring') continue;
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
  checkPrivateState(entry: Entry, value: object): void {
    const { accessors, unexposed } = classOf(value);
    if (unexposed.length > 0 && !entry.options.create) {
      this.report(
        `${entry.name} has no getter and setter for ${unexposed.join(', ')}, which would be lost`,
        `${USE_ENCODE}, or create if that state needs no saving`,
      );
    }
    if (accessors.length === 0 || entry.sort === 'entity') return;
    if (!spares.has(entry)) spares.set(entry, entry.blank());
    // The spare saves running a constructor each time, but only a new blank is proof.
    const spare = spares.get(entry)!;
    const isReset = settersRestore(spare, (entry.mould?.sample ?? {}) as object, entry);
    if (isReset && settersRestore(spare, value, entry)) return;
    if (settersRestore(entry.blank(), value, entry)) return;
    this.report(`the setters of ${entry.name} would not bring back these values`);
  }

  /** Checks that the schema of a type will accept what was written, and keep its fields. */
  checkSchema(entry: Entry, json: Json): void {
    if (entry.sort === 'entity') return;
    const place = new Place('load');
    try {
      const data = revive(json, new Decoder(this.catalogue, () => new Entity(), place));
      const keys = isFields(data) && !entry.options.decode ? Object.keys(data) : [];
      const output = validate(entry, data, place);
      const dropped = isObject(output) ? keys.filter((key) => !(key in output)) : [];
      if (dropped.length === 0) return;
      this.report(
        `the schema of ${entry.name} drops ${dropped.join(', ')}`,
        'Add each field to the schema, or to omit',
      );
    } catch (error) {
      const reason = (error as Error).message;
      this.report(`${entry.name} would not load (${reason})`, 'Correct the value, or the schema');
    }
  }
}

/** Objects are left out of the trial, since a setter may change the object that it is given. */
function settersRestore(blank: object, value: object, { omit }: Entry): boolean {
  const fields: Fields = {};
  for (const key of [...Object.keys(value), ...classOf(value).accessors]) {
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
