import { Entity } from '../../../index';
import { isObject, isPlain, type Fields } from '../../../internal';
import { builtInFromText, isBuiltIn } from './built-ins';
import { isDeletedMark } from './deleted-fields';
import { brief, MAX_DEPTH, type Place } from './place';
import { sparseArrayFrom } from './sparse-array';

/** Gives the entity that is stored under an id, or nothing if there is none. */
export type EntityOf = (id: number | string) => Entity | undefined;

/** What a reviver cannot work out from the data alone. */
export interface Revival {
  readonly place: Place;
  readonly entityOf: EntityOf;
  /** Makes an instance of a registered class, or nothing for a retired class. */
  instance(name: string, json: unknown): object | undefined;
  /** Finds a component of the entity whose fields are being read, or nothing for a retired type. */
  component(name: string): object | undefined;
  /** Notes that the value at the present place is to be taken as it is. */
  markExact(): void;
  /** Notes that the object at the present place is not to get this field from its default. */
  markDeleted(key: string): void;
}

const NUMBERS = new Map<unknown, number>([
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
  ['-0', -0],
]);

/** Copies parsed JSON, turning its `$` tags into the values that they stand for. */
export function revive(json: unknown, revival: Revival): unknown {
  const { place } = revival;
  if (!isObject(json)) {
    if (typeof json === 'function' || typeof json === 'symbol') place.expected('JSON', json);
    return json;
  }
  const { path } = place;
  if (path.length > MAX_DEPTH + 1) tooDeep(place);
  if (Array.isArray(json)) return reviveItems(json, revival);
  if (!isPlain(json)) place.expected('plain JSON', json);
  const fields: Fields = {};
  for (const key of Object.keys(json)) {
    const isEscaped = key[0] === '$';
    if (isEscaped && key[1] !== '$') return reviveTag(json as Fields, key, revival);
    const name = isEscaped ? key.slice(1) : key;
    path.push(name);
    if (name === '__proto__') place.fail('INVALID_DATA', 'this key is not allowed', 'Remove it');
    const field = (json as Fields)[key];
    const isDeleted = isDeletedMark(field);
    if (!isDeleted) fields[name] = revive(field, revival);
    path.pop();
    if (isDeleted) revival.markDeleted(name);
  }
  return fields;
}

/** Finds the entity for an id in the data. Throws if the reference dangles. */
export function resolve(
  id: unknown,
  { place, entityOf }: Pick<Revival, 'place' | 'entityOf'>,
): Entity {
  if (typeof id !== 'number' && typeof id !== 'string') return place.expected("an entity's id", id);
  return (
    entityOf(id) ??
    place.fail(
      'INVALID_DATA',
      `no entity has the id ${brief(JSON.stringify(id))}`,
      'Add that entity, or remove the reference',
    )
  );
}

/** Throws because the data is nested past the limit. */
export function tooDeep(place: Place): never {
  return place.fail('TOO_LARGE', `the data is over ${MAX_DEPTH} levels deep`, 'Flatten it');
}

function reviveItems(json: unknown, revival: Revival): unknown[] {
  const { place } = revival;
  if (!Array.isArray(json)) return place.expected('an array', json);
  // An array that grows item by item would reserve more memory than it needs.
  const items = (json as unknown[]).slice();
  for (let index = 0; index < json.length; index++) {
    place.path.push(index);
    items[index] = revive(json[index], revival);
    place.path.pop();
  }
  return items;
}

/** How deep `$exact`, `$class` and `$SparseArray` are nested. They add no step to the path, so its limit misses them. */
const wrappings = new WeakMap<Revival, number>();

function reviveTag(json: Fields, key: string, revival: Revival): unknown {
  const place: Place = revival.place;
  const content = json[key];
  const isInstance = key === '$class' || key === '$value';
  const stray = Object.keys(json).find((other) =>
    isInstance ? other !== '$class' && other !== '$value' : other !== key,
  );
  if (stray !== undefined) {
    const cause = `"${brief(stray)}" cannot stand beside "${brief(key)}"`;
    place.fail('INVALID_DATA', cause, 'Remove one, or write $$ for a field that starts with $');
  }
  if (isInstance || key === '$exact' || key === '$SparseArray') return unwrap(json, revival);
  switch (key) {
    case '$entity':
      return content === null ? new Entity() : resolve(content, revival);
    case '$component':
      return typeof content === 'string'
        ? revival.component(content)
        : place.expected('a name', content);
    case '$undefined':
      return undefined;
    case '$number':
      return (
        NUMBERS.get(content) ?? place.expected('"NaN", "Infinity", "-Infinity" or "-0"', content)
      );
    case '$Set':
      return new Set(reviveItems(content, revival));
    case '$Map': {
      const pairs = reviveItems(content, revival);
      for (const pair of pairs)
        if (!Array.isArray(pair) || pair.length !== 2) place.expected('[key, value] pairs', pair);
      return new Map(pairs as [unknown, unknown][]);
    }
  }
  const tag = key.slice(1);
  if (!isBuiltIn(tag))
    place.fail(
      'INVALID_DATA',
      `"${brief(key)}" is no tag`,
      'Write $$ for a field that starts with $',
    );
  return builtInFromText(tag, content) ?? place.expected(`the text of a ${tag}`, content);
}

function unwrap(json: Fields, revival: Revival): unknown {
  const depth = wrappings.get(revival) ?? 0;
  if (depth > 3 * MAX_DEPTH) tooDeep(revival.place);
  wrappings.set(revival, depth + 1);
  try {
    if ('$exact' in json) {
      revival.markExact();
      return revive(json.$exact, revival);
    }
    if ('$SparseArray' in json)
      return sparseArrayFrom(revive(json.$SparseArray, revival), revival.place);
    const { $class: name, $value: value = {} } = json;
    if (typeof name !== 'string') return revival.place.expected('a name as "$class"', name);
    return revival.instance(name, value);
  } finally {
    wrappings.set(revival, depth);
  }
}
