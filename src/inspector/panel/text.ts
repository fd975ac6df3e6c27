import { Entity } from '../../index';
import { isObject, isPlain, kindsOf, nameOf } from '../../internal';

const MAX_ITEMS = 8;
const MAX_LENGTH = 200;

export function entityName(entity: Entity): string {
  if (entity === entity.world?.resources) return 'Resources';
  return `${entity.constructor === Entity ? '' : nameOf(entity.constructor)}#${entity.id}`;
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
