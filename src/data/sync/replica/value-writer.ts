import type { ComponentType, Entity } from '../../../index';
import { accessorsOf, sameItems, type Fields } from '../../../internal';
import {
  addDecoded,
  DataCursor,
  deletedFieldsOf,
  Encoder,
  isDeletedMark,
  isFields,
  type Json,
  type RegisteredType,
} from '../../codec';
import { sameJson, type JsonObject } from '../json';
import type { DecodedPatch } from './decoded-patch';

/** Brings a live component, or a link's data, to a decoded value, writing only what differs. */
export class ValueWriter {
  readonly #encoder: Encoder;

  constructor({ decoder, entering, replicated }: DecodedPatch) {
    // A blank entity that stands for an unsent one has no id, so all such entities compare equal.
    const idOf = (entity: Entity): number | undefined =>
      entity.isAlive || entering.has(entity) || replicated.ids.has(entity) ? entity.id : undefined;
    this.#encoder = new Encoder(decoder.typeTable, idOf, new DataCursor('compare'), {
      warnsOfLoss: false,
    });
  }

  /** The fields that differ, or `undefined` if the value has to be replaced as a whole. */
  compare(registered: RegisteredType, live: object, value: object): string[] | undefined {
    return (
      comparePrimitives(registered, live, value) ?? this.#compareEncoded(registered, live, value)
    );
  }

  /** Sets the fields `keys`, which come from `compare`, or replaces the whole value if there are no `keys`. */
  write(
    entity: Entity,
    registered: RegisteredType,
    { type, target }: { type: ComponentType; target?: Entity },
    value: object,
    keys: readonly string[] | undefined,
  ): void {
    if (!keys) return addDecoded(entity, registered, value, target);
    if (keys.length === 0) return;
    const fields: Fields = {};
    for (const key of keys) fields[key] = (value as Fields)[key];
    entity.set(type, fields);
    if (registered.valueSort === 'packed' || accessorsOf(value).length === 0) return;
    // A setter may have clamped its value by a property that was set after it.
    if (this.compare(registered, entity.require(type), value)?.length !== 0)
      addDecoded(entity, registered, value, target);
  }

  #compareEncoded(registered: RegisteredType, live: object, value: object): string[] | undefined {
    const before = this.#encode(registered, live);
    const after = this.#encode(registered, asAdded(value));
    if (before === undefined || after === undefined) return undefined;
    const hasClass = registered.valueSort !== 'record' && registered.valueSort !== 'packed';
    if (hasClass && live.constructor !== value.constructor) return undefined;
    if (registered.options.encode || !haveSameKeys(before, after))
      return sameJson(before, after) ? [] : undefined;
    const keys = Object.keys(before).filter(
      (key) => !sameJson(before[key], (after as JsonObject)[key]),
    );
    // `set` can neither delete a field nor tell a deleted field from one that is `undefined`.
    const isDeleted = (key: string): boolean =>
      [before[key], (after as Fields)[key]].some(isDeletedMark);
    return keys.some(isDeleted) ? undefined : keys;
  }

  /** Gives nothing for a value that local code has made impossible to encode. */
  #encode(registered: RegisteredType, value: object): Json | undefined {
    this.#encoder.cursor.path.length = 0;
    try {
      return this.#encoder.encode(registered, value);
    } catch {
      return undefined;
    }
  }
}

/** The fields that differ, if both values hold only primitives under the same keys and so need no encoding. */
function comparePrimitives(
  { valueSort, options, omit }: RegisteredType,
  live: object,
  value: object,
): string[] | undefined {
  const isFieldsOnly = valueSort === 'record' || valueSort === 'packed' || valueSort === 'class';
  if (!isFieldsOnly || options.encode || omit || accessorsOf(live).length > 0) return undefined;
  if (valueSort === 'class' && live.constructor !== value.constructor) return undefined;
  const keys = Object.keys(value);
  if (!sameItems(keys, Object.keys(live))) return undefined;
  const differing: string[] = [];
  for (const key of keys) {
    const before = (live as Fields)[key];
    const after = (value as Fields)[key];
    if (!isPrimitive(before) || !isPrimitive(after)) return undefined;
    if (!Object.is(before, after)) differing.push(key);
  }
  return differing;
}

function isPrimitive(value: unknown): boolean {
  return typeof value === 'number' || typeof value === 'string' || typeof value === 'boolean';
}

/** A decoded record without the fields that adding it deletes. */
function asAdded(value: object): object {
  const deleted = deletedFieldsOf(value);
  if (deleted.length === 0) return value;
  return Object.fromEntries(Object.entries(value).filter(([key]) => !deleted.includes(key)));
}

/** Whether two encoded values are objects with the same fields, and no tags. */
function haveSameKeys(a: Json, b: Json): a is Record<string, Json> {
  if (!isFields(a) || !isFields(b)) return false;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => key[0] !== '$' && Object.hasOwn(b, key))
  );
}
