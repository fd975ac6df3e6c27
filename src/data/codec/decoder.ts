import { Lifetime, type Entity } from '../../index';
import {
  accessorsOf,
  deepCopy,
  isObject,
  statesOf,
  warnIfPromise,
  type Fields,
} from '../../internal';
import { hidesMember } from './class-facts';
import type { DataCursor } from './data-cursor';
import { deleteWhenAdded } from './deleted-fields';
import type { InferredSchema } from './inferred-schema';
import type { RegisteredType } from './registered-type';
import type { TypeTable } from './registry';
import { revive, type EntityOf, type ReviverContext } from './reviver';
import { fromShorthand, withBothTimes } from './shorthands';
import { nearestName, warnOfUnknownField } from './spelling';
import { rejectState } from './state-options';
import { migrate, validate } from './upgrade';
import { isFields, sortOfValue } from './value-sort';
import { writeFields } from './write-fields';

/** How an error names the sort of value that a default calls for. */
const SORT_DESCRIPTIONS: Record<string, string | undefined> = {
  object: 'an object',
  instance: 'an object',
  array: 'an array',
  entity: 'a reference to an entity',
  code: 'no value, since this field is code,',
  symbol: 'no value, since this field is a symbol,',
};

/**
 * Checks plain JSON and turns it into live values that share nothing with it: tags are revived,
 * then come migrations, the schema, and the comparison with the defaults. No world is written to.
 */
export class Decoder implements ReviverContext {
  /** The version that each type was stored at. Without this, all data is taken to be current. */
  versions: ReadonlyMap<RegisteredType, number> | undefined;
  /** The entity whose own fields are being read. */
  owner: Entity | undefined;
  /** Whether a person wrote the data, so that any field which the defaults lack is likely a typo. */
  isHandWritten = false;
  /** The fields that were marked `$deleted`, by the path of their object. */
  #deletedByPath: Map<string, string[]> | undefined;
  /** The paths of the values that were marked `$exact`. */
  #exactPaths: Set<string> | undefined;
  /** Whether the value being read may be of another sort than its default. */
  #isLenient = false;

  constructor(
    readonly typeTable: TypeTable,
    readonly entityOf: EntityOf,
    readonly cursor: DataCursor,
  ) {}

  /**
   * The value for one component or one link's data, for `addDecoded`. For a subclass of `Entity`,
   * pass the entity as `blank`, and its fields are written.
   */
  decode(registered: RegisteredType, json: unknown, blank?: object): object {
    const { options, valueSort } = registered;
    const cursor: DataCursor = this.cursor;
    const storedVersion = this.versions ? (this.versions.get(registered) ?? 1) : registered.version;
    if (valueSort === 'tag') {
      const hasNoData = json === true || (isFields(json) && Object.keys(json).length === 0);
      // An earlier version may have had data.
      if (!hasNoData && storedVersion === registered.version)
        cursor.expected(`true, since ${registered.name} has no data,`, json);
      return registered.type as object;
    }
    if (registered.type === Lifetime && !options.decode) json = withBothTimes(json);
    const needsNoConversion =
      storedVersion === registered.version && !options.schema && !options.decode;
    if (
      needsNoConversion &&
      valueSort !== 'factory' &&
      hasOnlyExpectedPrimitives(json, registered)
    ) {
      if (valueSort === 'record' || valueSort === 'packed')
        return this.#checkIntegers(registered, json);
      if (accessorsOf(registered.inferred!.sample as object).length === 0)
        return this.#assign(blank ?? this.#createBlank(registered), json);
    }

    // A nested instance is decoded by a nested call, which has marks of its own.
    const outerExact = this.#exactPaths;
    const outerDeleted = this.#deletedByPath;
    const wasLenient = this.#isLenient;
    this.#deletedByPath = undefined;
    this.#exactPaths = undefined;
    try {
      let data = revive(json === true && !options.decode ? {} : json, this);
      // A migration may move a marked value, and its mark would not follow.
      this.#isLenient =
        !!options.schema || (storedVersion < registered.version && this.#exactPaths !== undefined);
      data = migrate(registered, data, storedVersion, cursor);
      if (options.schema) data = validate(registered, data, cursor);
      return this.#checkIntegers(registered, this.#build(registered, data, blank));
    } finally {
      this.#exactPaths = outerExact;
      this.#deletedByPath = outerDeleted;
      this.#isLenient = wasLenient;
    }
  }

  instance(name: string, json: unknown): object | undefined {
    if (this.typeTable.isRetired(name)) return this.#retiredValue();
    const registered = this.typeTable.require(name, this.cursor);
    if (registered.sort !== 'class') this.cursor.expected('the name of a class', name);
    return this.decode(registered, json);
  }

  component(name: string): object | undefined {
    if (this.typeTable.isRetired(name)) return this.#retiredValue();
    const { type } = this.typeTable.require(name, this.cursor);
    return this.owner?.get(type) ?? this.cursor.expected("one of the entity's components", name);
  }

  markExact(): void {
    this.#exactPaths ??= new Set();
    this.#exactPaths.add(this.#pathKey());
  }

  markDeleted(key: string): void {
    const path = this.#pathKey();
    this.#deletedByPath ??= new Map();
    if (!this.#deletedByPath.has(path)) this.#deletedByPath.set(path, []);
    this.#deletedByPath.get(path)!.push(key);
  }

  /** A value of a retired type loads as `undefined`, whatever its default is. */
  #retiredValue(): undefined {
    this.markExact();
    return undefined;
  }

  /** The cursor's path as one string, to key the marks by. */
  #pathKey(): string {
    return this.cursor.path.join('\0');
  }

  #isExact(): boolean {
    return this.#exactPaths?.has(this.#pathKey()) ?? false;
  }

  /** Makes the live value from data that has been revived, migrated and validated. */
  #build(registered: RegisteredType, data: unknown, blank?: object): object {
    const { options, valueSort } = registered;
    const cursor: DataCursor = this.cursor;
    if (options.decode) {
      const value = cursor.attempt('INVALID_DATA', 'decode', () => options.decode!(data as never));
      warnIfPromise(value, `The decode function of ${registered.name}`);
      const isClass = valueSort === 'class';
      if (isObject(value) && (!isClass || value instanceof (registered.type as new () => object)))
        return value;
      const set = statesOf(registered.type);
      if (set) rejectState(registered.name, set.states, data, cursor);
      cursor.fail('INVALID_DATA', `decode gave no ${registered.name}`, 'Make it return one');
    }
    const { inferred } = registered;
    if (valueSort === 'factory' && (!inferred?.hasFields || !isFields(data) || this.#isExact())) {
      const isEmpty =
        inferred && isFields(data) && Object.keys(data).length === 0 && !this.#isExact();
      const value = isEmpty ? this.#createBlank(registered) : this.#matchToDefault(data, inferred);
      return isObject(value) ? value : cursor.expected('an object', value);
    }
    if (!isFields(data)) return cursor.expected('an object', data);
    // A record or a packed component gets its defaults as it is added.
    const getsDefaultsLater = valueSort === 'record' || valueSort === 'packed';
    const target = getsDefaultsLater ? {} : (blank ?? this.#createBlank(registered));
    return this.#fill(target, data, inferred, registered);
  }

  /** Throws for a number that a packed field's typed array would silently wrap or truncate. */
  #checkIntegers({ integers }: RegisteredType, value: object): object {
    if (!integers) return value;
    for (const field of integers) {
      const given = (value as Fields)[field.key];
      if (typeof given !== 'number' || field.toCell(given) === given) continue;
      this.cursor.path.push(field.key);
      this.cursor.expected(`a whole number that fits in ${field.type}`, given);
    }
    return value;
  }

  #createBlank(registered: RegisteredType): object {
    return this.cursor.attempt('INVALID_DATA', `making a ${registered.name}`, () =>
      registered.blank(),
    );
  }

  /** Checks each field of `data`, and writes the fields to `blank`. */
  #fill(
    blank: object,
    data: Fields,
    inferred: InferredSchema | undefined,
    registered?: RegisteredType,
  ): object {
    const { path } = this.cursor;
    const accessors = accessorsOf(blank);
    const fields: Fields = {};
    for (const key of Object.keys(data)) {
      if (registered?.omit?.has(key)) continue;
      path.push(key);
      if (!inferred?.fields.has(key) && !accessors.includes(key)) {
        this.#checkExtraField(key, blank, inferred, registered);
        if (inferred) this.#checkSpelling(key, data, inferred);
      }
      const expected = inferred?.fields.get(key);
      const hasFixedSort = registered?.sort === 'packed' || expected?.sort === 'symbol';
      if (hasFixedSort && expected!.sort !== typeof data[key]) this.#mismatch(data[key], expected!);
      fields[key] = this.#matchToDefault(data[key], expected);
      path.pop();
    }
    this.#assign(blank, fields);
    if (this.#deletedByPath && inferred) this.#deleteFields(blank, data, inferred, registered);
    return blank;
  }

  /** Deletes the fields marked `$deleted`, unless a migration or the schema gave them a value. */
  #deleteFields(
    blank: object,
    data: Fields,
    inferred: InferredSchema,
    registered?: RegisteredType,
  ): void {
    const keys = (this.#deletedByPath?.get(this.#pathKey()) ?? []).filter(
      (key) => inferred.fields.has(key) && !Object.hasOwn(data, key) && !registered?.omit?.has(key),
    );
    for (const key of keys) {
      if (
        registered?.sort === 'packed' ||
        (key === 'name' && inferred.fields.get(key)?.sort === 'symbol')
      )
        this.cursor.fail('INVALID_DATA', `the field ${key} cannot be deleted`, 'Give it a value');
    }
    if (registered?.valueSort === 'record') deleteWhenAdded(blank, keys);
    else for (const key of keys) Reflect.deleteProperty(blank, key);
  }

  /**
   * Warns of a field that the defaults lack. Data from `save` may have extra fields, so in such data
   * only a name that is close to that of an absent field gets a warning.
   */
  #checkSpelling(key: string, data: Fields, inferred: InferredSchema): void {
    if (this.#isLenient || this.#isExact() || inferred.fields.size === 0) return;
    const deleted = this.#deletedByPath?.get(this.cursor.path.slice(0, -1).join('\0'));
    const candidates = [...inferred.fields.keys()].filter(
      (name) => this.isHandWritten || !(Object.hasOwn(data, name) || deleted?.includes(name)),
    );
    const meant = nearestName(key, candidates);
    if (meant !== undefined || this.isHandWritten) warnOfUnknownField(key, meant, this.cursor);
  }

  #assign(blank: object, fields: Fields): object {
    try {
      writeFields(blank, fields);
      return blank;
    } catch (error) {
      return this.cursor.attempt('INVALID_DATA', 'writing a field', () => {
        throw error;
      });
    }
  }

  /** A field that the defaults lack is kept, unless it is a typo or would hide a method. */
  #checkExtraField(
    key: string,
    blank: object,
    inferred?: InferredSchema,
    registered?: RegisteredType,
  ): void {
    const cursor: DataCursor = this.cursor;
    const meant = inferred?.findInOtherCase(key);
    if (meant !== undefined && !this.#isExact())
      cursor.fail('INVALID_DATA', `the field is spelt "${meant}"`, 'Correct its letter case');
    if (registered?.sort === 'packed') {
      const fields = [...inferred!.fields.keys()].join(', ');
      cursor.fail('INVALID_DATA', `${registered.name} has only ${fields}`, 'Remove the field');
    }
    if (key === '__proto__' || hidesMember(key, blank, { isComponent: registered !== undefined }))
      cursor.fail('INVALID_DATA', 'this is the name of a method or a getter', 'Remove the field');
  }

  /** Checks a value against its default. An object gets the default's class and missing fields. */
  #matchToDefault(value: unknown, inferred: InferredSchema | undefined): unknown {
    if (!inferred || this.#isExact()) return value;
    const sort = sortOfValue(value);
    if (sort === 'object' && inferred.hasFields) {
      const registered = this.typeTable.ofType((inferred.sample as object).constructor);
      if (registered) return this.#build(registered, value);
      return this.#fill(deepCopy(inferred.sample as object), value as Fields, inferred);
    }
    if (sort === inferred.sort) return value;
    return (
      fromShorthand(value, inferred) ?? (this.#isLenient ? value : this.#mismatch(value, inferred))
    );
  }

  #mismatch(value: unknown, { sort }: InferredSchema): never {
    return this.cursor.expected(SORT_DESCRIPTIONS[sort] ?? `a ${sort}`, value);
  }
}

/** Whether every field is a number, string or boolean like its default, and needs no decoding. */
function hasOnlyExpectedPrimitives(
  json: unknown,
  { inferred, omit }: RegisteredType,
): json is Fields {
  if (!inferred || !isFields(json)) return false;
  const { fields } = inferred;
  for (const key in json) {
    const sort = typeof json[key];
    if (sort !== 'number' && sort !== 'string' && sort !== 'boolean') return false;
    if (fields.get(key)?.sort !== sort || key[0] === '$' || omit?.has(key)) return false;
  }
  return true;
}
