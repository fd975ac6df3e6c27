import type { Entity } from '../entity/entity';
import { isObject, isPlain, nameOf, reject } from '../../support/errors/fail';
import type { Fields } from '../changes/change';
import { extendsBuiltIn } from '../../support/values/built-ins';
import { KIND, TARGET } from '../../support/values/keys';
import type { KindLinks, KindStorage } from './kind-hooks';
import type { ComponentType } from './types';

export { KIND, TARGET };

let nextId = 0;

/**
 * One concrete sort of component: a definition, a class, or a class under one symbol. Users name
 * *types*; a kind answers to one or more of them.
 */
export class Kind {
  readonly id = nextId++;
  readonly name: string;
  /** An entity holds one component per place. */
  readonly slotKey: ComponentType;
  /** Kinds with a base class in common share a family, in which the order of adding counts. */
  family = this.id;
  /** The base classes that it answers to. */
  readonly bases: unknown[] = [];
  /** Whether queries pass its value to their callbacks. */
  hasValue = true;
  /** Whether it hides its entity from the queries that do not name it. */
  hidesFromQueries = false;
  /** Whether a value of it has been seen to have `onAttach` or `onDetach`. */
  hasHooks = false;
  /** Whether a value of it can be a collection or another built-in, which `set` must look for. */
  mayBeBuiltIn: boolean;
  storage: KindStorage | undefined;
  links: KindLinks | undefined;

  constructor(
    /** The exact class or definition; the symbol, for an object without a class. */
    readonly type: ComponentType,
    readonly symbol?: symbol,
  ) {
    this.slotKey = symbol ?? type;
    this.name = nameOf(this.slotKey);
    this.mayBeBuiltIn = isClass(type) && extendsBuiltIn(type);
  }

  matchesType(type: unknown): boolean {
    return type === this.type || type === this.slotKey || this.bases.includes(type);
  }

  /** Makes the value to store from what was passed to `add`. */
  create(input: object): object {
    return input;
  }

  /** What users would see for a value that `create` made. */
  toPublicValue(value: object): object {
    return value;
  }

  /** What users see for a slot, where that is not simply what the slot holds. */
  read?(entity: Entity, slot: number, type?: unknown): object;

  /** Checks a patch, and gives it as it will be stored. */
  normalizePatch(patch: Fields): Fields {
    return patch;
  }
}

/** The kind of a definition or an entry; nothing for a class, an instance or a symbol. */
export function definedKind(subject: unknown): Kind | undefined {
  return (subject as { [KIND]?: Kind } | null | undefined)?.[KIND];
}

/** The target of a pair such as `ChildOf(parent)`; nothing for any other type. */
export function targetOf(type: unknown): Entity | undefined {
  return (type as { [TARGET]?: Entity } | null | undefined)?.[TARGET];
}

/** Throws unless `type` is a class, a definition, a pair or a symbol. */
export function expectType(operation: string, type: unknown): asserts type is ComponentType {
  if (
    typeof type === 'symbol' ||
    isClass(type) ||
    targetOf(type) ||
    (type && definedKind(type)?.type === type)
  )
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
  if (guess !== undefined && guess.slotKey === input.constructor) return guess;
  return classKinds.get(input.constructor) ?? kindOfClass(input);
}

type Class = new () => object;

const classKinds = new WeakMap<object, Kind>();
const namedKinds = new Map<symbol, Map<unknown, Kind>>();

function isClass(value: unknown): value is Class {
  return typeof value === 'function' && value.prototype !== undefined;
}

/** A bare array is far more likely a list of components, and an entity was meant for `addEntity`. */
function kindOfClass(instance: object): Kind | undefined {
  if (isPlain(instance) || Reflect.get(instance, Symbol.toStringTag) === 'Entity') return undefined;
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
