import type { Fields } from '../../internal';
import { classFactsOf } from './class-facts';
import { sortOfValue } from './value-sort';

/** What a default value says of the values in its place: their sort, their class and their fields. */
export class InferredSchema {
  readonly sort: string;
  #fields: Map<string, InferredSchema | undefined> | undefined;
  #folded: Map<string, string> | undefined;

  constructor(readonly sample: unknown) {
    this.sort = sortOfValue(sample);
  }

  /** The default's fields. One that is `null` or `undefined` says nothing, so it has no mould. */
  get fields(): ReadonlyMap<string, InferredSchema | undefined> {
    return (this.#fields ??= new Map(
      [...Object.keys(this.sample as object), ...classFactsOf(this.sample as object).accessors].map(
        (key) => [key, inferSchema(() => (this.sample as Fields)[key])],
      ),
    ));
  }

  /** Whether the default is a plain object or an instance, and so is stored as fields. */
  get hasFields(): boolean {
    return this.sort === 'object' || this.sort === 'instance';
  }

  /** The mould of one field, if the default has fields. */
  ofField(key: string): InferredSchema | undefined {
    return this.hasFields ? this.fields.get(key) : undefined;
  }

  /** Whether a plain object has all of the default's fields, so that loading would add none. */
  isCoveredBy(value: object): boolean {
    return [...this.fields.keys()].every((key) => Object.hasOwn(value, key));
  }

  /** The field that `key` would be but for its letter case. */
  misspelt(key: string): string | undefined {
    if (this.fields.has(key)) return undefined;
    this.#folded ??= new Map([...this.fields.keys()].map((name) => [name.toLowerCase(), name]));
    return this.#folded.get(key.toLowerCase());
  }
}

/** The mould of a default, unless it is missing or cannot be had. */
export function inferSchema(read: () => unknown): InferredSchema | undefined {
  try {
    const sample = read();
    return sample === undefined || sample === null ? undefined : new InferredSchema(sample);
  } catch {
    // A constructor or a getter that needs arguments just leaves us without a default.
    return undefined;
  }
}
