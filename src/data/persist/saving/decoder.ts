import { Lifetime, type Entity } from '../../../index';
import { deepCopy, isObject, warnIfPromise, type Fields } from '../../../internal';
import { builtInFromText } from './built-ins';
import { deleteWhenAdded } from './deleted-fields';
import type { Entry } from './entry';
import { classOf, hidesMember, isFields, sortOfValue, type Mould } from './mould';
import type { Place } from './place';
import type { Catalogue } from './registry';
import { revive, type EntityOf, type Revival } from './reviver';
import { isDense } from './sparse-array';
import { nearestName, warnOfUnknownField } from './spelling';
import { migrate, validate } from './upgrade';
import { writeFields } from './write-fields';

const SORTS: Record<string, string | undefined> = {
  object: 'an object',
  instance: 'an object',
  array: 'an array',
  entity: 'a reference to an entity',
  wiring: 'no value, since this field is code,',
  symbol: 'no value, since this field is a symbol,',
};

/**
 * Checks plain JSON and turns it into live values that share nothing with it: tags are revived,
 * then come migrations, the schema, and the comparison with the defaults. It writes to no world.
 */
export class Decoder implements Revival {
  /** The version that each type was stored at. Without this, all data is taken to be current. */
  versions: ReadonlyMap<Entry, number> | undefined;
  /** The entity whose own fields are being read. */
  owner: Entity | undefined;
  /** Whether a person wrote the data, so that any field which the defaults lack is likely a slip. */
  isHandWritten = false;
  /** The fields that were marked `$deleted`, by the path of their object. */
  #deleted: Map<string, string[]> | undefined;
  /** The paths of the values that were marked `$exact`. */
  #exact: Set<string> | undefined;
  /** Whether the defaults are not the judge of the value being read. */
  #isLenient = false;

  constructor(
    readonly catalogue: Catalogue,
    readonly entityOf: EntityOf,
    readonly place: Place,
  ) {}

  /**
   * The value for one component or one link's data, for `attach`. For a subclass of `Entity`,
   * pass the entity as `blank`, and its fields are written.
   */
  decode(entry: Entry, json: unknown, blank?: object): object {
    const { options, valueSort } = entry;
    const place: Place = this.place;
    const from = this.versions ? (this.versions.get(entry) ?? 1) : entry.version;
    if (valueSort === 'tag') {
      const isBare = json === true || (isFields(json) && Object.keys(json).length === 0);
      // An earlier version may have had data.
      if (!isBare && from === entry.version)
        place.expected(`true, since ${entry.name} has no data,`, json);
      return entry.type as object;
    }
    if (entry.type === Lifetime && !options.decode) json = withBothTimes(json);
    const isAsStored = from === entry.version && !options.schema && !options.decode;
    if (isAsStored && valueSort !== 'factory' && isRoutine(json, entry)) {
      if (valueSort === 'record' || valueSort === 'packed') return this.#fitting(entry, json);
      if (classOf(entry.mould!.sample as object).accessors.length === 0)
        return this.#assign(blank ?? this.#blank(entry), json);
    }

    const [exact, deleted, wasLenient] = [this.#exact, this.#deleted, this.#isLenient];
    this.#deleted = undefined;
    this.#exact = undefined;
    try {
      let data = revive(json === true && !options.decode ? {} : json, this);
      // A migration may move a marked value, and its mark would not follow.
      this.#isLenient = !!options.schema || (from < entry.version && this.#exact !== undefined);
      data = migrate(entry, data, from, place);
      if (options.schema) data = validate(entry, data, place);
      return this.#fitting(entry, this.#build(entry, data, blank));
    } finally {
      this.#exact = exact;
      this.#deleted = deleted;
      this.#isLenient = wasLenient;
    }
  }

  instance(name: string, json: unknown): object | undefined {
    if (this.catalogue.isRetired(name)) return this.#retiredValue();
    const entry = this.catalogue.require(name, this.place);
    if (entry.sort !== 'class') this.place.expected('the name of a class', name);
    return this.decode(entry, json);
  }

  component(name: string): object | undefined {
    if (this.catalogue.isRetired(name)) return this.#retiredValue();
    const { type } = this.catalogue.require(name, this.place);
    return this.owner?.get(type) ?? this.place.expected("one of the entity's components", name);
  }

  markExact(): void {
    (this.#exact ??= new Set()).add(this.place.path.join('\0'));
  }

  markDeleted(key: string): void {
    const path = this.place.path.join('\0');
    this.#deleted ??= new Map();
    if (!this.#deleted.has(path)) this.#deleted.set(path, []);
    this.#deleted.get(path)!.push(key);
  }

  /** A value of a retired type loads as `undefined`, whatever the default in its place is. */
  #retiredValue(): undefined {
    this.markExact();
    return undefined;
  }

  #isExact(): boolean {
    return this.#exact?.has(this.place.path.join('\0')) ?? false;
  }

  #build(entry: Entry, data: unknown, blank?: object): object {
    const { options, valueSort } = entry;
    const place: Place = this.place;
    if (options.decode) {
      const value = place.attempt('INVALID_DATA', 'decode', () => options.decode!(data as never));
      warnIfPromise(value, `The decode function of ${entry.name}`);
      const isClass = valueSort === 'class';
      if (isObject(value) && (!isClass || value instanceof (entry.type as new () => object)))
        return value;
      place.fail('INVALID_DATA', `decode gave no ${entry.name}`, 'Make it return one');
    }
    const { mould } = entry;
    if (valueSort === 'factory' && (!mould?.hasFields || !isFields(data) || this.#isExact())) {
      const isEmpty = mould && isFields(data) && Object.keys(data).length === 0 && !this.#isExact();
      const value = isEmpty ? this.#blank(entry) : this.#conform(data, mould);
      return isObject(value) ? value : place.expected('an object', value);
    }
    if (!isFields(data)) return place.expected('an object', data);
    const isInit = valueSort === 'record' || valueSort === 'packed';
    return this.#fill(isInit ? {} : (blank ?? this.#blank(entry)), data, mould, entry);
  }

  /** A typed array would wrap or cut a number that it cannot hold, and nobody would know. */
  #fitting({ integers }: Entry, value: object): object {
    if (!integers) return value;
    for (const field of integers) {
      const given = (value as Fields)[field.key];
      if (typeof given !== 'number' || field.toCell(given) === given) continue;
      this.place.path.push(field.key);
      this.place.expected(`a whole number that fits in ${field.type}`, given);
    }
    return value;
  }

  #blank(entry: Entry): object {
    return this.place.attempt('INVALID_DATA', `making a ${entry.name}`, () => entry.blank());
  }

  #fill(blank: object, data: Fields, mould: Mould | undefined, entry?: Entry): object {
    const { path } = this.place;
    const { accessors } = classOf(blank);
    const fields: Fields = {};
    for (const key of Object.keys(data)) {
      if (entry?.omit?.has(key)) continue;
      path.push(key);
      if (!mould?.fields.has(key) && !accessors.includes(key)) {
        this.#expectFree(key, blank, mould, entry);
        if (mould) this.#checkSpelling(key, data, mould);
      }
      const expected = mould?.fields.get(key);
      const isFixed = entry?.sort === 'packed' || expected?.sort === 'symbol';
      if (isFixed && expected!.sort !== typeof data[key]) this.#mismatch(data[key], expected!);
      fields[key] = this.#conform(data[key], expected);
      path.pop();
    }
    this.#assign(blank, fields);
    if (this.#deleted && mould) this.#deleteFields(blank, data, mould, entry);
    return blank;
  }

  /** A field that a migration or the schema has given a value stays. */
  #deleteFields(blank: object, data: Fields, mould: Mould, entry?: Entry): void {
    const keys = (this.#deleted?.get(this.place.path.join('\0')) ?? []).filter(
      (key) => mould.fields.has(key) && !Object.hasOwn(data, key) && !entry?.omit?.has(key),
    );
    for (const key of keys) {
      if (entry?.sort === 'packed' || (key === 'name' && mould.fields.get(key)?.sort === 'symbol'))
        this.place.fail('INVALID_DATA', `the field ${key} cannot be deleted`, 'Give it a value');
    }
    if (entry?.valueSort === 'record') deleteWhenAdded(blank, keys);
    else for (const key of keys) Reflect.deleteProperty(blank, key);
  }

  /** What `save` wrote may well have further fields, so there only a near miss of an absent one counts. */
  #checkSpelling(key: string, data: Fields, mould: Mould): void {
    if (this.#isLenient || this.#isExact() || mould.fields.size === 0) return;
    const deleted = this.#deleted?.get(this.place.path.slice(0, -1).join('\0'));
    const candidates = [...mould.fields.keys()].filter(
      (name) => this.isHandWritten || !(Object.hasOwn(data, name) || deleted?.includes(name)),
    );
    const meant = nearestName(key, candidates);
    if (meant !== undefined || this.isHandWritten) warnOfUnknownField(key, meant, this.place);
  }

  #assign(blank: object, fields: Fields): object {
    try {
      writeFields(blank, fields);
      return blank;
    } catch (error) {
      return this.place.attempt('INVALID_DATA', 'writing a field', () => {
        throw error;
      });
    }
  }

  /** A field that the defaults lack is kept, unless it is a slip or would hide a method. */
  #expectFree(key: string, blank: object, mould?: Mould, entry?: Entry): void {
    const place: Place = this.place;
    const meant = mould?.misspelt(key);
    if (meant !== undefined && !this.#isExact())
      place.fail('INVALID_DATA', `the field is spelt "${meant}"`, 'Correct its letter case');
    if (entry?.sort === 'packed') {
      const fields = [...mould!.fields.keys()].join(', ');
      place.fail('INVALID_DATA', `${entry.name} has only ${fields}`, 'Remove the field');
    }
    if (key === '__proto__' || hidesMember(key, blank, { isComponent: entry !== undefined }))
      place.fail('INVALID_DATA', 'this is the name of a method or a getter', 'Remove the field');
  }

  /** Checks a value against its default, which also gives it its class and its missing fields. */
  #conform(value: unknown, mould: Mould | undefined): unknown {
    if (!mould || this.#isExact()) return value;
    const sort = sortOfValue(value);
    if (sort === 'object' && mould.hasFields) {
      const entry = this.catalogue.ofType((mould.sample as object).constructor);
      if (entry) return this.#build(entry, value);
      return this.#fill(deepCopy(mould.sample as object), value as Fields, mould);
    }
    if (sort === mould.sort) return value;
    return shorthand(value, mould) ?? (this.#isLenient ? value : this.#mismatch(value, mould));
  }

  #mismatch(value: unknown, { sort }: Mould): never {
    return this.place.expected(SORTS[sort] ?? `a ${sort}`, value);
  }
}

/** Whether every field is a number, string or boolean like its default, so that nothing is left to do. */
function isRoutine(json: unknown, { mould, omit }: Entry): json is Fields {
  if (!mould || !isFields(json)) return false;
  const { fields } = mould;
  for (const key in json) {
    const sort = typeof json[key];
    if (sort !== 'number' && sort !== 'string' && sort !== 'boolean') return false;
    if (fields.get(key)?.sort !== sort || key[0] === '$' || omit?.has(key)) return false;
  }
  return true;
}

/** A lifetime that is given one of its two times is at its start. */
function withBothTimes(json: unknown): unknown {
  if (!isFields(json)) return json;
  const time = json.duration ?? json.remaining;
  return time === undefined ? json : { duration: time, remaining: time, ...json };
}

/** The untagged forms that people write where the default says what is meant. */
function shorthand(value: unknown, { sort, sample }: Mould): object | undefined {
  if (Array.isArray(value) && !isDense(value)) return undefined;
  if (sort === 'Set' && Array.isArray(value)) return new Set(value);
  if (sort === 'Map' && isFields(value)) return new Map(Object.entries(value));
  if (sort === 'Date' && value !== '') return builtInFromText(sort, value) as Date | undefined;
  const isNumeric = /^(Int|Uint|Float)\d/.test(sort) && ArrayBuffer.isView(sample);
  if (!isNumeric || !Array.isArray(value) || value.some((item) => typeof item !== 'number'))
    return undefined;
  const cells = (sample.constructor as Float64ArrayConstructor).from(value as number[]);
  return sort.startsWith('Float') || cells.every((cell, i) => cell === value[i])
    ? cells
    : undefined;
}
