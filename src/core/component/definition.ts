import { fail, isObject, isPlain, reject } from '../../support/errors/fail';
import { deepCopy } from '../../support/values/deep-copy';
import type { Fields } from '../../support/values/fields';
import { InstanceCopier } from '../../support/values/instance-copier';
import { KIND } from '../../support/values/keys';
import { Kind } from './kind';
import { definedKind } from './type-keys';
import type { ComponentDefinition, ComponentEntry, Definition, ReadonlyValue, Tag } from './types';

/** A record component without defaults. It is added by calling it with every required field. */
export interface RecordDefinition<T extends object> extends Definition<T> {
  /** Pairs the type with its fields, ready for `add` or `spawn`. */
  (fields: T | ReadonlyValue<T>): ComponentEntry;
  /** Makes `add` and `spawn` refuse the bare definition, as they do a class that needs arguments. */
  new (callWithFieldsInstead: never): T;
  /** Has the same purpose in generic code. It exists in the types alone. */
  readonly prototype: T;
}

/** What calling a definition returns. The value is made anew each time the entry is added. */
export interface DefinitionEntry {
  readonly [KIND]: Kind;
  readonly init?: object;
}

/** Makes a value: from a record's defaults and some of its fields, or from a factory unless one is given. */
export interface ValueFactory {
  (init?: object): object;
  readonly sort: 'record' | 'factory';
  /** The function or class that the definition was given, if any. */
  readonly factory?: object;
}

type Make = (init?: object) => object;

/** A kind whose values are made by a function, from the argument that its definition was given. */
export class FactoryKind extends Kind {
  constructor(
    type: object,
    readonly make: ValueFactory,
  ) {
    super(type as Tag);
    this.mayBeBuiltIn = make.sort === 'factory';
  }

  override create(input: object): object {
    return this.make((input as DefinitionEntry).init);
  }
}

/** Names `definition` and gives it the kind that `makeKind` returns. */
export function define<T>(name: string, definition: object, makeKind: (type: object) => Kind): T {
  if (typeof name !== 'string') reject('define a component', name, 'its name first, as a string');
  Object.defineProperty(definition, 'name', { value: name, enumerable: true });
  // A type is known by its identity, so Vue must not wrap a definition in a proxy.
  Object.defineProperty(definition, Symbol.toStringTag, { value: 'Definition' });
  return Object.defineProperty(definition, KIND, { value: makeKind(definition) }) as T;
}

/** Makes a definition that can be called with an object to give an entry. */
export function defineCallable<T>(name: string, makeKind: (type: object) => Kind): T {
  const definition = (init?: object): DefinitionEntry => {
    if (init !== undefined && !isObject(init))
      reject(`make ${name}`, init, 'an object, or nothing');
    return { [KIND]: kind, init };
  };
  const defined = define<T>(name, definition, makeKind);
  const kind = definedKind(defined)!;
  return defined;
}

/**
 * Defines a record component without defaults, from a type such as an API client's interface.
 * `Issue(dto)` adds a shallow copy of `dto`.
 */
export function component<T extends object>(name: string): RecordDefinition<T>;
/**
 * Defines a component whose values come from a factory. `Heading` adds a new value, and
 * `Heading(vector)` adds that very object.
 */
export function component<T extends object>(
  name: string,
  create: () => T,
): ComponentDefinition<T, T>;
/** Defines a component whose values are instances of a class that needs no arguments. */
export function component<T extends object>(
  name: string,
  create: new () => T,
): ComponentDefinition<T, T>;
/**
 * Defines a record component. `Health` adds a deep copy of the defaults, and `Health({ hp: 5 })`
 * overrides some of them; a field given as `undefined` keeps its default.
 */
export function component<T extends object>(name: string, defaults: T): ComponentDefinition<T>;
export function component(name: string, ...sources: object[]): Definition {
  // Defaults that are `undefined` by mistake, as in an import cycle, are still refused.
  const make = sources.length > 0 ? valueFactoryOf(name, sources[0]) : withoutDefaults(name);
  return defineCallable(name, (type) => new FactoryKind(type, make));
}

/** Defines a component without data, such as `Dead` or `Selected`. */
export function tag(name: string): Tag {
  return define(name, {}, createTagKind);
}

/** A tag that hides its entity from every query that does not name it. */
export const Disabled: Tag = /* @__PURE__ */ define('Disabled', {}, (type) => {
  const kind = createTagKind(type);
  kind.hidesFromQueries = true;
  return kind;
});

function createTagKind(type: object): Kind {
  const kind = new Kind(type as Tag);
  kind.hasValue = false;
  return kind;
}

/** Returns the function that makes values from a factory, or from defaults. */
export function valueFactoryOf(name: string, source: object): ValueFactory {
  return typeof source === 'function'
    ? Object.assign(fromFactory(name, source), { sort: 'factory' as const, factory: source })
    : Object.assign(fromDefaults(name, source), { sort: 'record' as const });
}

/** Tells classes, those compiled to functions too, from factories written with `function`. */
function needsNew(factory: object): factory is new () => object {
  const prototype = Object.getOwnPropertyDescriptor(factory, 'prototype');
  if (!isObject(prototype?.value)) return false;
  const hasMethods = Object.getOwnPropertyNames(prototype.value).length > 1;
  return !prototype.writable || hasMethods || !isPlain(prototype.value);
}

function fromFactory(name: string, factory: object): Make {
  const create = needsNew(factory) ? () => new factory() : (factory as () => object);
  return (init) => {
    const value = init ?? create();
    if (isObject(value)) return value;
    reject(`make ${name}`, value, 'a factory that returns an object', 'INVALID_COMPONENT');
  };
}

/** Returns a function that makes a record from its own copy of `defaults` and some overrides. */
function fromDefaults(name: string, defaults: object): Make {
  if (!isObject(defaults) || !isPlain(defaults)) {
    reject(`define ${name}`, defaults, 'its defaults as a plain object, or a factory');
  }
  const template = deepCopy(defaults) as Fields;
  return Object.values(template).some(isObject)
    ? (init) => override(new InstanceCopier().copy(template), init as Fields)
    : (init) => override({ ...template }, init as Fields);
}

function withoutDefaults(name: string): ValueFactory {
  const make: Make = (init) => {
    if (!init)
      fail('INVALID_COMPONENT', `make ${name}`, 'it has no defaults', `Pass ${name}({ … })`);
    const record: Fields = { ...init };
    if (Object.hasOwn(record, '__proto__')) delete record['__proto__'];
    return record;
  };
  return Object.assign(make, { sort: 'record' as const });
}

/** A field given as `undefined` keeps its default, as a parameter would. */
function override(record: Fields, init: Fields | undefined): object {
  for (const key in init)
    if (init[key] !== undefined && key !== '__proto__') record[key] = init[key];
  return record;
}
