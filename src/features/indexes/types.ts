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

/** How records become entities. */
export interface UpsertOptions<T, Data = Partial<T>> {
  /**
   * Builds the component for a new key. A class whose constructor needs arguments cannot do without
   * it. With `fields: 'replace'`, it also gives the values of the fields that a record lacks.
   */
  readonly create?: (record: Data) => T;
  /** Gives more components for a new entity. It does not run for a known key. */
  readonly with?: (record: Data) => readonly object[];
  /**
   * What becomes of a field that the record lacks. With `'merge'`, an upsert's default, it stays. With
   * `'replace'`, a list's default, it gets its default value, or is deleted if it has none.
   */
  readonly fields?: 'merge' | 'replace';
}

/** The options of `upsert`. */
export interface UpsertOneOptions<Key, T, Data = Partial<T>> extends UpsertOptions<T, Data> {
  /**
   * The entity under this key, if there is one, takes the record and so the record's key. Another
   * entity that has the record's key already is merged into it, and leaves the world.
   */
  readonly formerKey?: Key;
}

/** Entities by a key that no two of them share. */
export interface UniqueIndex<Key, T> extends IndexBase<Key, Entity | undefined> {
  /**
   * Merges a record into the entity with its key, or spawns one. Fields are compared by value, and
   * only those that differ are written and announced.
   */
  upsert<Data extends Partial<T> | ReadonlyFields<T>>(
    record: Data,
    options?: UpsertOneOptions<Key, T, Data>,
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
    options?: UpsertOneOptions<Key, T, Data>,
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

/** The entities of a server's response, in the server's order. `Data` is the type of its records. */
export interface RecordList<Data> extends Disposable {
  /** The list's entities that are in the world, each once. An array that was handed out never changes. */
  readonly entities: readonly Entity[];
  /**
   * A state stream: `entities` on subscribe, then whenever they or their order differ. Completes when
   * the list or its world is disposed.
   */
  readonly entities$: Observable<readonly Entity[]>;
  /** Upserts the records, and makes their entities the whole list. If one fails, nothing changes. */
  replace(records: Iterable<Data>): void;
  /** Like `replace`, but adds to the end. An entity that the list has already keeps its place. */
  append(records: Iterable<Data>): void;
  /** Empties the list and completes its stream. Later writes to it throw. */
  dispose(): void;
}
