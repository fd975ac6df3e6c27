import { defer, type Observable } from 'rxjs';
import { openLoops, rereadAfterCallback } from '../../core/changes/open-loops';
import type { Kind } from '../../core/component/kind';
import type { ComponentType } from '../../core/component/types';
import { stateStream } from '../../core/delivery/state-stream';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf, valueAt } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import { fail, nameOf } from '../../support/errors/fail';
import { report } from '../../support/errors/report';
import type { RemoveListener } from '../../support/listeners';
import { sameItems } from '../../support/values/same-items';
import { KeyTable } from './key-table';
import type { IndexBase } from './types';

/** What an index is made of. */
export interface IndexSource<Key> {
  readonly store: Store;
  readonly type: ComponentType;
  readonly keyOf: (value: object) => Key | undefined;
}

/** One subscription to `get$`. */
interface KeyListener {
  readonly invalidate: () => void;
  readonly complete: () => void;
}

/** Keeps a table of keys up to date with the world's changes. */
export abstract class LiveIndex<Key, Found> implements IndexBase<Key, Found> {
  protected readonly teardowns: RemoveListener[] = [];
  readonly #listenersByKey = new Map<Key, Set<KeyListener>>();
  #table = this.#createTable();
  #isDisposed = false;

  /** `checkKey` may throw for the key of an existing entity. No listener has been added by then. */
  constructor(
    protected readonly source: IndexSource<Key>,
    checkKey?: (table: KeyTable<Key>, entity: Entity, key: Key) => void,
  ) {
    const { store, type } = source;
    for (const entity of store.all.entities) {
      const keys = this.#keysOf(entity);
      for (const key of keys) checkKey?.(this.#table, entity, key);
      this.#table.setKeys(entity, keys);
    }
    this.teardowns.push(
      store.changes.listen({
        wants: { type },
        onEdit: (edit) => this.#onWrite(edit),
        onChange: (change) => this.#onWrite(change),
        followsFields: true,
        wantsEnterAndLeave: true,
      }),
    );
  }

  /** Keeps Vue from wrapping the index in a proxy, which private fields would not survive. */
  get [Symbol.toStringTag](): string {
    return 'Index';
  }

  get store(): Store {
    return this.source.store;
  }

  get type(): ComponentType {
    return this.source.type;
  }

  get size(): number {
    return this.table.buckets.size;
  }

  get(key: Key): Found {
    return this.find(this.table, key);
  }

  get$(key: Key): Observable<Found> {
    const { table } = this;
    const found$ = stateStream(this.source.store.queue, {
      read: () => this.find(table, key),
      listen: (invalidate, complete) => [this.listenToKey(key, { invalidate, complete })],
      equals: (last, next) => this.equals(last, next),
    });
    return defer(() => (this.#isDisposed ? [] : found$));
  }

  has(key: Key): boolean {
    return this.table.buckets.has(key);
  }

  keys(): Key[] {
    return [...this.table.buckets.keys()];
  }

  dispose(): void {
    if (this.#isDisposed) return;
    this.#isDisposed = true;
    for (const removeListener of this.teardowns) removeListener();
    for (const listeners of this.#listenersByKey.values())
      for (const listener of listeners) listener.complete();
    // The streams that have yet to complete still read the old table, so it is replaced, not cleared.
    this.#table = this.#createTable();
    this.source.store.queue.deliver();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  protected get table(): KeyTable<Key> {
    this.expectNotDisposed();
    return this.#table;
  }

  protected expectNotDisposed(): void {
    if (!this.#isDisposed) return;
    const operation = `use the index of ${nameOf(this.source.type)}`;
    fail('DISPOSED', operation, 'it is disposed', 'Create a new one');
  }

  protected abstract find(table: KeyTable<Key>, key: Key): Found;

  abstract equals(a: Found, b: Found): boolean;

  listenToKey(key: Key, listener: KeyListener): RemoveListener {
    const listeners = this.#listenersByKey.get(key) ?? new Set();
    listeners.add(listener);
    this.#listenersByKey.set(key, listeners);
    return () => {
      listeners.delete(listener);
      if (listeners.size === 0) this.#listenersByKey.delete(key);
    };
  }

  #createTable(): KeyTable<Key> {
    return new KeyTable((key) =>
      this.#listenersByKey.get(key)?.forEach((listener) => listener.invalidate()),
    );
  }

  #onWrite({ entity, kind }: { entity: Entity; kind: Kind }): void {
    this.#reindex(entity);
    if (openLoops.length > 0) this.#reindexAfterCallback(entity, kind);
  }

  #reindex(entity: Entity): void {
    const { store } = this.source;
    let keys: Key[] = [];
    try {
      if (archetypeOf(entity).store === store && entity !== store.resources)
        keys = this.#keysOf(entity);
    } catch (error) {
      // A change listener must not throw.
      report(error);
    }
    this.#table.setKeys(entity, keys);
  }

  /** Several components of one entity can match a base class, and each has its key. */
  #keysOf(entity: Entity): Key[] {
    const { type, keyOf } = this.source;
    const { kinds } = archetypeOf(entity);
    let keys: Key[] = [];
    for (let slot = 0; slot < kinds.length; slot++) {
      const key = kinds[slot].matchesType(type) ? keyOf(valueAt(entity, slot)) : undefined;
      // A first `push` would reserve room for many keys, and most entities have one.
      if (key !== undefined && keys.length === 0) keys = [key];
      else if (key !== undefined && !keys.includes(key)) keys.push(key);
    }
    return keys;
  }

  #reindexAfterCallback(entity: Entity, kind: Kind): void {
    rereadAfterCallback(entity, kind, () => {
      if (!this.#isDisposed) this.#onWrite({ entity, kind });
    });
  }
}

/** An index whose entities may share a key. */
export class ListIndex<Key> extends LiveIndex<Key, readonly Entity[]> {
  protected find(table: KeyTable<Key>, key: Key): readonly Entity[] {
    return table.list(key);
  }

  equals(a: readonly Entity[], b: readonly Entity[]): boolean {
    return sameItems(a, b);
  }
}
