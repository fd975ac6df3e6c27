import { deepCopy, sameValue, type FieldEdit, type Fields } from '../../internal';

/** A copy of each component as it was last announced: all that is known of what `changed` overwrote. */
export class Shadows {
  readonly #copies = new WeakMap<object, Fields>();

  keep(value: object): void {
    const copy: Fields = {};
    this.#copies.set(value, copy);
    for (const key of Object.keys(value)) copy[key] = deepCopy((value as Fields)[key]);
  }

  /** Follows a write whose fields are known. */
  keepFields(value: object, edits: readonly FieldEdit[]): void {
    const copy = this.#copies.get(value);
    if (copy) for (const { key } of edits) copy[key] = deepCopy((value as Fields)[key]);
  }

  /** The fields that differ from the copy, with what they held. */
  editsOf(value: object): FieldEdit[] {
    const copy = this.#copies.get(value);
    if (!copy) return [];
    return Object.keys({ ...copy, ...value })
      .filter((key) => !sameValue(copy[key], (value as Fields)[key], true))
      .map((key) => ({ key, was: copy[key] }));
  }

  /** Takes the copy back to before some edits. */
  forget(value: object, edits: readonly FieldEdit[]): void {
    const copy = this.#copies.get(value)!;
    for (const { key, was } of edits) copy[key] = was;
  }
}
