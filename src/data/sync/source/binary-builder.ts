import { sameItems } from '../../../internal';
import type { Json, RegisteredType } from '../../codec';
import { ByteWriter } from '../binary/byte-writer';
import { writeColumn, writeIds } from '../binary/columns';
import { BINARY_VERSION, MAGIC } from '../binary/layout';
import { encodeValue, writeValue } from '../binary/values';
import type { JsonObject } from '../json';
import type { PartChange } from './encoded-part';
import { keyOfPart, type PatchBuilder, type PatchOutline } from './patch-builder';

/** Bounds the search for a row's table. Rows with yet other fields are written as general values. */
const MAX_TABLES_PER_TYPE = 16;

interface ListedPart {
  readonly name: number;
  readonly change: PartChange;
}

interface ListedEntity {
  readonly id: number;
  /** The index of the name of its class, plus one. Zero stands for a plain entity. */
  readonly subclass: number;
  readonly parts: ListedPart[];
}

/** The entities in which the same numeric fields of one type changed. */
interface Table {
  readonly registered: RegisteredType;
  readonly keys: readonly string[];
  readonly precision: number | undefined;
  readonly ids: number[];
  readonly rows: (readonly number[])[];
}

/** No code of the user's runs while a patch is written, so one buffer serves all of them. */
let sharedWriter: ByteWriter | undefined;

/** Builds a binary patch out of the encoded changes that all subscribers share. */
export class BinaryBuilder implements PatchBuilder<Uint8Array<ArrayBuffer>> {
  readonly #names = new Map<string, number>();
  readonly #added: ListedEntity[] = [];
  readonly #changed: ListedEntity[] = [];
  readonly #resources: ListedPart[] = [];
  readonly #tables = new Map<RegisteredType, Table[]>();
  #lastEntity: ListedEntity | undefined;
  #lastTable: Table | undefined;

  addEntity(id: number, subclass: RegisteredType | undefined): void {
    const classNumber = subclass ? this.#indexOfName(subclass.name) + 1 : 0;
    this.#lastEntity = { id, subclass: classNumber, parts: [] };
    this.#added.push(this.#lastEntity);
  }

  writePart(
    id: number | string,
    registered: RegisteredType,
    change: PartChange,
    precision: number | undefined,
  ): void {
    if (typeof id === 'number' && this.#tryAddRow(id, registered, change, precision)) return;
    this.#partsOf(id).push({ name: this.#indexOfName(keyOfPart(registered)), change });
  }

  build({ stream, sequence, ...rest }: PatchOutline): Uint8Array<ArrayBuffer> {
    const tables = [...this.#tables.values()].flat().map((table) => ({
      table,
      name: this.#indexOfName(keyOfPart(table.registered)),
      fields: table.keys.map((key) => this.#indexOfName(key)),
    }));
    const head = encodeValue([stream, sequence, [...this.#names.keys()], rest as Json]);

    sharedWriter ??= new ByteWriter();
    const writer = sharedWriter;
    writer.bytes(MAGIC);
    writer.uint(BINARY_VERSION);
    writeValue(writer, head);
    writeList(writer, this.#added, ({ id, subclass, parts }) => {
      writer.uint(id);
      writer.uint(subclass);
      writeParts(writer, parts);
    });
    writeList(writer, this.#changed, ({ id, parts }) => {
      writer.uint(id);
      writeParts(writer, parts);
    });
    writeParts(writer, this.#resources);
    writeList(writer, tables, ({ table, name, fields }) => {
      writer.uint(name);
      writeList(writer, fields, (field) => writer.uint(field));
      writeRows(writer, table);
    });
    return writer.take();
  }

  #tryAddRow(
    id: number,
    registered: RegisteredType,
    change: PartChange,
    precision: number | undefined,
  ): boolean {
    const { keys, numbers } = change;
    if (!keys || !numbers) return false;
    const last = this.#lastTable;
    const isAsLast = last?.keys === keys && last.registered === registered;
    const table = isAsLast ? last : this.#tableFor(registered, keys, precision);
    if (!table) return false;
    this.#lastTable = table;
    table.ids.push(id);
    table.rows.push(numbers);
    return true;
  }

  #tableFor(
    registered: RegisteredType,
    keys: readonly string[],
    precision: number | undefined,
  ): Table | undefined {
    const tables = this.#tables.get(registered) ?? [];
    const known = tables.find((table) => sameItems(table.keys, keys));
    if (known) return known;
    if (tables.length === MAX_TABLES_PER_TYPE) return undefined;
    const table = { registered, keys, precision, ids: [], rows: [] };
    tables.push(table);
    this.#tables.set(registered, tables);
    return table;
  }

  #partsOf(id: number | string): ListedPart[] {
    if (typeof id !== 'number') return this.#resources;
    if (this.#lastEntity?.id !== id) {
      this.#lastEntity = { id, subclass: 0, parts: [] };
      this.#changed.push(this.#lastEntity);
    }
    return this.#lastEntity.parts;
  }

  #indexOfName(name: string): number {
    const index = this.#names.get(name) ?? this.#names.size;
    this.#names.set(name, index);
    return index;
  }
}

function writeList<T>(writer: ByteWriter, items: readonly T[], write: (item: T) => void): void {
  writer.uint(items.length);
  for (const item of items) write(item);
}

function writeParts(writer: ByteWriter, parts: readonly ListedPart[]): void {
  writeList(writer, parts, ({ name, change }) => {
    change.bytes ??= encodeValue(changedData(change));
    writer.flagged(name, change.keys !== undefined);
    writeValue(writer, change.bytes);
  });
}

function writeRows(writer: ByteWriter, { keys, precision, ids, rows }: Table): void {
  writer.uint(ids.length);
  writeIds(writer, ids);
  for (let field = 0; field < keys.length; field++) writeColumn(writer, rows, field, precision);
}

function changedData({ json, keys }: PartChange): Json {
  return keys ? Object.fromEntries(keys.map((key) => [key, (json as JsonObject)[key]])) : json;
}
