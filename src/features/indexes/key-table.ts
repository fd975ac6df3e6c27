import type { Entity } from '../../core/entity/entity';
import { indexOf } from '../../core/storage/entity-data';
import { sameItems } from '../../support/values/same-items';

const NONE: readonly never[] = Object.freeze([]);

/** Which entities are under which keys. */
export class KeyTable<Key> {
  /** A key with one entity, as every key of a unique index is, needs no set. */
  readonly buckets = new Map<Key, Entity | Set<Entity>>();
  /** The key of each entity that has exactly one, by `indexOf`. A map would take four times the memory. */
  readonly #soleKeys: (Key | undefined)[] = [];
  readonly #severalKeys = new Map<Entity, readonly Key[]>();
  readonly #lists = new Map<Key, readonly Entity[]>();
  readonly #onKeyChange: (key: Key) => void;

  /** `onKeyChange` is called with each key that gains or loses an entity. */
  constructor(onKeyChange: (key: Key) => void) {
    this.#onKeyChange = onKeyChange;
  }

  first(key: Key): Entity | undefined {
    const bucket = this.buckets.get(key);
    return bucket instanceof Set ? this.list(key)[0] : bucket;
  }

  /** An entity under this key, other than the one given. */
  other(key: Key, entity: Entity): Entity | undefined {
    const bucket = this.buckets.get(key);
    if (bucket instanceof Set) return this.list(key).find((holder) => holder !== entity);
    return bucket === entity ? undefined : bucket;
  }

  /** Sorted by id, so that a write and its reversal leave the same list. */
  list(key: Key): readonly Entity[] {
    const bucket = this.buckets.get(key);
    if (!bucket) return NONE;
    let list = this.#lists.get(key);
    if (!list) {
      list = bucket instanceof Set ? [...bucket].sort((a, b) => a.id - b.id) : [bucket];
      this.#lists.set(key, list);
    }
    return list;
  }

  /** Puts an entity under these keys, which are distinct, and no others. */
  setKeys(entity: Entity, keys: readonly Key[]): void {
    const before = this.#keysOf(entity);
    if (sameItems(before, keys)) return;
    if (before.length === 1) this.#soleKeys[indexOf(entity)] = undefined;
    else if (before.length > 1) this.#severalKeys.delete(entity);
    if (keys.length === 1) this.#soleKeys[indexOf(entity)] = keys[0];
    else if (keys.length > 1) this.#severalKeys.set(entity, keys);
    for (let i = 0; i < before.length; i++) this.#remove(before[i], entity);
    for (let i = 0; i < keys.length; i++) this.#add(keys[i], entity);
  }

  #keysOf(entity: Entity): readonly Key[] {
    const key = this.#soleKeys[indexOf(entity)];
    if (key === undefined) return this.#severalKeys.get(entity) ?? NONE;
    // The number of an entity that has left the world may belong to another entity by now.
    const bucket = this.buckets.get(key);
    return bucket === entity || (bucket instanceof Set && bucket.has(entity)) ? [key] : NONE;
  }

  #add(key: Key, entity: Entity): void {
    const bucket = this.buckets.get(key);
    if (bucket instanceof Set) bucket.add(entity);
    else this.buckets.set(key, bucket ? new Set([bucket, entity]) : entity);
    this.#keyChanged(key);
  }

  #remove(key: Key, entity: Entity): void {
    const bucket = this.buckets.get(key);
    if (bucket instanceof Set && bucket.size > 1) bucket.delete(entity);
    else this.buckets.delete(key);
    this.#keyChanged(key);
  }

  #keyChanged(key: Key): void {
    this.#lists.delete(key);
    this.#onKeyChange(key);
  }
}
