import type { Fields } from '../../../internal';
import { DataCursor, expectOnce, isFields, MAX_DEPTH, truncate, type TypeTable } from '../../codec';
import { mergeData } from './merge-data';
import { estimateMemory } from './prefab-memory';
import { MAX_SIZE } from './read-input';

/** A prefab's data, merged with that of the prefabs that it is built on. */
interface Prefab {
  readonly data: Fields;
  readonly characters: number;
  /** About how much memory one use takes. */
  readonly bytes: number;
}

/** The prefabs of a hand-written level: entity data that `$prefab` starts from. */
export class Prefabs {
  readonly #expanded = new Map<string, Prefab>();
  /** The prefabs that are being expanded, to detect a cycle. */
  readonly #expanding = new Set<string>();
  #usedCharacters = 0;
  #usedBytes = 0;

  constructor(
    readonly typeTable: TypeTable,
    readonly definitions: Fields,
    readonly maxSize: number,
  ) {}

  /** An entity's data laid over that of its prefab, field by field. */
  expand(data: Fields, cursor: DataCursor): Fields {
    if (data.$prefab === undefined) return data;
    cursor.path.push('$prefab');
    const base = this.#find(data.$prefab, cursor);
    this.#countUse(base, cursor);
    cursor.path.pop();
    return this.#overlay(base.data, data, cursor);
  }

  /** Counts each use against the size limits, since a small file could otherwise expand without bound. */
  #countUse({ characters, bytes }: Prefab, cursor: DataCursor): void {
    const remedy = 'Split the level, or raise maxSize';
    const maxBytes = Math.max(this.maxSize, MAX_SIZE);
    this.#usedCharacters += characters;
    this.#usedBytes += bytes;
    if (this.#usedCharacters > this.maxSize)
      cursor.fail('TOO_LARGE', `the prefabs expand to over ${this.maxSize} characters`, remedy);
    if (this.#usedBytes > maxBytes)
      cursor.fail('TOO_LARGE', `the prefabs would take over ${maxBytes} bytes of memory`, remedy);
  }

  #find(name: unknown, cursor: DataCursor): Prefab {
    if (typeof name !== 'string') return cursor.expected("a prefab's name", name);
    const known = this.#expanded.get(name);
    if (known) return known;
    if (!Object.hasOwn(this.definitions, name))
      cursor.fail(
        'UNKNOWN_NAME',
        `"${truncate(name)}" is not among the prefabs`,
        'Correct the name',
      );
    if (this.#expanding.has(name))
      cursor.fail('INVALID_DATA', `"${truncate(name)}" is built on itself`, 'Break the cycle');
    if (this.#expanding.size >= MAX_DEPTH)
      cursor.fail('TOO_LARGE', `prefabs are over ${MAX_DEPTH} levels deep`, 'Flatten them');

    const prefabCursor: DataCursor = new DataCursor(cursor.operation, ['prefabs', name]);
    const given = this.definitions[name];
    if (!isFields(given)) prefabCursor.expected('an object', given);
    if ('$id' in given)
      prefabCursor.fail('INVALID_DATA', 'a prefab has no "$id"', 'Give it to an entity');
    this.#expanding.add(name);
    const data = this.#overlay({}, this.expand(given, prefabCursor), prefabCursor);
    this.#expanding.delete(name);
    const prefab = {
      data,
      characters: prefabCursor.attempt(
        'INVALID_DATA',
        'measuring it',
        () => JSON.stringify(data).length,
      ),
      bytes: estimateMemory(data, this.typeTable),
    };
    this.#expanded.set(name, prefab);
    return prefab;
  }

  #overlay(base: Fields, data: Fields, cursor: DataCursor): Fields {
    const merged = { ...base };
    for (const key of Object.keys(data)) {
      if (key === '$prefab' || this.typeTable.isRetired(key)) continue;
      cursor.path.push(key);
      const registered = key[0] === '$' ? undefined : this.typeTable.require(key, cursor);
      const name = registered?.name ?? key;
      if (name !== key) expectOnce(data, key, this.typeTable, cursor);
      const isMerged = registered?.sort !== 'relation' && Object.hasOwn(merged, name);
      // As everywhere, `true` stands for no fields, unless the type has a `decode` function.
      const override =
        data[key] === true && registered && !registered.options.decode ? {} : data[key];
      merged[name] = isMerged
        ? mergeData(merged[name], override, registered?.inferredForData)
        : data[key];
      cursor.path.pop();
    }
    return merged;
  }
}
