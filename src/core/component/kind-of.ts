import { isObject, isPlain } from '../../support/errors/fail';
import { isClass } from './expect-type';
import { Kind } from './kind';
import { definedKind } from './type-keys';

type Class = new () => object;

const kindsByClass = new WeakMap<object, Kind>();
/** By symbol, and then by the class of the instance. */
const kindsBySymbol = new Map<symbol, Map<unknown, Kind>>();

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
  if (typeof name === 'symbol') return kindOfNamedInstance(input, name);
  if (guess !== undefined && guess.slotKey === input.constructor) return guess;
  return kindsByClass.get(input.constructor) ?? kindOfInstance(input);
}

/** A bare array is far more likely a list of components, and an entity was meant for `addEntity`. */
function kindOfInstance(instance: object): Kind | undefined {
  if (isPlain(instance) || Reflect.get(instance, Symbol.toStringTag) === 'Entity') return undefined;
  const prototype = Object.getPrototypeOf(instance) as object;
  return Array.isArray(prototype) ? undefined : kindOfClass(prototype.constructor as Class);
}

function kindOfClass(type: Class): Kind {
  const known = kindsByClass.get(type);
  if (known) return known;
  const kind = new Kind(type);
  kindsByClass.set(type, kind);
  const parent = Object.getPrototypeOf(type.prototype) as object | null;
  if (parent && !isPlain(type.prototype as object) && !Array.isArray(parent)) {
    inherit(kind, kindOfClass(parent.constructor as Class));
  }
  return kind;
}

function kindOfNamedInstance(instance: object, symbol: symbol): Kind {
  const known = kindsBySymbol.get(symbol)?.get(instance.constructor);
  if (known) return known;
  const classKind = kindOfInstance(instance);
  const kind = new Kind(classKind?.type ?? symbol, symbol);
  if (classKind) inherit(kind, classKind);
  const kinds = kindsBySymbol.get(symbol) ?? new Map<unknown, Kind>();
  kinds.set(instance.constructor, kind);
  kindsBySymbol.set(symbol, kinds);
  return kind;
}

function inherit(kind: Kind, base: Kind): void {
  kind.family = base.family;
  kind.bases.push(base.type, ...base.bases);
}
