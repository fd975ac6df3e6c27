import { Observable, Subscription } from 'rxjs';
import { isObject, isPlain } from '../errors/fail';
import { KIND } from './keys';

/**
 * Copies a value and all that it holds, as data: no constructor runs. Instances keep their class,
 * and one with a `clone` method is asked to copy itself. Functions, entities, definitions, streams
 * and whatever has a `toStringTag` (worlds, promises, DOM nodes) are referred to, not copied.
 */
export function deepCopy<T>(value: T): T {
  return isObject(value) ? new Copier().copy(value) : value;
}

/** Makes deep copies in which an object that is met twice is copied once. */
export class Copier {
  /** The copy of each original that has been met. */
  readonly copies = new Map<unknown, unknown>();

  copy<T>(value: T): T {
    if (!isObject(value) && typeof value !== 'function') return value;
    const known = this.copies.get(value);
    if (known) return known as T;
    if (!isObject(value) || isSharedByCopies(value)) return value;
    return this.#copyObject(value) as T;
  }

  protected recordCopy<Copy>(original: object, copy: Copy): Copy {
    this.copies.set(original, copy);
    return copy;
  }

  /** Copies a record, or an instance that is nothing but its fields. */
  protected copyFields(value: object): object {
    const copy = this.recordCopy(value, { ...value } as Record<string, unknown>);
    for (const key of Object.keys(copy)) copy[key] = this.copy(copy[key]);
    return Object.setPrototypeOf(copy, Object.getPrototypeOf(value) as object | null) as object;
  }

  /** Copies, or shares, an object that has a `toStringTag` and is no collection. */
  protected copyTagged(value: object): object {
    return value;
  }

  /** Gives the copy of a collection the class and the fields of its original. */
  protected asSubclass(copy: object, original: object): object {
    if (copy.constructor === original.constructor) return copy;
    for (const [key, field] of Object.entries(original))
      if (!Object.hasOwn(copy, key)) Reflect.set(copy, key, this.copy(field));
    return Object.setPrototypeOf(copy, Object.getPrototypeOf(original) as object | null) as object;
  }

  #copyObject(value: object): object {
    const { clone } = value as { clone?: unknown };
    if (typeof clone === 'function' && !isPlain(value))
      return this.recordCopy(value, clone.call(value) as object);
    if (value instanceof Date)
      return this.asSubclass(this.recordCopy(value, new Date(value)), value);
    if (value instanceof ArrayBuffer) return this.recordCopy(value, value.slice(0));
    if (ArrayBuffer.isView(value) && 'slice' in value) {
      // Not its own `slice`, which for a Node Buffer shares the memory.
      return this.recordCopy(value, Uint8Array.prototype.slice.call(value));
    }
    if (value instanceof Map) {
      const map = this.recordCopy(value, new Map());
      for (const [key, item] of value) map.set(this.copy(key), this.copy(item));
      return this.asSubclass(map, value);
    }
    if (value instanceof Set) {
      const set = this.recordCopy(value, new Set());
      for (const item of value) set.add(this.copy(item));
      return this.asSubclass(set, value);
    }
    if (Array.isArray(value)) {
      const array = this.recordCopy<unknown[]>(value, []);
      value.forEach((item, index) => {
        array[index] = this.copy(item);
      });
      array.length = value.length;
      return this.asSubclass(array, value);
    }
    const isTagged = Object.prototype.toString.call(value) !== '[object Object]';
    return isTagged ? this.copyTagged(value) : this.copyFields(value);
  }
}

/** Whether a value is an entity, a definition, an entry or a stream, which a copy refers to as it is. */
export function isSharedByCopies(value: object): boolean {
  if (value instanceof Observable || value instanceof Subscription) return true;
  return KIND in value || Reflect.get(value, Symbol.toStringTag) === 'Entity';
}
