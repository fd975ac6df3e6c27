import { Entity } from '../../index';
import { isObject, isPlain, type Fields } from '../../internal';
import { builtInFromText, isBuiltIn } from './built-ins';
import { MAX_DEPTH, truncate, type DataCursor } from './data-cursor';
import { isDeletedMark } from './deleted-fields';
import { sparseArrayFrom } from './sparse-array';

/** Gives the entity that is stored under an id, or nothing if there is none. */
export type EntityOf = (id: number | string) => Entity | undefined;

/** What a reviver cannot work out from the data alone. */
export interface ReviverContext {
  readonly cursor: DataCursor;
  readonly entityOf: EntityOf;
  /** Makes an instance of a registered class, or nothing for a retired class. */
  instance(name: string, json: unknown): object | undefined;
  /** Finds a component of the entity whose fields are being read, or nothing for a retired type. */
  component(name: string): object | undefined;
  /** Notes that the value at the cursor is not to be compared with its default. */
  markExact(): void;
  /** Notes that the object at the cursor is not to get this field from its default. */
  markDeleted(key: string): void;
}

const SPECIAL_NUMBERS = new Map<unknown, number>([
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
  ['-0', -0],
]);

/** Copies parsed JSON, turning its `$` tags into the values that they stand for. */
export function revive(json: unknown, context: ReviverContext): unknown {
  const { cursor } = context;
  if (!isObject(json)) {
    if (typeof json === 'function' || typeof json === 'symbol') cursor.expected('JSON', json);
    return json;
  }
  const { path } = cursor;
  if (path.length > MAX_DEPTH + 1) refuseDepth(cursor);
  if (Array.isArray(json)) return reviveItems(json, context);
  if (!isPlain(json)) cursor.expected('plain JSON', json);
  const fields: Fields = {};
  for (const key of Object.keys(json)) {
    const isEscaped = key[0] === '$';
    if (isEscaped && key[1] !== '$') return reviveTag(json as Fields, key, context);
    const name = isEscaped ? key.slice(1) : key;
    path.push(name);
    if (name === '__proto__') cursor.fail('INVALID_DATA', 'this key is not allowed', 'Remove it');
    const field = (json as Fields)[key];
    const isDeleted = isDeletedMark(field);
    if (!isDeleted) fields[name] = revive(field, context);
    path.pop();
    if (isDeleted) context.markDeleted(name);
  }
  return fields;
}

/** Finds the entity for an id in the data. Throws if the reference dangles. */
export function resolveEntity(
  id: unknown,
  { cursor, entityOf }: Pick<ReviverContext, 'cursor' | 'entityOf'>,
): Entity {
  if (typeof id !== 'number' && typeof id !== 'string')
    return cursor.expected("an entity's id", id);
  return (
    entityOf(id) ??
    cursor.fail(
      'INVALID_DATA',
      `no entity has the id ${truncate(JSON.stringify(id))}`,
      'Add that entity, or remove the reference',
    )
  );
}

/** Throws because the data is nested past the limit. */
export function refuseDepth(cursor: DataCursor): never {
  return cursor.fail('TOO_LARGE', `the data is over ${MAX_DEPTH} levels deep`, 'Flatten it');
}

function reviveItems(json: unknown, context: ReviverContext): unknown[] {
  const { cursor } = context;
  if (!Array.isArray(json)) return cursor.expected('an array', json);
  // An array that grows item by item would reserve more memory than it needs.
  const items = (json as unknown[]).slice();
  for (let index = 0; index < json.length; index++) {
    cursor.path.push(index);
    items[index] = revive(json[index], context);
    cursor.path.pop();
  }
  return items;
}

/** How deep `$exact`, `$class` and `$SparseArray` are nested. They add no step to the path, so its limit misses them. */
const wrapperDepths = new WeakMap<ReviverContext, number>();

function reviveTag(json: Fields, key: string, context: ReviverContext): unknown {
  const cursor: DataCursor = context.cursor;
  const content = json[key];
  const isInstance = key === '$class' || key === '$value';
  const extraKey = Object.keys(json).find((other) =>
    isInstance ? other !== '$class' && other !== '$value' : other !== key,
  );
  if (extraKey !== undefined) {
    const cause = `"${truncate(extraKey)}" cannot stand beside "${truncate(key)}"`;
    cursor.fail('INVALID_DATA', cause, 'Remove one, or write $$ for a field that starts with $');
  }
  if (isInstance || key === '$exact' || key === '$SparseArray') return unwrap(json, context);
  switch (key) {
    case '$entity':
      return content === null ? new Entity() : resolveEntity(content, context);
    case '$component':
      return typeof content === 'string'
        ? context.component(content)
        : cursor.expected('a name', content);
    case '$undefined':
      return undefined;
    case '$number':
      return (
        SPECIAL_NUMBERS.get(content) ??
        cursor.expected('"NaN", "Infinity", "-Infinity" or "-0"', content)
      );
    case '$Set':
      return new Set(reviveItems(content, context));
    case '$Map': {
      const pairs = reviveItems(content, context);
      for (const pair of pairs)
        if (!Array.isArray(pair) || pair.length !== 2) cursor.expected('[key, value] pairs', pair);
      return new Map(pairs as [unknown, unknown][]);
    }
  }
  const tag = key.slice(1);
  if (!isBuiltIn(tag))
    cursor.fail(
      'INVALID_DATA',
      `"${truncate(key)}" is no tag`,
      'Write $$ for a field that starts with $',
    );
  return builtInFromText(tag, content) ?? cursor.expected(`the text of a ${tag}`, content);
}

function unwrap(json: Fields, context: ReviverContext): unknown {
  const depth = wrapperDepths.get(context) ?? 0;
  if (depth > 3 * MAX_DEPTH) refuseDepth(context.cursor);
  wrapperDepths.set(context, depth + 1);
  try {
    if ('$exact' in json) {
      context.markExact();
      return revive(json.$exact, context);
    }
    if ('$SparseArray' in json)
      return sparseArrayFrom(revive(json.$SparseArray, context), context.cursor);
    const { $class: name, $value: value = {} } = json;
    if (typeof name !== 'string') return context.cursor.expected('a name as "$class"', name);
    return context.instance(name, value);
  } finally {
    wrapperDepths.set(context, depth);
  }
}
