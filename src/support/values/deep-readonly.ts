import type { Observable, Subscription } from 'rxjs';

/** Values whose type is the same in a read-only copy. */
type Unchanged =
  | Date
  | RegExp
  | ArrayBuffer
  | ArrayBufferView
  | Promise<unknown>
  | Observable<unknown>
  | Subscription
  | ((...args: never[]) => unknown)
  | (abstract new (...args: never[]) => unknown);

/** `T` with every field and collection read-only, at any depth. The types in `Kept` stay as they are. */
export type DeepReadonly<T, Kept> = T extends Kept | Unchanged | string | number | boolean | symbol
  ? T
  : T extends ReadonlyMap<infer Key, infer Value>
    ? ReadonlyMap<DeepReadonly<Key, Kept>, DeepReadonly<Value, Kept>>
    : T extends ReadonlySet<infer Item>
      ? ReadonlySet<DeepReadonly<Item, Kept>>
      : T extends object
        ? { readonly [Key in keyof T]: DeepReadonly<T[Key], Kept> }
        : T;
