import { accessorsOf, type Fields } from '../../internal';

import { sortOfValue } from './value-sort';

/** The sort, class and fields that a stored value should have, inferred from its default, `sample`. */
export class InferredSchema {
  readonly sort: string;
  #fields: Map<string, InferredSchema | undefined> | undefined;
  #namesByLowerCase: Map<string, string> | undefined;

  constructor(readonly sample: unknown) {
    this.sort = sortOfValue(sample);
  }

  /** The default's fields. A field that is `null` or `undefined` has no schema. */
  get fields(): ReadonlyMap<string, InferredSchema | undefined> {
    if (!this.#fields) {
      const sample = this.sample as Fields;
      const keys = [...Object.keys(sample), ...accessorsOf(sample)];
      this.#fields = new Map(keys.map((key) => [key, inferSchema(() => sample[key])]));
    }
    return this.#fields;
  }

  /** Whether the default is a plain object or an instance, and so is stored as fields. */
  get hasFields(): boolean {
    return this.sort === 'object' || this.sort === 'instance';
  }

  /** The schema of one field, if the default has fields. */
  ofField(key: string): InferredSchema | undefined {
    return this.hasFields ? this.fields.get(key) : undefined;
  }

  /** Whether a plain object has all of the default's fields, so that loading would add none. */
  isCoveredBy(value: object): boolean {
    return [...this.fields.keys()].every((key) => Object.hasOwn(value, key));
  }

  /** The field that `key` would be but for its letter case. */
  findInOtherCase(key: string): string | undefined {
    if (this.fields.has(key)) return undefined;
    this.#namesByLowerCase ??= new Map(
      [...this.fields.keys()].map((name) => [name.toLowerCase(), name]),
    );
    return this.#namesByLowerCase.get(key.toLowerCase());
  }
}

/** The schema of the default that `read` returns. Nothing if that is nullish, or if `read` throws. */
export function inferSchema(read: () => unknown): InferredSchema | undefined {
  try {
    const sample = read();
    return sample === undefined || sample === null ? undefined : new InferredSchema(sample);
  } catch {
    // A constructor or a getter that needs arguments just leaves us without a default.
    return undefined;
  }
}
