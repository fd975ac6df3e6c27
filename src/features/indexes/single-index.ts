import type { Kind } from '../../core/component/kind';
import type { ReadonlyFields } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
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
import { transact } from '../transaction/transact';
import type { KeyTable } from './key-table';
import { LiveIndex, type IndexSource } from './live-index';
import { buildComponent, keyOfRecord, mergeRecord, tryMergeInOneWrite } from './records';
import type { UniqueIndex, UpsertOptions } from './types';

/** An index that refuses a second entity under a key, and so can take records by their keys. */
export class SingleIndex<Key, T extends object>
  extends LiveIndex<Key, Entity | undefined>
  implements UniqueIndex<Key, T>
{
  readonly #operation = `upsert ${nameOf(this.source.type)}`;

  constructor(source: IndexSource<Key>) {
    const { store, type, keyOf } = source;
    const checkKey = (table: KeyTable<Key>, entity: Entity, key: Key): void => {
      const holder = table.first(key);
      if (!holder || holder === entity) return;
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
    options?: UpsertOptions<T, Data>,
  ): Entity {
    this.#checkCall(options);
    const key = this.#keyOfRecord(record, 0);
    const existing = this.table.first(key);
    if (existing && tryMergeInOneWrite(this.source, existing, key, record)) return existing;
    return transact(this.store, () => this.#writeRecord(key, record, options));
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
    this.#checkCall(options);
    const byKey = this.#recordsByKey(records);
    return transact(this.store, () => {
      // Removals come first, to free what they hold in other unique indexes.
      if (removesOthers)
        for (const key of this.keys()) if (!byKey.has(key)) table.first(key)?.destroy();
      const entities: Entity[] = [];
      byKey.forEach((record, key) => entities.push(this.#writeRecord(key, record, options)));
      return entities;
    });
  }

  #checkCall(options: UpsertOptions<T, never> | undefined): void {
    const operation = this.#operation;
    this.expectNotDisposed();
    if (options !== undefined) {
      checkOptions(operation, options, ['create', 'with']);
      for (const option of [options.create, options.with])
        if (option !== undefined) expectFunction(operation, option);
    }
    this.store.expectOpen(operation);
  }

  /** Merges or spawns one record. The caller runs the transaction. */
  #writeRecord<Data extends object>(
    key: Key,
    record: Data,
    options?: UpsertOptions<T, Data>,
  ): Entity {
    const { table } = this;
    const existing = table.first(key);
    if (existing) mergeRecord(this.source, existing, key, record);
    const entity = existing ?? this.#spawn(record, options);
    if (table.first(key) === entity) return entity;
    return fail(
      'INVALID_ARGUMENT',
      `${this.#operation} under ${describe(key)}`,
      'the component came out with another key than its record',
      'Give the record every field that the key is made of, and keep them in create',
    );
  }

  #spawn<Data extends object>(record: Data, options?: UpsertOptions<T, Data>): Entity {
    const { store, type } = this.source;
    const create =
      options?.create &&
      ((data: Data) => warnIfPromise(options.create!(data), 'The create function of an upsert'));
    const component = buildComponent(type, record, create);
    const others = warnIfPromise(options?.with?.(record), 'The with function of an upsert');
    return others ? store.world!.spawn(component, ...others) : store.world!.spawn(component);
  }

  #recordsByKey<Data extends object>(records: Iterable<Data>): Map<Key, Data> {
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
