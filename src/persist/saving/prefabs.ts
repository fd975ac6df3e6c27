import type { Fields } from '../../internal';
import { expectOnce } from './entity-reader';
import { isFields } from './mould';
import { brief, MAX_DEPTH, Place } from './place';
import type { Catalogue } from './registry';

/** The prefabs of a hand-written level: entity data that `$prefab` starts from. */
export class Prefabs {
  readonly #expanded = new Map<string, { data: Fields; size: number }>();
  readonly #open = new Set<string>();
  #budget: number;

  constructor(
    readonly catalogue: Catalogue,
    readonly definitions: Fields,
    readonly maxSize: number,
  ) {
    this.#budget = maxSize;
  }

  /** An entity's data laid over that of its prefab, field by field. */
  expand(data: Fields, place: Place): Fields {
    if (data.$prefab === undefined) return data;
    place.path.push('$prefab');
    const base = this.#find(data.$prefab, place);
    // Each use counts, or a small file could stand for a vast one.
    if ((this.#budget -= base.size) < 0) {
      const cause = `the prefabs expand to over ${this.maxSize} characters`;
      place.fail('TOO_LARGE', cause, 'Split the level, or raise maxSize');
    }
    place.path.pop();
    return this.#overlay(base.data, data, place);
  }

  #find(name: unknown, place: Place): { data: Fields; size: number } {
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
      size: own.attempt('INVALID_DATA', 'measuring it', () => JSON.stringify(data).length),
    };
    this.#expanded.set(name, prefab);
    return prefab;
  }

  #overlay(base: Fields, data: Fields, place: Place): Fields {
    const merged = { ...base };
    for (const key of Object.keys(data)) {
      if (key === '$prefab') continue;
      place.path.push(key);
      const entry = key[0] === '$' ? undefined : this.catalogue.require(key, place);
      const name = entry?.name ?? key;
      if (name !== key) expectOnce(data, key, place);
      const isMerged = entry?.sort !== 'relation' && Object.hasOwn(merged, name);
      // As everywhere, `true` stands for no fields, unless the type has a form of its own.
      const over = data[key] === true && entry && !entry.options.decode ? {} : data[key];
      merged[name] = isMerged ? layer(merged[name], over) : data[key];
      place.path.pop();
    }
    return merged;
  }
}

/** One component's stored data over another's. Fields merge; anything else replaces. */
function layer(under: unknown, over: unknown): unknown {
  return hasFields(under) && hasFields(over) ? { ...under, ...over } : over;
}

/** Whether stored data is an object of fields, and not a tag such as `$Map`. */
export function hasFields(json: unknown): json is Fields {
  return isFields(json) && !Object.keys(json).some((key) => key[0] === '$' && key[1] !== '$');
}
