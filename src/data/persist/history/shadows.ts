import {
  deepCopy,
  sameValue,
  type Change,
  type Fields,
  type EntityWrite,
  type Write,
} from '../../../internal';

interface Shadow {
  readonly fields: Fields;
  items: Change['items'];
}

/** A copy of each component as it was last announced: all that is known of what `changed` overwrote. */
export class Shadows {
  readonly #shadows = new WeakMap<object, Shadow>();

  keep(value: object): void {
    const fields = Object.create(null) as Fields;
    for (const key of keysOf(value)) fields[key] = deepCopy((value as Fields)[key]);
    this.#shadows.set(value, { fields, items: copyItems(value) });
  }

  /** Brings the copy up to date with a write, and returns that. */
  follow(write: Change): Change {
    const value = write.value as Fields;
    const shadow = this.#shadows.get(value);
    if (!shadow) return write;
    const { edits = [], items } = write;
    if (items) shadow.items = copyItems(value);
    for (const { key } of edits) {
      if (Object.hasOwn(value, key)) shadow.fields[key] = deepCopy(value[key]);
      else delete shadow.fields[key];
    }
    // An accessor keeps its data in other fields, which the edit does not name.
    if (edits.some(({ key }) => key in value && !Object.hasOwn(value, key))) this.keep(value);
    // The fields of an array are its items.
    else if (edits.length > 0 && Array.isArray(value)) this.keep(value);
    return write;
  }

  /** What a direct write overwrote: nothing, or fields, or items, or both. */
  compare(change: Change): Change[] {
    const value = change.value as Fields;
    const shadow = this.#shadows.get(value);
    if (!shadow) return [];
    const { fields, items } = shadow;
    const edits = [...new Set([...Object.keys(fields), ...keysOf(value)])]
      .filter((key) => key in fields !== key in value || !sameValue(fields[key], value[key], true))
      .map((key) => ({ key, was: fields[key], wasAbsent: !(key in fields) }));
    const found: Change[] = edits.length > 0 ? [{ ...change, edits }] : [];
    if (items && !sameValue(items, value, true)) found.push({ ...change, items });
    return found;
  }

  /** Takes the copy back to before a write that `compare` found. */
  takeBack({ value, edits, items }: Change): void {
    const shadow = this.#shadows.get(value)!;
    for (const { key, was, wasAbsent } of edits ?? []) {
      shadow.fields[key] = was;
      if (wasAbsent) delete shadow.fields[key];
    }
    if (items) shadow.items = items;
  }
}

function keysOf(value: object): string[] {
  return Array.isArray(value) ? [] : Object.keys(value);
}

function copyItems(value: object): Change['items'] {
  const isCollection = [Array, Set, Map, Date].some((type) => value instanceof type);
  return isCollection ? deepCopy(value as Iterable<unknown>) : undefined;
}
