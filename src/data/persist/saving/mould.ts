import { isObservable, Subscription } from 'rxjs';
import { DisposeBag, Entity } from '../../../index';
import { isEntity, isObject, isPlain, type Fields } from '../../../internal';

/**
 * What sort of value something is: its `typeof`, `null`, `array`, `object` if plain, `instance`,
 * `entity`, `wiring` (functions, streams, subscriptions), or a built-in's tag, such as `Map`.
 */
export function sortOfValue(value: unknown): string {
  if (!isObject(value)) {
    return value === null ? 'null' : typeof value === 'function' ? 'wiring' : typeof value;
  }
  if (isPlain(value)) return 'object';
  if (isEntity(value)) return 'entity';
  if (isObservable(value) || value instanceof Subscription || value instanceof DisposeBag)
    return 'wiring';
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  if (tag === 'Object') return 'instance';
  if (ArrayBuffer.isView(value)) return tag;
  // A subclass of a built-in would come back as the built-in.
  if (!isPlain(Object.getPrototypeOf(value) as object)) return 'foreign';
  return tag === 'Array' ? 'array' : tag;
}

/** Whether parsed data is an object with fields. */
export function isFields(value: unknown): value is Fields {
  return isObject(value) && isPlain(value);
}

/** What a default value says of the values in its place: their sort, their class and their fields. */
export class Mould {
  readonly sort: string;
  #fields: Map<string, Mould | undefined> | undefined;
  #folded: Map<string, string> | undefined;

  constructor(readonly sample: unknown) {
    this.sort = sortOfValue(sample);
  }

  /** The default's fields. One that is `null` or `undefined` says nothing, so it has no mould. */
  get fields(): ReadonlyMap<string, Mould | undefined> {
    return (this.#fields ??= new Map(
      [...Object.keys(this.sample as object), ...classOf(this.sample as object).accessors].map(
        (key) => [key, mouldOf(() => (this.sample as Fields)[key])],
      ),
    ));
  }

  /** Whether the default is a plain object or an instance, and so is stored as fields. */
  get hasFields(): boolean {
    return this.sort === 'object' || this.sort === 'instance';
  }

  /** The mould of one field, if the default has fields. */
  ofField(key: string): Mould | undefined {
    return this.hasFields ? this.fields.get(key) : undefined;
  }

  /** Whether a plain object has all of the default's fields, so that loading would add none. */
  isCoveredBy(value: object): boolean {
    return [...this.fields.keys()].every((key) => Object.hasOwn(value, key));
  }

  /** The field that `key` would be but for its letter case. */
  misspelt(key: string): string | undefined {
    if (this.fields.has(key)) return undefined;
    this.#folded ??= new Map([...this.fields.keys()].map((name) => [name.toLowerCase(), name]));
    return this.#folded.get(key.toLowerCase());
  }
}

/** The mould of a default, unless it is missing or cannot be had. */
export function mouldOf(read: () => unknown): Mould | undefined {
  try {
    const sample = read();
    return sample === undefined || sample === null ? undefined : new Mould(sample);
  } catch {
    // A constructor or a getter that needs arguments just leaves us without a default.
    return undefined;
  }
}

/** What a class keeps outside its instances' own properties. */
export interface ClassFacts {
  /** Properties with both a getter and a setter, which are stored as fields. */
  readonly accessors: readonly string[];
  /** Whether its source uses a `#private` field. */
  readonly hasPrivate: boolean;
  /** The `#private` fields of instances that no accessor reads or assigns. */
  readonly unexposed: readonly string[];
}

const PLAIN: ClassFacts = { accessors: [], hasPrivate: false, unexposed: [] };
const facts = new WeakMap<object, ClassFacts>();

/** The facts of a value's class, with those of its base classes. */
export function classOf(value: object): ClassFacts {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (!prototype) return PLAIN;
  let found = facts.get(prototype);
  if (!found) facts.set(prototype, (found = study(prototype)));
  return found;
}

function study(prototype: object): ClassFacts {
  if (prototype === Entity.prototype || !Object.getPrototypeOf(prototype)) return PLAIN;
  const base = classOf(prototype);
  const pairs = Object.entries(Object.getOwnPropertyDescriptors(prototype)).filter(
    ([, property]) => property.get !== undefined && property.set !== undefined,
  );
  const source = String(prototype.constructor);
  const used = privateNames(source, USED_PRIVATE);
  const accountedFor = new Set([
    ...privateNames(source, NOT_INSTANCE_STATE),
    ...pairs.flatMap(([, property]) => [
      ...privateNames(String(Reflect.get(property, 'get')), USED_PRIVATE),
      ...privateNames(String(Reflect.get(property, 'set')), ASSIGNED_PRIVATE),
    ]),
  ]);
  return {
    accessors: [...new Set([...base.accessors, ...pairs.map(([key]) => key)])],
    hasPrivate: base.hasPrivate || used.length > 0,
    unexposed: [...base.unexposed, ...used.filter((name) => !accountedFor.has(name))],
  };
}

const USED_PRIVATE = /\.(#[\w$]+)(?![\w$(])/g;
const ASSIGNED_PRIVATE = /\.(#[\w$]+)\s*=(?!=)/g;
const NOT_INSTANCE_STATE = /\b(?:static|get|set)\s*(#[\w$]+)/g;

function privateNames(source: string, pattern: RegExp): string[] {
  return [...new Set(Array.from(source.matchAll(pattern), ([, name]) => name))];
}

/** Whether a stored field that the defaults lack would hide a method, a getter or a hook. */
export function hidesMember(key: string, blank: object, { isComponent = false } = {}): boolean {
  if (isComponent && (key === 'onAttach' || key === 'onDetach')) return true;
  return !isFields(blank) && key in (Object.getPrototypeOf(blank) as object);
}
