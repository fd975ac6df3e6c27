import { expectVersion, isFields, RESOURCES_ID, type DataCursor, type Json } from '../../codec';
import { ByteReader } from '../binary/byte-reader';
import { readColumn, readIds } from '../binary/columns';
import { BINARY_VERSION, MAGIC } from '../binary/layout';
import { readValue } from '../binary/values';
import type { JsonObject } from '../json';
import { FORMAT, VERSION } from '../patch';
import { readEnvelope, type Envelope } from './envelope';
import type { SourceId } from './replicated-entities';

const OUTLINE_KEYS = ['versions', 'removed', 'order'];

/** A component, the links of one relation, or a subclass's fields. */
export interface BinaryPart {
  readonly key: string;
  readonly json: Json;
  /** Whether `json` holds only the fields that changed. */
  readonly isPartial: boolean;
}

export interface BinaryEntity {
  readonly id: SourceId;
  readonly className?: string;
  readonly parts: readonly BinaryPart[];
}

/** A binary patch whose layout has been checked. */
export interface BinaryPatch {
  /** What the JSON patch would be, without the data of its entities. */
  readonly envelope: Envelope;
  readonly added: readonly BinaryEntity[];
  /** An entity can be listed several times, and so can the resources. */
  readonly changed: readonly BinaryEntity[];
}

/** The bytes of a buffer or of a view of one, from any realm. Nothing for other input. */
export function toBytes(input: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(input))
    return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  const isBuffer = Object.prototype.toString.call(input) === '[object ArrayBuffer]';
  return isBuffer ? new Uint8Array(input as ArrayBuffer) : undefined;
}

/** Throws unless the bytes are one whole patch of a version that can be read. */
export function readBinaryPatch(bytes: Uint8Array, cursor: DataCursor): BinaryPatch {
  const reader = new ByteReader(bytes, cursor);
  if (MAGIC.some((byte) => reader.fixed(1) !== byte)) reader.refuse('this is no binary patch');
  expectVersion(reader.uint(), BINARY_VERSION, 'the binary patch', cursor);
  const { envelope, names } = readHead(reader, cursor);
  const body = new BodyReader(reader, names);

  const added = body.list(() => body.addedEntity());
  const changed = body.list<BinaryEntity>(() => ({ id: reader.uint(), parts: body.parts() }));
  changed.push({ id: RESOURCES_ID, parts: body.parts() });
  for (const rows of body.list(() => body.table())) for (const row of rows) changed.push(row);
  if (reader.remaining > 0) reader.refuse('more bytes follow the end of the patch');
  return { envelope, added, changed };
}

function readHead(reader: ByteReader, cursor: DataCursor): { envelope: Envelope; names: string[] } {
  const head = readValue(reader);
  if (!Array.isArray(head) || head.length !== 4) return reader.refuse('the head is malformed');
  const [stream, sequence, names, outline] = head;
  if (!Array.isArray(names) || !names.every((name) => typeof name === 'string'))
    return reader.refuse('the list of names is malformed');
  if (!isFields(outline) || Object.keys(outline).some((key) => !OUTLINE_KEYS.includes(key)))
    return reader.refuse('the head is malformed');
  const patch = { format: FORMAT, version: VERSION, stream, sequence, ...outline };
  return { envelope: readEnvelope(patch, cursor), names };
}

/** Reads what follows the head, where a name is an index into the head's list. */
class BodyReader {
  readonly #reader: ByteReader;
  readonly #names: readonly string[];

  constructor(reader: ByteReader, names: readonly string[]) {
    this.#reader = reader;
    this.#names = names;
  }

  list<T>(readItem: () => T): T[] {
    const items: T[] = [];
    for (let count = this.#reader.count(); count > 0; count--) items.push(readItem());
    return items;
  }

  addedEntity(): BinaryEntity {
    const id = this.#reader.uint();
    const classNumber = this.#reader.uint();
    const className = classNumber === 0 ? undefined : this.#name(classNumber - 1);
    return { id, className, parts: this.parts() };
  }

  parts(): BinaryPart[] {
    return this.list(() => {
      const { value: name, flag: isPartial } = this.#reader.flagged();
      return { key: this.#partKey(name), isPartial, json: readValue(this.#reader) };
    });
  }

  table(): BinaryEntity[] {
    const reader = this.#reader;
    const key = this.#partKey(reader.uint());
    const fields = this.list(() => this.#name(reader.uint()));
    if (fields.length === 0 || new Set(fields).size < fields.length)
      reader.refuse('a table lists no field, or one twice');
    // A cell takes one byte at least, which bounds how many ids a run may stand for.
    const ids = readIds(reader, reader.count(fields.length));
    const columns = fields.map(() => readColumn(reader, ids.length));
    return ids.map((id, row) => {
      const json: JsonObject = {};
      for (let i = 0; i < fields.length; i++) json[fields[i]] = columns[i][row];
      return { id, parts: [{ key, json, isPartial: true }] };
    });
  }

  #partKey(index: number): string {
    const key = this.#name(index);
    if (key.startsWith('$') && key !== '$fields') this.#reader.refuse('a part has a reserved name');
    return key;
  }

  #name(index: number): string {
    const name = this.#names.at(index);
    if (name === undefined || name === '__proto__') this.#reader.refuse('a name is unknown');
    return name;
  }
}
