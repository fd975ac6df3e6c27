import type { Entity } from '../../index';
import {
  accessorsOf,
  describe,
  nameOf,
  warnIfPromise,
  type Fields,
  type Kind,
} from '../../internal';
import { builtInToText, isBuiltIn } from './built-ins';
import { classFactsOf, hidesMember } from './class-facts';
import { MAX_DEPTH, type DataCursor } from './data-cursor';
import type { InferredSchema } from './inferred-schema';
import { LossReporter } from './loss-reporter';
import type { RegisteredType } from './registered-type';
import type { TypeTable } from './registry';
import { isIndex } from './sparse-array';
import type { EntityData, Json } from './types';
import { isFields, sortOfValue } from './value-sort';

/** Gives the id under which an entity is stored, or nothing for one that is not stored. */
export type IdOf = (entity: Entity) => number | string | undefined;

const OMIT_REMEDY = 'Leave the field out with omit, or register encode and decode';

/** Turns live values into plain JSON that shares nothing with them. Throws `UNSAVABLE`. */
export class Encoder {
  /** The types past their first version whose data has been encoded. */
  readonly versionedTypes = new Set<RegisteredType>();
  /** While a subclass's fields are written: the stored names of its components, by value. */
  components: Map<unknown, string> | undefined;
  readonly #losses: LossReporter | undefined;

  constructor(
    readonly typeTable: TypeTable,
    readonly idOf: IdOf,
    readonly cursor: DataCursor,
    { warnsOfLoss = true } = {},
  ) {
    this.#losses = warnsOfLoss ? new LossReporter(typeTable, cursor) : undefined;
  }

  /** One component, one link's data, or the fields of a subclass of `Entity`. A tag gives `true`. */
  encode(registered: RegisteredType, value: object): Json {
    const json = this.#encodeUnchecked(registered, value);
    if (registered.options.schema && registered.valueSort !== 'tag')
      this.#losses?.checkSchema(registered, json);
    return json;
  }

  #encodeUnchecked(registered: RegisteredType, value: object): Json {
    const { options, valueSort } = registered;
    if (registered.version > 1) this.versionedTypes.add(registered);
    if (valueSort === 'tag') return true;
    if (options.encode) {
      const encoded = this.cursor.attempt('UNSAVABLE', 'encode', () => options.encode!(value));
      warnIfPromise(encoded, `The encode function of ${registered.name}`);
      // A bare `null` would read as a removal.
      return this.#encodeValue(encoded) ?? { $exact: null };
    }
    const { inferred } = registered;
    if (valueSort === 'record' || valueSort === 'packed')
      return this.#encodeFields(value, inferred, registered);
    if (
      valueSort === 'factory' &&
      !(inferred && this.#isLikeDefault(value, inferred, registered))
    ) {
      return this.#encodeValue(value, inferred);
    }
    this.#expectRestorable(registered, value);
    return this.#encodeFields(value, inferred, registered);
  }

  /** One link to the entity that is stored under `target`. */
  link(registered: RegisteredType, target: number | string, value: object): Json {
    const data = this.encode(registered, value);
    return registered.valueSort === 'tag' ? target : { target, data };
  }

  /** The registered type for a part's kind. Throws for an unregistered subclass of a registered class. */
  registeredTypeOf(kind: Kind): RegisteredType | undefined {
    const { typeTable } = this;
    const registered = typeTable.ofKind(kind);
    if (registered || kind.isDerived) return registered;
    // A user who registered a base class expects the instances of its subclasses to be stored too.
    const base = kind.bases.map((type) => typeTable.ofType(type)).find(Boolean);
    if (!base) return undefined;
    this.#refuse(
      `${kind.name} extends ${base.name}, but is not in the registry itself`,
      'Register each subclass under a name of its own',
    );
  }

  /** Whether a factory's value can be rebuilt by writing fields to what the factory makes. */
  #isLikeDefault(value: object, inferred: InferredSchema, { omit }: RegisteredType): boolean {
    const { sort, sample } = inferred;
    if (sort === 'object') return isFields(value) && (!!omit || inferred.isCoveredBy(value));
    const isSame = Object.getPrototypeOf(value) === Object.getPrototypeOf(sample);
    return sort === 'instance' && isSame && !this.typeTable.ofType(value.constructor);
  }

  /** Throws unless writing the stored fields to a blank would bring `value` back. */
  #expectRestorable(registered: RegisteredType, value: object): void {
    const { inferred, name, valueSort } = registered;
    const sample = inferred?.sample as Fields | undefined;
    const symbol = (value as Fields).name;
    const isNamed = valueSort === 'symbol' || (valueSort === 'class' && typeof symbol === 'symbol');
    if (isNamed && (symbol !== sample?.name || value.constructor !== sample?.constructor)) {
      this.#refuse(
        `${name} would not come back with its class and its symbol`,
        'Register it as { type: itsSymbol, create: () => anInstance }',
      );
    }
    const sort = inferred?.sort ?? sortOfValue(value);
    if (sort !== 'instance' && sort !== 'object' && sort !== 'entity')
      this.#refuse(`${name} does not keep its state in fields`, 'Register encode and decode');
    if (sample && Object.isFrozen(sample) && storesFields(registered, sample))
      this.#refuse(
        `a new ${name} is frozen, so its fields could not be loaded`,
        'Register encode and decode',
      );
    const { hasPrivate } = classFactsOf(value);
    const accessors = accessorsOf(value);
    if (
      hasPrivate &&
      !registered.options.create &&
      (!registered.isConstructed || accessors.length === 0)
    ) {
      this.#refuse(
        `${name} has #private fields, which would be lost`,
        'Register encode and decode, or create if they need no saving',
      );
    }
    if (hasPrivate) this.#losses?.checkPrivateState(registered, value);
  }

  #encodeFields(value: object, inferred?: InferredSchema, registered?: RegisteredType): EntityData {
    const data: EntityData = {};
    const keys = Object.keys(value);
    this.#losses?.checkObject(value, keys.length, inferred, registered);
    const accessors = accessorsOf(value);
    if (accessors.length > 0) keys.push(...accessors);
    const fieldSchemas = inferred?.fields;
    const omit = registered?.omit;
    let expectedCount = 0;
    for (let i = 0; i < keys.length; i++) {
      const key = keys[i];
      const expected = fieldSchemas?.get(key);
      const isExpected = expected !== undefined || fieldSchemas?.has(key);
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
      // The constructor makes the functions, streams and `name` symbol again, so they are not stored.
      if (registered && expected?.sort === 'code' && sortOfValue(field) === 'code') continue;
      if (registered && key === 'name' && typeof field === 'symbol') {
        if (field !== expected?.sample) this.#losses?.report('the symbol in name is not stored');
        continue;
      }
      this.cursor.path.push(key);
      if (key === '__proto__') this.#refuse('this key is not safe to load', 'Use a Map');
      const json = this.#encodeValue(field, expected);
      const isDeclared = isExpected || accessors.includes(key);
      if (!isDeclared && hidesMember(key, value, { isComponent: registered !== undefined }))
        this.#losses?.report('this field hides a method, and is not stored', 'Rename the field');
      else data[escapeKey(key)] = inferred?.findInOtherCase(key) ? { $exact: json } : json;
      this.cursor.path.pop();
    }
    if (fieldSchemas && expectedCount < fieldSchemas.size) {
      for (const key of fieldSchemas.keys())
        if (!keys.includes(key) && !omit?.has(key)) data[escapeKey(key)] = { $deleted: true };
    }
    return data;
  }

  /** A value that is unlike its default is marked, so that loading can tell it from a mistake. */
  #encodeValue(value: unknown, inferred?: InferredSchema): Json {
    if (!inferred && isJsonPrimitive(value)) return value;
    if (this.cursor.path.length > MAX_DEPTH)
      this.#refuse(`the value holds itself, or is over ${MAX_DEPTH} levels deep`, OMIT_REMEDY);
    const sort = sortOfValue(value);
    const componentName = this.components?.get(value);
    if (componentName !== undefined) return { $exact: { $component: componentName } };
    const matchesDefault =
      !inferred ||
      (inferred.sort === sort && (sort !== 'object' || inferred.isCoveredBy(value as object)));
    return matchesDefault
      ? this.#encodeBySort(value, sort, inferred)
      : { $exact: this.#encodeBySort(value, sort) };
  }

  #encodeBySort(value: unknown, sort: string, inferred?: InferredSchema): Json {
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
        return this.#encodeFields(value as object, inferred);
      case 'array':
        return this.#encodeArray(value as unknown[]);
      case 'Set':
        return { $Set: this.#encodeItems([...(value as Set<unknown>)]) };
      case 'Map':
        return { $Map: this.#encodeItems([...(value as Map<unknown, unknown>)]) };
    }
    if (!isBuiltIn(tag)) return this.#encodeInstance(value, sort, inferred);
    return { [`$${tag}`]: this.cursor.attempt('UNSAVABLE', tag, () => builtInToText(tag, value)) };
  }

  #encodeArray(array: readonly unknown[]): Json {
    // An array's indexes come before its other keys.
    const keys = Object.keys(array);
    while (keys.length > 0 && !isIndex(keys[keys.length - 1])) {
      keys.pop();
      this.#losses?.report('the properties that were added to an array are not stored');
    }
    if (keys.length === array.length) return this.#encodeItems(array);
    const sparse: EntityData = { length: array.length };
    for (const key of keys) {
      this.cursor.path.push(Number(key));
      sparse[key] = this.#encodeValue(array[Number(key)]);
      this.cursor.path.pop();
    }
    return { $SparseArray: sparse };
  }

  #encodeItems(items: readonly unknown[]): Json[] {
    const { path } = this.cursor;
    return Array.from(items, (item, index) => {
      if (isJsonPrimitive(item)) return item;
      path.push(index);
      const json = this.#encodeValue(item);
      path.pop();
      return json;
    });
  }

  #encodeInstance(value: unknown, sort: string, inferred?: InferredSchema): Json {
    const type = (value as object).constructor;
    const registered = this.typeTable.ofType(type);
    if (registered)
      return { $class: registered.name, $value: this.encode(registered, value as object) };
    if (sort !== 'instance') this.#refuse(`${describe(value)} cannot be stored`, OMIT_REMEDY);
    const isLikeDefault = type === (inferred?.sample as object | undefined)?.constructor;
    if (isLikeDefault && !classFactsOf(value as object).hasPrivate)
      return this.#encodeFields(value as object, inferred);
    this.#refuse(
      `the class ${nameOf(type)} is not in the registry`,
      'Register it, or leave the field out with omit',
    );
  }

  #refuse(cause: string, remedy: string): never {
    return this.cursor.fail('UNSAVABLE', cause, remedy);
  }
}

/** Doubles a leading `$`, so that a field's name cannot be taken for a tag. */
function escapeKey(key: string): string {
  return key[0] === '$' ? `$${key}` : key;
}

/** Whether a value has an own field that loading would write. */
function storesFields({ omit }: RegisteredType, value: Fields): boolean {
  return Object.keys(value).some(
    (key) => !omit?.has(key) && !['code', 'symbol'].includes(sortOfValue(value[key])),
  );
}

/** Whether JSON gives this very value back. */
function isJsonPrimitive(value: unknown): value is null | boolean | number | string {
  return typeof value === 'number'
    ? Number.isFinite(value) && !Object.is(value, -0)
    : typeof value === 'string' || typeof value === 'boolean' || value === null;
}
