import type { Entity } from '../entity/entity';
import { isObject, isPlain, nameOf, reject } from '../errors/fail';
import type { Chunks } from '../query/chunk';
import type { QuerySource } from '../query/source';
import type { Fields } from '../record/change';
import type { Store } from '../storage/store';
import type { ComponentType } from './types';

/** The property under which definitions and entries carry their kind. */
export const KIND = Symbol('kind');

/** Keeps the values of some kinds elsewhere than in the entity's slots. */
export interface KindStorage {
  /** The value in any slot of an entity that has such a kind. */
  read(entity: Entity, slot: number): object;
  /** Follows an entity of `store` that has changed shape, entered or left. */
  place(entity: Entity, store: Store): void;
  chunks(source: QuerySource): Chunks;
}

let nextId = 0;

/**
 * One concrete sort of component: a definition, a class, or a class under one symbol. Users name
 * *types*; a kind answers to one or more of them.
 */
export class Kind {
  readonly id = nextId++;
  readonly name: string;
  /** An entity holds one component per place. */
  readonly place: ComponentType;
  /** Kinds with a base class in common share a family, in which the order of adding counts. */
  family = this.id;
  /** The base classes that it answers to. */
  readonly bases: unknown[] = [];
  /** Whether queries pass its value to their callbacks. */
  hasValue = true;
  storage: KindStorage | undefined;

  constructor(
    /** The exact class or definition; the symbol, for an object without a class. */
    readonly type: ComponentType,
    readonly symbol?: symbol,
  ) {
    this.place = symbol ?? type;
    this.name = nameOf(this.place);
  }

  answers(type: unknown): boolean {
    return type === this.type || type === this.place || this.bases.includes(type);
  }

  /** Makes the value to store from what was passed to `add`. */
  create(input: object): object {
    return input;
  }

  /** Checks a patch, and gives it as it will be stored. */
  conform(patch: Fields): Fields {
    return patch;
  }
}

/** The kind of a definition or an entry; nothing for a class, an instance or a symbol. */
export function definedKind(subject: unknown): Kind | undefined {
  return (subject as { [KIND]?: Kind } | null | undefined)?.[KIND];
}

/** Throws unless `type` is a class, a definition or a symbol. */
export function expectType(operation: string, type: unknown): asserts type is ComponentType {
  if (typeof type === 'symbol' || isClass(type) || (type && definedKind(type)?.type === type))
    return;
  reject(operation, type, 'a component class, definition or symbol', 'INVALID_TYPE');
}

/** Turns a class into an instance of it, and leaves any other input as it is. */
export function instantiate(input: object): object {
  return isClass(input) && !definedKind(input) ? new input() : input;
}

/**
 * The kind of an instance, a definition or an entry; nothing if `input` is no component. A right
 * `guess` saves a look-up.
 */
export function kindOf(input: unknown, guess?: Kind): Kind | undefined {
  const defined = definedKind(input);
  if (defined !== undefined || !isObject(input)) return defined;
  const { name } = input as { name?: unknown };
  if (typeof name === 'symbol') return namedKind(input, name);
  if (guess !== undefined && guess.place === input.constructor) return guess;
  return classKinds.get(input.constructor) ?? kindOfClass(input);
}

type Class = new () => object;

const classKinds = new WeakMap<object, Kind>();
const namedKinds = new Map<symbol, Map<unknown, Kind>>();

function isClass(value: unknown): value is Class {
  return typeof value === 'function' && value.prototype !== undefined;
}

/** A bare array is far more likely a list of components than a component. */
function kindOfClass(instance: object): Kind | undefined {
  if (isPlain(instance)) return undefined;
  const prototype = Object.getPrototypeOf(instance) as object;
  return Array.isArray(prototype) ? undefined : classKind(prototype.constructor as Class);
}

function classKind(type: Class): Kind {
  let kind = classKinds.get(type);
  if (!kind) {
    classKinds.set(type, (kind = new Kind(type)));
    const parent = Object.getPrototypeOf(type.prototype) as object | null;
    if (parent && !isPlain(type.prototype as object) && !Array.isArray(parent)) {
      inherit(kind, classKind(parent.constructor as Class));
    }
  }
  return kind;
}

function namedKind(instance: object, symbol: symbol): Kind {
  let kinds = namedKinds.get(symbol);
  if (!kinds) namedKinds.set(symbol, (kinds = new Map<unknown, Kind>()));
  let kind = kinds.get(instance.constructor);
  if (!kind) {
    const unnamed = kindOfClass(instance);
    kinds.set(instance.constructor, (kind = new Kind(unnamed?.type ?? symbol, symbol)));
    if (unnamed) inherit(kind, unnamed);
  }
  return kind;
}

function inherit(kind: Kind, base: Kind): void {
  kind.family = base.family;
  kind.bases.push(base.type, ...base.bases);
}
