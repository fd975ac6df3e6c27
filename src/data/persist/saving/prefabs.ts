import type { Fields } from '../../../internal';
import { expectOnce } from './entity-reader';
import { layer } from './layers';
import { isFields } from './mould';
import { brief, MAX_DEPTH, Place } from './place';
import { estimateMemory } from './prefab-memory';
import { MAX_SIZE } from './read-input';
import type { Catalogue } from './registry';

/** A prefab with its own prefabs laid under it. */
interface Prefab {
  readonly data: Fields;
  readonly characters: number;
  /** About how much memory one use takes. */
  readonly bytes: number;
}

/** The prefabs of a hand-written level: entity data that `$prefab` starts from. */
export class Prefabs {
  readonly #expanded = new Map<string, Prefab>();
  readonly #open = new Set<string>();
  #usedCharacters = 0;
  #usedBytes = 0;

  constructor(
    readonly catalogue: Catalogue,
    readonly definitions: Fields,
    readonly maxSize: number,
  ) {}

  /** An entity's data laid over that of its prefab, field by field. */
  expand(data: Fields, place: Place): Fields {
    if (data.$prefab === undefined) return data;
    place.path.push('$prefab');
    const base = this.#find(data.$prefab, place);
    this.#countUse(base, place);
    place.path.pop();
    return this.#overlay(base.data, data, place);
  }

  /** Each use counts, or a small file could stand for a vast one. */
  #countUse({ characters, bytes }: Prefab, place: Place): void {
    const remedy = 'Split the level, or raise maxSize';
    const maxBytes = Math.max(this.maxSize, MAX_SIZE);
    this.#usedCharacters += characters;
    this.#usedBytes += bytes;
    if (this.#usedCharacters > this.maxSize)
      place.fail('TOO_LARGE', `the prefabs expand to over ${this.maxSize} characters`, remedy);
    if (this.#usedBytes > maxBytes)
      place.fail('TOO_LARGE', `the prefabs would take over ${maxBytes} bytes of memory`, remedy);
  }

  #find(name: unknown, place: Place): Prefab {
    if (typeof name !== 'string') return place.expected("a prefab's name", name);
    const known = this.#expanded.get(name);
    if (known) return known;
    if (!Object.hasOwn(this.definitions, name))
      place.fail('UNKNOWN_NAME', `"${brief(name)}" is not among the prefabs`, 'Correct the name');
    if (this.#open.has(name))
      place.fail('INVALID_DATA', `"${brief(name)}" is built on itself`, 'Break the cycle');
    if (this.#open.size >= MAX_DEPTH)
      place.fail('TOO_LARGE', `prefabs are over ${MAX_DEPTH} levels deep`, 'Flatten them');

    const own: Place = new Place(place.operation, ['prefabs', name]);
    const given = this.definitions[name];
    if (!isFields(given)) own.expected('an object', given);
    if ('$id' in given) own.fail('INVALID_DATA', 'a prefab has no "$id"', 'Give it to an entity');
    this.#open.add(name);
    const data = this.#overlay({}, this.expand(given, own), own);
    this.#open.delete(name);
    const prefab = {
      data,
      characters: own.attempt('INVALID_DATA', 'measuring it', () => JSON.stringify(data).length),
      bytes: estimateMemory(data, this.catalogue),
    };
    this.#expanded.set(name, prefab);
    return prefab;
  }

  #overlay(base: Fields, data: Fields, place: Place): Fields {
    const merged = { ...base };
    for (const key of Object.keys(data)) {
      if (key === '$prefab' || this.catalogue.isRetired(key)) continue;
      place.path.push(key);
      const entry = key[0] === '$' ? undefined : this.catalogue.require(key, place);
      const name = entry?.name ?? key;
      if (name !== key) expectOnce(data, key, this.catalogue, place);
      const isMerged = entry?.sort !== 'relation' && Object.hasOwn(merged, name);
      // As everywhere, `true` stands for no fields, unless the type has a form of its own.
      const over = data[key] === true && entry && !entry.options.decode ? {} : data[key];
      merged[name] = isMerged ? layer(merged[name], over, entry?.storedMould) : data[key];
      place.path.pop();
    }
    return merged;
  }
}
