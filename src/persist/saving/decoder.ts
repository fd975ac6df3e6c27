import { Lifetime, type Entity } from '../../index';
import { deepCopy, isObject, type Fields } from '../../internal';
import { builtInFromText } from './built-ins';
import type { Entry } from './entry';
import { classOf, isFields, sortOfValue, type Mould } from './mould';
import type { Place } from './place';
import type { Catalogue } from './registry';
import { revive, type EntityOf, type Revival } from './reviver';
import { migrate, validate } from './upgrade';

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

    const [exact, wasLenient] = [this.#exact, this.#isLenient];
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
      this.#isLenient = wasLenient;
    }
  }

  instance(name: string, json: unknown): object {
    const entry = this.catalogue.require(name, this.place);
    if (entry.sort !== 'class') this.place.expected('the name of a class', name);
    return this.decode(entry, json);
  }

  component(name: string): object {
    const { type } = this.catalogue.require(name, this.place);
    return this.owner?.get(type) ?? this.place.expected("one of the entity's components", name);
  }

  markExact(): void {
    (this.#exact ??= new Set()).add(this.place.path.join('\0'));
  }

  #isExact(): boolean {
    return this.#exact?.has(this.place.path.join('\0')) ?? false;
  }

  #build(entry: Entry, data: unknown, blank?: object): object {
    const { options, valueSort } = entry;
    const place: Place = this.place;
    if (options.decode) {
      const value = place.attempt('INVALID_DATA', 'decode', () => options.decode!(data as never));
      const isClass = valueSort === 'class';
      if (isObject(value) && (!isClass || value instanceof (entry.type as new () => object)))
        return value;
      place.fail('INVALID_DATA', `decode gave no ${entry.name}`, 'Make it return one');
    }
    const { mould } = entry;
    const hasFields = mould?.sort === 'object' || mould?.sort === 'instance';
    if (valueSort === 'factory' && (!hasFields || !isFields(data) || this.#isExact())) {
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
      if (!mould?.fields.has(key) && !accessors.includes(key))
        this.#expectFree(key, blank, mould, entry);
      const expected = mould?.fields.get(key);
      const isFixed = entry?.sort === 'packed' || expected?.sort === 'symbol';
      if (isFixed && expected!.sort !== typeof data[key]) this.#mismatch(data[key], expected!);
      fields[key] = this.#conform(data[key], expected);
      path.pop();
    }
    this.#assign(blank, fields);
    if (accessors.length === 0) return blank;
    // Setters have had the fields to go by. The fields have the last word, as setters may round.
    for (const key of accessors) delete fields[key];
    return this.#assign(blank, fields);
  }

  #assign(blank: object, fields: Fields): object {
    try {
      for (const key in fields) (blank as Fields)[key] = fields[key];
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
    const isHook = entry !== undefined && (key === 'onAttach' || key === 'onDetach');
    if (isHook || key === '__proto__' || (!isFields(blank) && key in blank))
      place.fail('INVALID_DATA', 'this is the name of a method or a getter', 'Remove the field');
  }

  /** Checks a value against its default, which also gives it its class and its missing fields. */
  #conform(value: unknown, mould: Mould | undefined): unknown {
    if (!mould || this.#isExact()) return value;
    const sort = sortOfValue(value);
    if (sort === 'object' && (mould.sort === 'object' || mould.sort === 'instance')) {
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
