import type { ComponentType, Entity } from '../../../index';
import type { Fields } from '../../../internal';
import { attach, Encoder, Place, type Entry, type Json } from '../../persist/saving/codec';
import { deletedFieldsOf, isDeletedMark } from '../../persist/saving/deleted-fields';
import { classOf, isFields } from '../../persist/saving/mould';
import type { Plan } from './plan';

/** Brings a live component, or a link's data, to a decoded value, writing only what differs. */
export class ValueWriter {
  readonly #encoder: Encoder;

  constructor({ decoder, entering, roster }: Plan) {
    // Stand-ins for unseen entities have no id, so that one equals another.
    const idOf = (entity: Entity): number | undefined =>
      entity.isAlive || entering.has(entity) || roster.ids.has(entity) ? entity.id : undefined;
    this.#encoder = new Encoder(decoder.catalogue, idOf, new Place('compare'), {
      warnsOfLoss: false,
    });
  }

  /** The fields that differ, or `undefined` if the value has to be replaced as a whole. */
  compare(entry: Entry, live: object, value: object): string[] | undefined {
    const [before, after] = [this.#encode(entry, live), this.#encode(entry, asAdded(value))];
    if (before === undefined || after === undefined) return undefined;
    const hasClass = entry.valueSort !== 'record' && entry.valueSort !== 'packed';
    if (hasClass && live.constructor !== value.constructor) return undefined;
    if (entry.options.encode || !areAlike(before, after))
      return same(before, after) ? [] : undefined;
    const keys = Object.keys(before).filter((key) => !same(before[key], (after as Fields)[key]));
    // `set` can neither delete a field nor tell a deleted field from one that is `undefined`.
    const isDeleted = (key: string): boolean =>
      [before[key], (after as Fields)[key]].some(isDeletedMark);
    return keys.some(isDeleted) ? undefined : keys;
  }

  /** `type` names the live value; `keys` is what `compare` gave. */
  write(
    entity: Entity,
    entry: Entry,
    { type, target }: { type: ComponentType; target?: Entity },
    value: object,
    keys: readonly string[] | undefined,
  ): void {
    if (!keys) return attach(entity, entry, value, target);
    if (keys.length === 0) return;
    entity.set(type, Object.fromEntries(keys.map((key) => [key, (value as Fields)[key]])));
    if (entry.valueSort === 'packed' || classOf(value).accessors.length === 0) return;
    // A setter may have clamped its value by a property that was set after it.
    if (this.compare(entry, entity.require(type), value)?.length !== 0)
      attach(entity, entry, value, target);
  }

  /** Gives nothing for a value that local code has made unfit for sending. */
  #encode(entry: Entry, value: object): Json | undefined {
    this.#encoder.place.path.length = 0;
    try {
      return this.#encoder.encode(entry, value);
    } catch {
      return undefined;
    }
  }
}

/** A decoded record without the fields that adding it deletes. */
function asAdded(value: object): object {
  const deleted = deletedFieldsOf(value);
  if (deleted.length === 0) return value;
  return Object.fromEntries(Object.entries(value).filter(([key]) => !deleted.includes(key)));
}

/** Whether two encoded values are objects with the same fields, and no tags. */
function areAlike(a: Json, b: Json): a is Record<string, Json> {
  if (!isFields(a) || !isFields(b)) return false;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => key[0] !== '$' && Object.hasOwn(b, key))
  );
}

function same(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}
