import type { Json } from '../../codec';

const OBJECT_START = Symbol('object');
const ARRAY_START = Symbol('array');
const END = Symbol('end');

const { hasOwnProperty } = Object.prototype;

/**
 * A copy of the JSON that was last sent for one part, as a flat list of keys and values that is
 * overwritten in place. It shares nothing with the patch, which a subscriber may edit.
 *
 * The change tracker's baselines cannot take its place. No patch is sent unless the encoded data
 * differs, and a baseline also differs after `changed`, after a replacement by an equal component,
 * and after a write to a field that is omitted or that `encode` rounds.
 */
export class SentJson {
  #tokens: unknown[] = [null];
  #position = 0;
  #differs = false;

  /** Makes this a copy of `json`, and returns whether that differs from the last. The first is `null`. */
  overwrite(json: Json): boolean {
    const oldLength = this.#tokens.length;
    this.#position = 0;
    this.#differs = false;
    this.#writeValue(json);
    // An array that has grown has spare room, which a slice does not.
    if (this.#position !== oldLength) this.#tokens = this.#tokens.slice(0, this.#position);
    return this.#differs;
  }

  #writeValue(json: Json): void {
    if (typeof json !== 'object' || json === null) return this.#writeToken(json);
    if (Array.isArray(json)) {
      this.#writeToken(ARRAY_START);
      for (const item of json) this.#writeValue(item);
    } else {
      this.#writeToken(OBJECT_START);
      for (const key in json) {
        if (!hasOwnProperty.call(json, key)) continue;
        this.#writeToken(key);
        this.#writeValue(json[key]);
      }
    }
    this.#writeToken(END);
  }

  #writeToken(token: unknown): void {
    const position = this.#position;
    this.#position++;
    if (position < this.#tokens.length && this.#tokens[position] === token) return;
    this.#tokens[position] = token;
    this.#differs = true;
  }
}
