import type { Entity } from '../../../index';
import { describe, nameOf, warnIfPromise, type Fields, type Kind } from '../../../internal';
import { builtInToText, isBuiltIn } from './built-ins';
import type { Entry } from './entry';
import { LossReporter } from './losses';
import { classOf, hidesMember, isFields, sortOfValue, type Mould } from './mould';
import { MAX_DEPTH, type Place } from './place';
import type { Catalogue } from './registry';
import { isIndex } from './sparse-array';
import type { EntityData, Json } from './types';

/** Gives the id under which an entity is stored, or nothing for one that is not stored. */
export type IdOf = (entity: Entity) => number | string | undefined;

const OMIT = 'Leave the field out with omit, or register encode and decode';

/** Turns live values into plain JSON that shares nothing with them. Throws `UNSAVABLE`. */
export class Encoder {
  /** The types whose data it has written. */
  readonly used = new Set<Entry>();
  /** While a subclass's fields are written: the stored names of its components, by value. */
  components: Map<unknown, string> | undefined;
  readonly #losses: LossReporter | undefined;

  constructor(
    readonly catalogue: Catalogue,
    readonly idOf: IdOf,
    readonly place: Place,
    { warnsOfLoss = true } = {},
  ) {
    this.#losses = warnsOfLoss ? new LossReporter(catalogue, place) : undefined;
  }

  /** One component, one link's data, or the fields of a subclass of `Entity`. A tag gives `true`. */
  encode(entry: Entry, value: object): Json {
    const json = this.#encode(entry, value);
    if (entry.options.schema && entry.valueSort !== 'tag') this.#losses?.checkSchema(entry, json);
    return json;
  }

  #encode(entry: Entry, value: object): Json {
    const { options, valueSort } = entry;
    if (entry.version > 1) this.used.add(entry);
    if (valueSort === 'tag') return true;
    if (options.encode) {
      const encoded = this.place.attempt('UNSAVABLE', 'encode', () => options.encode!(value));
      warnIfPromise(encoded, `The encode function of ${entry.name}`);
      // A bare `null` would read as a removal.
      return this.#value(encoded) ?? { $exact: null };
    }
    const { mould } = entry;
    if (valueSort === 'record' || valueSort === 'packed') return this.#fields(value, mould, entry);
    if (valueSort === 'factory' && !(mould && this.#isLike(value, mould, entry))) {
      return this.#value(value, mould);
    }
    this.#expectRestorable(entry, value);
    return this.#fields(value, mould, entry);
  }

  /** One link to the entity that is stored under `target`. */
  link(entry: Entry, target: number | string, value: object): Json {
    const data = this.encode(entry, value);
    return entry.valueSort === 'tag' ? target : { target, data };
  }

  /** The entry for a part's kind, if it is stored. */
  entryOf(kind: Kind): Entry | undefined {
    const { catalogue } = this;
    const entry = catalogue.ofKind(kind);
    // Whoever registered the base class expects all that answers to it to be stored.
    const base = entry ? undefined : kind.bases.map((type) => catalogue.ofType(type)).find(Boolean);
    if (!base) return entry;
    this.#refuse(
      `${kind.name} extends ${base.name}, but is not in the registry itself`,
      'Register each subclass under a name of its own',
    );
  }

  /** Whether a factory's value can be rebuilt by writing fields to what the factory makes. */
  #isLike(value: object, mould: Mould, { omit }: Entry): boolean {
    const { sort, sample } = mould;
    if (sort === 'object') return isFields(value) && (!!omit || mould.isCoveredBy(value));
    const isSame = Object.getPrototypeOf(value) === Object.getPrototypeOf(sample);
    return sort === 'instance' && isSame && !this.catalogue.ofType(value.constructor);
  }

  #expectRestorable(entry: Entry, value: object): void {
    const { mould, name, valueSort } = entry;
    const sample = mould?.sample as Fields | undefined;
    const symbol = (value as Fields).name;
    const isNamed = valueSort === 'symbol' || (valueSort === 'class' && typeof symbol === 'symbol');
    if (isNamed && (symbol !== sample?.name || value.constructor !== sample?.constructor)) {
      this.#refuse(
        `${name} would not come back with its class and its symbol`,
        'Register it as { type: itsSymbol, create: () => anInstance }',
      );
    }
    const sort = mould?.sort ?? sortOfValue(value);
    if (sort !== 'instance' && sort !== 'object' && sort !== 'entity')
      this.#refuse(`${name} does not keep its state in fields`, 'Register encode and decode');
    if (sample && Object.isFrozen(sample) && storesFields(entry, sample))
      this.#refuse(
        `a new ${name} is frozen, so its fields could not be loaded`,
        'Register encode and decode',
      );
    const { hasPrivate, accessors } = classOf(value);
    if (hasPrivate && !entry.options.create && (!entry.isConstructed || accessors.length === 0)) {
      this.#refuse(
        `${name} has #private fields, which would be lost`,
        'Register encode and decode, or create if they need no saving',
      );
    }
    if (hasPrivate) this.#losses?.checkPrivateState(entry, value);
  }

  #fields(value: object, mould?: Mould, entry?: Entry): EntityData {
    const data: EntityData = {};
    const keys = Object.keys(value);
    this.#losses?.checkObject(value, keys.length, mould, entry);
    const { accessors } = classOf(value);
    if (accessors.length > 0) keys.push(...accessors);
    const moulds = mould?.fields;
    const omit = entry?.omit;
    let expectedCount = 0;
    for (let i = 0; i < keys.length; i++) {
      const key = keys[i];
      const expected = moulds?.get(key);
      const isExpected = expected !== undefined || moulds?.has(key);
      if (isExpected) expectedCount++;
      if (omit?.has(key)) continue;
      const field = (value as Fields)[key];
      if (
        field !== null &&
        expected?.sort === typeof field &&
        isJsonPrimitive(field) &&
        key[0] !== '$'
      ) {
        data[key] = field;
        continue;
      }
      // What the constructor wires up, or names it by, it will make again.
      if (entry && expected?.sort === 'wiring' && sortOfValue(field) === 'wiring') continue;
      if (entry && key === 'name' && typeof field === 'symbol') {
        if (field !== expected?.sample) this.#losses?.report('the symbol in name is not stored');
        continue;
      }
      this.place.path.push(key);
      if (key === '__proto__') this.#refuse('this key is not safe to load', 'Use a Map');
      const json = this.#value(field, expected);
      const isFree = isExpected || accessors.includes(key);
      if (!isFree && hidesMember(key, value, { isComponent: entry !== undefined }))
        this.#losses?.report('this field hides a method, and is not stored', 'Rename the field');
      else data[escapeKey(key)] = mould?.misspelt(key) ? { $exact: json } : json;
      this.place.path.pop();
    }
    if (moulds && expectedCount < moulds.size) {
      for (const key of moulds.keys())
        if (!keys.includes(key) && !omit?.has(key)) data[escapeKey(key)] = { $deleted: true };
    }
    return data;
  }

  /** A value that is unlike its default is marked, so that loading can tell it from a mistake. */
  #value(value: unknown, mould?: Mould): Json {
    if (!mould && isJsonPrimitive(value)) return value;
    if (this.place.path.length > MAX_DEPTH)
      this.#refuse(`the value holds itself, or is over ${MAX_DEPTH} levels deep`, OMIT);
    const sort = sortOfValue(value);
    const own = this.components?.get(value);
    if (own !== undefined) return { $exact: { $component: own } };
    const fits =
      !mould || (mould.sort === sort && (sort !== 'object' || mould.isCoveredBy(value as object)));
    return fits ? this.#sorted(value, sort, mould) : { $exact: this.#sorted(value, sort) };
  }

  #sorted(value: unknown, sort: string, mould?: Mould): Json {
    if (isJsonPrimitive(value)) return value;
    const tag = sort === 'bigint' ? 'BigInt' : sort;
    if (tag === 'Set' || tag === 'Map' || isBuiltIn(tag)) this.#losses?.checkBuiltIn(value, tag);
    switch (sort) {
      case 'number':
        return { $number: value === 0 ? '-0' : String(value) };
      case 'undefined':
        return { $undefined: true };
      case 'entity':
        return { $entity: this.idOf(value as Entity) ?? null };
      case 'object':
        return this.#fields(value as object, mould);
      case 'array':
        return this.#array(value as unknown[]);
      case 'Set':
        return { $Set: this.#items([...(value as Set<unknown>)]) };
      case 'Map':
        return { $Map: this.#items([...(value as Map<unknown, unknown>)]) };
    }
    if (!isBuiltIn(tag)) return this.#instance(value, sort, mould);
    return { [`$${tag}`]: this.place.attempt('UNSAVABLE', tag, () => builtInToText(tag, value)) };
  }

  #array(array: readonly unknown[]): Json {
    // An array's indexes come before its other keys.
    const keys = Object.keys(array);
    while (keys.length > 0 && !isIndex(keys[keys.length - 1])) {
      keys.pop();
      this.#losses?.report('the properties that were added to an array are not stored');
    }
    if (keys.length === array.length) return this.#items(array);
    const sparse: EntityData = { length: array.length };
    for (const key of keys) {
      this.place.path.push(Number(key));
      sparse[key] = this.#value(array[Number(key)]);
      this.place.path.pop();
    }
    return { $SparseArray: sparse };
  }

  #items(items: readonly unknown[]): Json[] {
    const { path } = this.place;
    return Array.from(items, (item, index) => {
      if (isJsonPrimitive(item)) return item;
      path.push(index);
      const json = this.#value(item);
      path.pop();
      return json;
    });
  }

  #instance(value: unknown, sort: string, mould?: Mould): Json {
    const type = (value as object).constructor;
    const entry = this.catalogue.ofType(type);
    if (entry) return { $class: entry.name, $value: this.encode(entry, value as object) };
    if (sort !== 'instance') this.#refuse(`${describe(value)} cannot be stored`, OMIT);
    const isLikeDefault = type === (mould?.sample as object | undefined)?.constructor;
    if (isLikeDefault && !classOf(value as object).hasPrivate)
      return this.#fields(value as object, mould);
    this.#refuse(
      `the class ${nameOf(type)} is not in the registry`,
      'Register it, or leave the field out with omit',
    );
  }

  #refuse(cause: string, remedy: string): never {
    return this.place.fail('UNSAVABLE', cause, remedy);
  }
}

/** A field's stored name, which no tag has. */
function escapeKey(key: string): string {
  return key[0] === '$' ? `$${key}` : key;
}

/** Whether a value has an own field that loading would write. */
function storesFields({ omit }: Entry, value: Fields): boolean {
  return Object.keys(value).some(
    (key) => !omit?.has(key) && !['wiring', 'symbol'].includes(sortOfValue(value[key])),
  );
}

/** Whether JSON gives this very value back. */
function isJsonPrimitive(value: unknown): value is null | boolean | number | string {
  return typeof value === 'number'
    ? Number.isFinite(value) && !Object.is(value, -0)
    : typeof value === 'string' || typeof value === 'boolean' || value === null;
}
