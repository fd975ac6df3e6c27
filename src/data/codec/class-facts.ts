import { Entity } from '../../index';
import { isFields } from './value-sort';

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
export function classFactsOf(value: object): ClassFacts {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (!prototype) return PLAIN;
  let found = facts.get(prototype);
  if (!found) facts.set(prototype, (found = study(prototype)));
  return found;
}

function study(prototype: object): ClassFacts {
  if (prototype === Entity.prototype || !Object.getPrototypeOf(prototype)) return PLAIN;
  const base = classFactsOf(prototype);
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
