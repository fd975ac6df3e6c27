import type { Observable } from 'rxjs';
import type { ReadonlyFields } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';

/** What every index has. `Found` is what one key leads to. Keys compare as those of a `Map` do. */
export interface IndexBase<Key, Found> extends Disposable {
  /** The number of keys in use. */
  readonly size: number;
  /** What is under a key now, inside a batch too. */
  get(key: Key): Found;
  /**
   * What is under a key on subscribe, then whenever other entities are. Completes when the index
   * or its world is disposed.
   */
  get$(key: Key): Observable<Found>;
  /** Whether any entity has this key. */
  has(key: Key): boolean;
  /** A new array of the keys in use, in no promised order. */
  keys(): Key[];
  /** Stops following the world and completes the streams. Later use throws. */
  dispose(): void;
}

/** Entities by a key that they may share. Each list is in order of `id`, and never changes. */
export type Index<Key> = IndexBase<Key, readonly Entity[]>;

/** How a record with an unknown key becomes an entity. Neither function runs for a known key. */
export interface UpsertOptions<T, Data = Partial<T>> {
  /** Builds the component. A class whose constructor needs arguments cannot do without it. */
  readonly create?: (record: Data) => T;
  /** Gives more components for the new entity. */
  readonly with?: (record: Data) => readonly object[];
}

/** Entities by a key that no two of them share. */
export interface UniqueIndex<Key, T> extends IndexBase<Key, Entity | undefined> {
  /**
   * Merges a record into the entity with its key, or spawns one. Fields are compared by value, and
   * only those that differ are written and announced.
   */
  upsert<Data extends Partial<T> | ReadonlyFields<T>>(
    record: Data,
    options?: UpsertOptions<T, Data>,
  ): Entity;
  /** Upserts all of the records as one batch, or none if one fails. Returns their entities. */
  upsertMany<Data extends Partial<T> | ReadonlyFields<T>>(
    records: Iterable<Data>,
    options?: UpsertOptions<T, Data>,
  ): Entity[];
  /** Like `upsertMany`, and removes from the world each indexed entity that has no record. */
  replaceAll<Data extends Partial<T> | ReadonlyFields<T>>(
    records: Iterable<Data>,
    options?: UpsertOptions<T, Data>,
  ): Entity[];
}

/** The fields of `T`, or of any member if `T` is a union. */
type FieldOf<T> = T extends unknown ? keyof T : never;

/** `Data`, unless it has a field that `T` lacks. */
type KnownFields<T, Data> = Data & NoInfer<Record<Exclude<FieldOf<Data>, FieldOf<T>>, never>>;

/** The unique index of a component without defaults. A field that `T` lacks is a compile error. */
export interface RecordIndex<Key, T> extends UniqueIndex<Key, T> {
  /** Merges a record into the entity with its key, or spawns one with just the record's fields. */
  upsert<Data extends Partial<T> | ReadonlyFields<T>>(
    record: KnownFields<T, Data>,
    options?: UpsertOptions<T, Data>,
  ): Entity;
  /** Upserts all of the records as one batch, or none if one fails. Returns their entities. */
  upsertMany<Data extends Partial<T> | ReadonlyFields<T>>(
    records: Iterable<KnownFields<T, Data>>,
    options?: UpsertOptions<T, Data>,
  ): Entity[];
  /** Like `upsertMany`, and removes from the world each indexed entity that has no record. */
  replaceAll<Data extends Partial<T> | ReadonlyFields<T>>(
    records: Iterable<KnownFields<T, Data>>,
    options?: UpsertOptions<T, Data>,
  ): Entity[];
}
