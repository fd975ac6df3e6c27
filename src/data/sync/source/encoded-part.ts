import type { Entity } from '../../../index';
import { sameItems } from '../../../internal';
import type { Json, RegisteredType } from '../../codec';
import { differingKeys, isJsonObject, sameJson, type JsonObject } from '../json';
import { roundJson } from '../rounding';

/** What the encoder found out about a part, besides its data. */
export interface PartFacts {
  /** The entities that the part links or refers to, whether or not they are shown. */
  readonly references: readonly Entity[];
  /** Those of the references that were encoded as absent. */
  readonly hidden: ReadonlySet<Entity> | undefined;
  /** The link targets that are shown, in order. */
  readonly targets: readonly Entity[];
  /** The types in the data that are past their first version. */
  readonly versionedTypes: readonly RegisteredType[];
}

export const NO_FACTS: PartFacts = {
  references: [],
  hidden: undefined,
  targets: [],
  versionedTypes: [],
};

/** How a part differs from what some subscribers were last sent. Those subscribers share it. */
export class PartChange {
  /** The change as a general value of the binary format, once a patch has needed that. */
  bytes: Uint8Array | undefined;
  /** `null` if a changed field is no number. */
  #numbers: readonly number[] | null | undefined;

  constructor(
    readonly json: Json,
    /** The fields of `json` that differ. Absent if it differs as a whole. */
    readonly keys: readonly string[] | undefined,
  ) {}

  /** The values of `keys`, if all of them are numbers. */
  get numbers(): readonly number[] | null {
    if (this.#numbers === undefined) {
      const values = this.keys?.map((key) => (this.json as JsonObject)[key]);
      this.#numbers = values?.every((value) => typeof value === 'number') ? values : null;
    }
    return this.#numbers;
  }
}

let lastSerial = 0;
/** Changes to the same fields mostly follow each other. Sharing their list makes them quick to group. */
let lastKeys: readonly string[] = [];

/**
 * One component, all links of one relation, or a subclass's fields, as they were at one moment. The
 * data never changes, so a subscriber remembers what it was sent by keeping this object.
 *
 * The change tracker's baselines cannot take its place. No patch is sent unless the encoded data
 * differs, and a baseline also differs after `changed`, after a replacement by an equal component,
 * and after a write to a field that is omitted or that `encode` rounds.
 */
export class EncodedPart {
  /** Names the part without holding it, or each part would keep all earlier ones alive. */
  readonly #serial: number;
  #comparedSerial = 0;
  #change: PartChange | undefined;
  #wholeChange: PartChange | undefined;
  /** The part as it was last rounded. Subscribers seldom differ in precision. */
  #rounded: { readonly precision: number; readonly part: EncodedPart } | undefined;

  /** `json` is `null` if there is nothing to send. */
  constructor(
    readonly json: Json,
    readonly facts: PartFacts,
  ) {
    lastSerial++;
    this.#serial = lastSerial;
  }

  /** What leads from `sent` to this part, or nothing if their data is the same. */
  changeFrom(sent: EncodedPart): PartChange | undefined {
    if (sent === this) return undefined;
    if (sent.json === null) return this.json === null ? undefined : this.#whole();
    if (this.#comparedSerial !== sent.#serial) {
      this.#comparedSerial = sent.#serial;
      this.#change = this.#compare(sent.json);
    }
    return this.#change;
  }

  /** Whether this is how the part looks to a subscriber who is shown these entities. */
  suits(isShown: (entity: Entity) => boolean): boolean {
    const { references, hidden } = this.facts;
    for (let i = 0; i < references.length; i++) {
      if (isShown(references[i]) === !!hidden?.has(references[i])) return false;
    }
    return true;
  }

  /** The part with its numbers rounded, other than the fields that can hold whole numbers only. */
  roundedTo(precision: number, { integers }: RegisteredType): EncodedPart {
    if (this.#rounded?.precision !== precision) {
      const json = roundJson(this.json, precision);
      if (integers && isJsonObject(json)) {
        for (const { key } of integers) {
          if (key in json) json[key] = (this.json as JsonObject)[key];
        }
      }
      this.#rounded = { precision, part: new EncodedPart(json, this.facts) };
    }
    return this.#rounded.part;
  }

  #whole(): PartChange {
    this.#wholeChange ??= new PartChange(this.json, undefined);
    return this.#wholeChange;
  }

  #compare(sent: Json): PartChange | undefined {
    const { json } = this;
    if (!isJsonObject(sent) || !isJsonObject(json))
      return sameJson(sent, json) ? undefined : this.#whole();
    const keys = differingKeys(json, sent);
    if (!keys) return this.#whole();
    if (keys.length === 0) return undefined;
    if (!sameItems(keys, lastKeys)) lastKeys = keys;
    return new PartChange(json, lastKeys);
  }
}

/** A part that an entity lacks, or that a subscriber is denied. */
export const ABSENT_PART = /* @__PURE__ */ new EncodedPart(null, NO_FACTS);
