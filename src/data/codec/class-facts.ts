import { Entity } from '../../index';
import { ownAccessorsOf } from '../../internal';
import { isFields } from './value-sort';

/** What the source text of a class says of its `#private` state. */
export interface ClassFacts {
  /** Whether the source text of the class uses a `#private` field. */
  readonly hasPrivate: boolean;
  /** The `#private` fields of instances that no accessor reads or assigns. */
  readonly unexposed: readonly string[];
}

const NO_PRIVATE_STATE: ClassFacts = { hasPrivate: false, unexposed: [] };
const factsByPrototype = new WeakMap<object, ClassFacts>();

/** The facts of a value's class, with those of its base classes. */
export function classFactsOf(value: object): ClassFacts {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (!prototype) return NO_PRIVATE_STATE;
  let facts = factsByPrototype.get(prototype);
  if (!facts) {
    facts = inspectClass(prototype);
    factsByPrototype.set(prototype, facts);
  }
  return facts;
}

function inspectClass(prototype: object): ClassFacts {
  if (prototype === Entity.prototype || !Object.getPrototypeOf(prototype)) return NO_PRIVATE_STATE;
  const base = classFactsOf(prototype);

  const source = String(prototype.constructor);
  const used = privateNames(source, USED_PRIVATE);
  const accountedFor = new Set([
    ...privateNames(source, NOT_INSTANCE_STATE),
    ...ownAccessorsOf(prototype).flatMap(([, property]) => [
      ...privateNames(String(Reflect.get(property, 'get')), USED_PRIVATE),
      ...privateNames(String(Reflect.get(property, 'set')), ASSIGNED_PRIVATE),
    ]),
  ]);
  return {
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
