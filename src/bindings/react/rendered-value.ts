import {
  accessorsOf,
  directWriteCount,
  isEntity,
  isObject,
  sameItems,
  sameValue,
} from '../../internal';

/** What a value held when it was rendered, to detect writes made while nothing was subscribed. */
export class RenderedValue {
  readonly #value: unknown;
  readonly #contents: readonly unknown[];
  readonly #nestedFields: readonly unknown[];
  readonly #directWriteCount = directWriteCount();

  constructor(value: unknown) {
    this.#value = value;
    this.#contents = hasFields(value) ? contentsOf(value) : [];
    this.#nestedFields = fieldsOfAll(this.#contents);
  }

  /** Whether `current` is the rendered value, and has not been written since. */
  isSame(current: unknown): boolean {
    const value = this.#value;
    if (!hasFields(value)) return Object.is(current, value);
    // A list of entities has no nested data, so the count of direct writes does not matter to it.
    if (Array.isArray(value) && value.every((item) => isObject(item) && isEntity(item)))
      return Array.isArray(current) && sameItems(current, this.#contents);
    return (
      current === value &&
      this.#directWriteCount === directWriteCount() &&
      areIdentical(contentsOf(value), this.#contents)
    );
  }

  /** As `isSame`, but an equal copy counts too: many streams build a value for each subscriber. */
  isEqual(current: unknown): boolean {
    if (this.isSame(current)) return true;
    if (current === this.#value || !sameValue(current, this.#value, true)) return false;
    // Both copies may hold one live component, which is equal to itself whatever was written.
    return areIdentical(fieldsOfAll(this.#contents), this.#nestedFields);
  }
}

function hasFields(value: unknown): value is object {
  return isObject(value) && !isEntity(value);
}

function fieldsOfAll(items: readonly unknown[]): unknown[] {
  return items
    .filter(hasFields)
    .flatMap((item) => (ArrayBuffer.isView(item) ? [] : (Object.values(item) as unknown[])));
}

/** Whether two lists hold the same items, with NaN the same as itself. */
export function areIdentical(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, i) => Object.is(item, b[i]));
}

/** What `set` can write: own fields, and inherited accessors such as a packed component's. */
function contentsOf(value: object): unknown[] {
  const contents: unknown[] = Object.values(value);
  for (const key of accessorsOf(value)) contents.push(Reflect.get(value, key));
  return contents;
}
