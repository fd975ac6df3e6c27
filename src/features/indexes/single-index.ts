import type { Kind, Part } from '../../core/component/kind';
import type { ReadonlyFields } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf } from '../../core/storage/entity-data';
import {
  describe,
  expectFunction,
  fail,
  isObject,
  nameOf,
  reject,
} from '../../support/errors/fail';
import { checkOptions } from '../../support/errors/options';
import { warnIfPromise } from '../../support/errors/promises';
import { baseOf } from '../optimistic/base';
import { transact } from '../transaction/transact';
import { fieldsBeyond, fieldsClearedAlready, fieldsToClear } from './default-fields';
import type { KeyTable } from './key-table';
import { LiveIndex, type IndexSource } from './live-index';
import { mergeTwin } from './merge-twin';
import {
  buildComponent,
  changedKeyFields,
  keyOfRecord,
  mergeRecord,
  partWithKey,
  tryMergeInOneWrite,
} from './records';
import type { UniqueIndex, UpsertOneOptions, UpsertOptions } from './types';

type OptionName = keyof UpsertOneOptions<unknown, unknown, never>;

const UPSERT_OPTIONS: readonly OptionName[] = ['create', 'with', 'fields'];
const UPSERT_ONE_OPTIONS: readonly OptionName[] = ['create', 'with', 'fields', 'formerKey'];

/** An index that refuses a second entity under a key, and so can take records by their keys. */
export class SingleIndex<Key, T extends object>
  extends LiveIndex<Key, Entity | undefined>
  implements UniqueIndex<Key, T>
{
  readonly #operation = `upsert ${nameOf(this.source.type)}`;

  constructor(source: IndexSource<Key>) {
    const { store, type, keyOf } = source;
    const checkKey = (table: KeyTable<Key>, entity: Entity, key: Key): void => {
      const holder = table.other(key, entity);
      if (!holder) return;
      fail(
        'DUPLICATE_KEY',
        `index ${nameOf(type)} of entity ${entity.id} under ${describe(key)}`,
        `entity ${holder.id} has that key`,
        'Use another key, or update that entity with upsert',
      );
    };
    super(source, checkKey);
    const checkValue = (entity: Entity, _kind: Kind, value: object): void => {
      const key = entity !== store.resources ? keyOf(value) : undefined;
      if (key !== undefined) checkKey(this.table, entity, key);
    };
    this.teardowns.push(store.guards.add(type, { checkAdd: checkValue, checkEdit: checkValue }));
  }

  upsert<Data extends Partial<T> | ReadonlyFields<T>>(
    record: Data,
    options?: UpsertOneOptions<Key, T, Data>,
  ): Entity {
    this.checkCall(options, UPSERT_ONE_OPTIONS);
    const key = this.#keyOfRecord(record, 0);
    const formerKey = options?.formerKey;
    const existing = this.table.first(key);
    const original = formerKey === undefined ? undefined : this.table.first(formerKey);
    if (original && original !== existing)
      return transact(this.store, () => this.#rekey(formerKey!, key, record, options));
    const isMerge = existing && options?.fields !== 'replace';
    if (isMerge && tryMergeInOneWrite(this.source, existing, key, record)) return existing;
    return transact(this.store, () => this.writeRecord(key, record, options));
  }

  upsertMany<Data extends Partial<T> | ReadonlyFields<T>>(
    records: Iterable<Data>,
    options?: UpsertOptions<T, Data>,
  ): Entity[] {
    return this.#write(records, options);
  }

  replaceAll<Data extends Partial<T> | ReadonlyFields<T>>(
    records: Iterable<Data>,
    options?: UpsertOptions<T, Data>,
  ): Entity[] {
    return this.#write(records, options, { removesOthers: true });
  }

  protected find(table: KeyTable<Key>, key: Key): Entity | undefined {
    return table.first(key);
  }

  equals(a: Entity | undefined, b: Entity | undefined): boolean {
    return a === b;
  }

  #write<Data extends object>(
    records: Iterable<Data>,
    options: UpsertOptions<T, Data> | undefined,
    { removesOthers = false } = {},
  ): Entity[] {
    const { table } = this;
    this.checkCall(options);
    const byKey = this.recordsByKey(records);
    return transact(this.store, () => {
      // Removals come first, to free what they hold in other unique indexes.
      if (removesOthers)
        for (const key of this.keys()) if (!byKey.has(key)) table.first(key)?.destroy();
      const entities: Entity[] = [];
      byKey.forEach((record, key) => entities.push(this.writeRecord(key, record, options)));
      return entities;
    });
  }

  /** Throws if the index or its world is disposed, or if an option has a wrong value. */
  checkCall(
    options: UpsertOneOptions<Key, T, never> | undefined,
    knownOptions: readonly OptionName[] = UPSERT_OPTIONS,
  ): void {
    const operation = this.#operation;
    this.expectNotDisposed();
    if (options !== undefined) {
      checkOptions(operation, options, knownOptions);
      for (const option of [options.create, options.with])
        if (option !== undefined) expectFunction(operation, option);
      const { fields = 'merge' } = options;
      if (fields !== 'merge' && fields !== 'replace')
        reject(operation, fields, "'merge' or 'replace' as fields");
    }
    this.store.expectOpen(operation);
  }

  /** Merges or spawns one record. The caller runs the transaction. */
  writeRecord<Data extends object>(
    key: Key,
    record: Data,
    options?: UpsertOptions<T, Data>,
  ): Entity {
    const existing = this.table.first(key);
    if (existing) writeToPart(existing, partWithKey(this.source, existing, key), record, options);
    return this.#expectKey(existing ?? this.#spawn(record, options), key);
  }

  /** Gives a record, and so its key, to the entity under `formerKey`. The caller runs the transaction. */
  #rekey<Data extends object>(
    formerKey: Key,
    key: Key,
    record: Data,
    options?: UpsertOptions<T, Data>,
  ): Entity {
    const original = this.table.first(formerKey)!;
    const twin = this.table.first(key);
    const part = partWithKey(this.source, original, formerKey);
    const mayBeCovered = this.store.beforeSet !== undefined;
    const keys = mayBeCovered ? changedKeyFields(this.source, part, record) : [];
    if (twin) {
      const twinPart = partWithKey(this.source, twin, key);
      const twinFields =
        options?.fields === 'replace' ? {} : fieldsBeyond(twinPart, record, createOf(options));
      mergeTwin(this.store, { twin, original, indexedKind: twinPart.kind });
      mergeRecord(original, part, twinFields);
    }
    writeToPart(original, part, record, options);
    // A pending upsert names the former key, and would bring it back.
    if (keys.length > 0) baseOf(this.store).uncover({ entity: original, kind: part.kind, keys });
    return this.#expectKey(original, key);
  }

  #expectKey(entity: Entity, key: Key): Entity {
    if (this.table.first(key) === entity) return entity;
    return fail(
      'INVALID_ARGUMENT',
      `${this.#operation} under ${describe(key)}`,
      'the component came out with another key than its record',
      'Give the record every field that the key is made of, and keep them in create',
    );
  }

  #spawn<Data extends object>(record: Data, options?: UpsertOptions<T, Data>): Entity {
    const { store, type } = this.source;
    const component = buildComponent(type, record, createOf(options));
    const others = warnIfPromise(options?.with?.(record), 'The with function of an upsert');
    return others ? store.world!.spawn(component, ...others) : store.world!.spawn(component);
  }

  /** Throws for anything but records with distinct keys. */
  recordsByKey<Data extends object>(records: Iterable<Data>): Map<Key, Data> {
    const operation = this.#operation;
    if (!isObject(records) || !(Symbol.iterator in records))
      reject(operation, records, 'an array of records');
    const byKey = new Map<Key, Data>();
    for (const record of records) {
      const position = byKey.size;
      const key = this.#keyOfRecord(record, position);
      byKey.set(key, record);
      if (byKey.size === position)
        fail('DUPLICATE_KEY', operation, `two records have ${describe(key)} as key`, 'Keep one');
    }
    return byKey;
  }

  #keyOfRecord(record: object, position: number): Key {
    const operation = this.#operation;
    if (!isObject(record) || Array.isArray(record)) reject(operation, record, 'a record');
    const key = keyOfRecord(this.source, record);
    if (key !== undefined) return key;
    return fail('INVALID_ARGUMENT', operation, `record ${position} has no key`, 'Give it one');
  }
}

function writeToPart<T extends object, Data extends object>(
  entity: Entity,
  part: Part,
  record: Data,
  options: UpsertOptions<T, Data> | undefined,
): void {
  if (options?.fields !== 'replace') return mergeRecord(entity, part, record);
  const create = createOf(options);
  // A whole record also says what a field should be that a pending change has cleared already.
  const { store } = archetypeOf(entity);
  const covered = baseOf(store).coveredFields({ entity, kind: part.kind });
  const clearedAlready = fieldsClearedAlready(covered, part, { record, create });
  mergeRecord(entity, part, record, fieldsToClear(part, record, create));
  if (clearedAlready) store.beforeSet?.(entity, part.kind, undefined, clearedAlready);
}

function createOf<T extends object, Data>(
  options: UpsertOptions<T, Data> | undefined,
): ((record: Data) => T) | undefined {
  if (!options?.create) return undefined;
  return (record) => warnIfPromise(options.create!(record), 'The create function of an upsert');
}
