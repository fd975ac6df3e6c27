import { Entity } from '../../index';
import { isObject, isPlain, kindsOf, nameOf, partsOf, type EntityPart } from '../../internal';

const MAX_ITEMS = 8;
const MAX_LENGTH = 200;
/** The fields that can name an entity, the preferred one first. */
const NAME_FIELDS = ['name', 'title', 'label'];

export function entityName(entity: Entity): string {
  if (entity === entity.world?.resources) return 'Resources';
  return `${entity.constructor === Entity ? '' : nameOf(entity.constructor)}#${entity.id}`;
}

/** The text of an entity's first `name` field, or else `title`, or else `label`. Empty if it has none. */
export function displayName(entity: Entity): string {
  // A link's data describes the link, not the entity.
  const components = partsWithText(entity).filter(({ target }) => !target);
  for (const key of NAME_FIELDS) {
    for (const { value } of components) {
      const text = textField(value, key);
      if (text) return text.slice(0, MAX_LENGTH);
    }
  }
  return '';
}

/** The components and links that can hold text. A packed component holds none, and reading it would make an object. */
export function partsWithText(entity: Entity): readonly EntityPart[] {
  return partsOf(entity, (kind) => kind.hasValue && !kind.storage);
}

function textField(value: object, key: string): string {
  try {
    const field: unknown = Reflect.get(value, key);
    return typeof field === 'string' ? field.trim() : '';
  } catch {
    // A getter threw, which must not keep the row from being drawn.
    return '';
  }
}

export function componentNames(entity: Entity): string {
  return kindsOf(entity)
    .map(({ name }) => name)
    .join(', ');
}

/** Whether a value holds items rather than fields. */
export function isCollection(value: object): boolean {
  return (
    Array.isArray(value) ||
    value instanceof Map ||
    value instanceof Set ||
    (ArrayBuffer.isView(value) && 'at' in value)
  );
}

/** A short description of any value, even a huge or cyclic one. */
export function preview(value: unknown, depth = 2): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, MAX_LENGTH));
  if (typeof value === 'function') return `function ${nameOf(value)}`;
  if (!isObject(value)) return String(value);
  if (value instanceof Entity) return entityName(value);
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
  const name = isPlain(value) || Array.isArray(value) ? '' : `${nameOf(value.constructor)} `;
  const isList = isCollection(value);
  const items: string[] = [];
  for (const item of isList ? (value as Iterable<unknown>) : Object.entries(value)) {
    if (depth === 0 || items.length === MAX_ITEMS) {
      items.push('…');
      break;
    }
    if (isList) {
      items.push(preview(item, depth - 1));
    } else {
      const [key, field] = item as [string, unknown];
      items.push(`${key}: ${preview(field, depth - 1)}`);
    }
  }
  return isList ? `${name}[${items.join(', ')}]` : `${name}{ ${items.join(', ')} }`;
}
