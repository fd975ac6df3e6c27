import { RevertibleMap, type RollbackScope } from '../../../internal';
import { RESOURCES_ID, truncate, type DataCursor, type EntityData, type Json } from '../../codec';
import { copyJson, isJsonObject, type JsonObject } from '../json';
import type { BinaryPart, BinaryPatch } from './binary-patch';
import type { Envelope } from './envelope';
import type { SourceId } from './replicated-entities';

/** What a patch says of one entity, and all that has then been received of it. */
interface Update {
  readonly data: EntityData;
  readonly parts: JsonObject;
}

/**
 * The data of each part as a binary stream last gave it. Changed fields are merged into this, and not
 * into the live component, because migrations, schemas and `decode` need a whole part in its stored form.
 */
export class ReceivedParts {
  readonly #partsById: RevertibleMap<SourceId, Readonly<JsonObject>>;

  constructor(scope: RollbackScope) {
    this.#partsById = new RevertibleMap(scope);
  }

  clear(): void {
    for (const id of this.#partsById.entries.keys()) this.#partsById.delete(id);
  }

  /** The JSON patch that says the same as a binary one. Call `commit` once that has been applied. */
  complete(binary: BinaryPatch, cursor: DataCursor): { patch: Envelope; commit: () => void } {
    const { envelope } = binary;
    const isFull = envelope.sequence === 0;
    const updates = new Map<SourceId, Update>();
    const added: EntityData[] = [];
    const changed: EntityData[] = [];

    for (const { id, className, parts } of binary.added) {
      const data: EntityData =
        className === undefined ? { $id: id } : { $id: id, $class: className };
      const update = { data, parts: {} };
      for (const part of parts) addPart(update, part, cursor);
      updates.set(id, update);
      added.push(data);
    }
    for (const { id, parts } of binary.changed) {
      let update = updates.get(id);
      if (!update) {
        const known = isFull ? undefined : this.#partsById.entries.get(id);
        update = { data: id === RESOURCES_ID ? {} : { $id: id }, parts: { ...known } };
        updates.set(id, update);
        if (id !== RESOURCES_ID) changed.push(update.data);
      }
      for (const part of parts) addPart(update, part, cursor);
    }
    if (isFull && changed.length > 0) refuse(cursor, 'a full state lists changes');

    const commit = (): void => {
      if (isFull) this.clear();
      for (const id of (envelope.removed ?? []) as number[]) this.#partsById.delete(id);
      for (const [id, { parts }] of updates) this.#partsById.set(id, parts);
    };
    const resources = updates.get(RESOURCES_ID)?.data;
    return { patch: { ...envelope, added, changed, resources }, commit };
  }
}

/** The patch gets a copy, because a migration may edit its argument. */
function addPart({ data, parts }: Update, part: BinaryPart, cursor: DataCursor): void {
  const { key, json, isPartial } = part;
  if (Object.hasOwn(data, key)) refuse(cursor, `${truncate(key)} is listed twice for one entity`);
  const whole = isPartial ? merge(Object.hasOwn(parts, key) ? parts[key] : null, json) : json;
  if (whole === undefined)
    refuse(cursor, `it changes fields of ${truncate(key)} that no earlier patch gave`);
  parts[key] = whole;
  data[key] = copyJson(whole);
}

function merge(known: Json, fields: Json): Json | undefined {
  if (!isJsonObject(known) || !isJsonObject(fields)) return undefined;
  const merged = { ...known };
  for (const key of Object.keys(fields)) {
    if (!Object.hasOwn(known, key)) return undefined;
    merged[key] = fields[key];
  }
  return merged;
}

function refuse(cursor: DataCursor, cause: string): never {
  return cursor.fail('INVALID_DATA', cause, 'Pass patches on unedited');
}
