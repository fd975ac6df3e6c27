import { isObservable, Subscription } from 'rxjs';
import { DisposeBag } from '../../index';
import { isEntity, isObject, isPlain, type Fields } from '../../internal';

/**
 * What sort of value something is: its `typeof`, `null`, `array`, `object` if plain, `instance`,
 * `entity`, `code` (functions, streams, subscriptions), or a built-in's tag, such as `Map`.
 */
export function sortOfValue(value: unknown): string {
  if (value === null) return 'null';
  if (typeof value === 'function') return 'code';
  if (!isObject(value)) return typeof value;
  if (isPlain(value)) return 'object';
  if (isEntity(value)) return 'entity';
  if (isObservable(value) || value instanceof Subscription || value instanceof DisposeBag)
    return 'code';
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  if (tag === 'Object') return 'instance';
  if (ArrayBuffer.isView(value)) return tag;
  // A subclass of a built-in would come back as the built-in.
  if (!isPlain(Object.getPrototypeOf(value) as object)) return 'foreign';
  return tag === 'Array' ? 'array' : tag;
}

/** Whether parsed data is an object with fields. */
export function isFields(value: unknown): value is Fields {
  return isObject(value) && isPlain(value);
}
