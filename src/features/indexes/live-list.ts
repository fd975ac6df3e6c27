import { distinctUntilChanged, takeWhile, type Observable } from 'rxjs';
import { stateStream } from '../../core/delivery/state-stream';
import type { Entity } from '../../core/entity/entity';
import { fail, nameOf } from '../../support/errors/fail';
import { ListenerList, type Listener, type RemoveListener } from '../../support/listeners';
import { RevertibleValue } from '../../support/revertible';
import { sameItems } from '../../support/values/same-items';
import { baseOf } from '../optimistic/base';
import { runAsRemote } from '../transaction/remote';
import { transact } from '../transaction/transact';
import { listRegistryOf, type Holder, type ListRegistry } from './list-registry';
import type { SingleIndex } from './single-index';
import type { RecordList, UpsertOptions } from './types';

/** The members of a disposed list. Disposal is state like any other, so a failed transaction reverts it. */
const DISPOSED: readonly Entity[] = /* @__PURE__ */ Object.freeze([]);

/** Keeps a place for each record's entity, and shows those entities that are in the world. */
export class LiveList<Key, T extends object, Data extends object>
  implements RecordList<Data>, Holder
{
  readonly entities$: Observable<readonly Entity[]>;
  readonly #index: SingleIndex<Key, T>;
  readonly #options: UpsertOptions<T, Data>;
  readonly #registry: ListRegistry;
  /** The entities that have a place, including those that have left the world and may return. */
  readonly #members: RevertibleValue<readonly Entity[]>;
  readonly #listeners = new ListenerList<Listener<void>>();
  #entities: readonly Entity[] = [];
  #isStale = false;
  #stopFollowing: RemoveListener | undefined;

  constructor(index: SingleIndex<Key, T>, options: UpsertOptions<T, Data>) {
    this.#index = index;
    this.#options = options;
    this.#registry = listRegistryOf(index.store);
    this.#members = new RevertibleValue<readonly Entity[]>(this.#registry.scope, []);
    this.entities$ = stateStream(index.store.queue, {
      read: () => (this.#isDisposed ? DISPOSED : this.entities),
      listen: (invalidate) => [this.#listeners.add(invalidate)],
    }).pipe(
      takeWhile((entities) => entities !== DISPOSED, true),
      distinctUntilChanged(sameItems),
    );
  }

  /** Keeps Vue from wrapping the list in a proxy, which private fields would not survive. */
  get [Symbol.toStringTag](): string {
    return 'List';
  }

  get entities(): readonly Entity[] {
    if (!this.#isStale) return this.#entities;
    const { store, type } = this.#index;
    const present = this.#members.value.filter(
      (entity) => entity.world === store.world && entity.has(type),
    );
    if (!sameItems(present, this.#entities)) this.#entities = present;
    this.#isStale = false;
    return this.#entities;
  }

  replace(records: Iterable<Data>): void {
    const byKey = this.#checkRecords(records);
    this.#writeRemotely(() => {
      // Releases come first, to free what the entities hold in other unique indexes.
      this.#keepOnly(new Set([...byKey.keys()].map((key) => this.#index.get(key))));
      this.#setMembers(this.#upsert(byKey));
    });
  }

  append(records: Iterable<Data>): void {
    const byKey = this.#checkRecords(records);
    this.#writeRemotely(() => this.#setMembers([...this.#members.value, ...this.#upsert(byKey)]));
  }

  dispose(): void {
    if (this.#isDisposed) return;
    if (this.#index.store.isDisposed) return this.#setMembers(DISPOSED);
    this.#writeRemotely(() => {
      this.#keepOnly(new Set());
      this.#setMembers(DISPOSED);
    });
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  invalidate(): void {
    this.#isStale = true;
    this.#listeners.notify(undefined);
  }

  substitute(twin: Entity, original: Entity): void {
    this.#setMembers(this.#members.value.map((entity) => (entity === twin ? original : entity)));
  }

  get #isDisposed(): boolean {
    return this.#members.value === DISPOSED;
  }

  #checkRecords(records: Iterable<Data>): Map<Key, Data> {
    if (this.#isDisposed) {
      const operation = `write to a list of ${nameOf(this.#index.type)}`;
      fail('DISPOSED', operation, 'it is disposed', 'Create a new one');
    }
    this.#index.checkCall(undefined);
    return this.#index.recordsByKey(records);
  }

  #writeRemotely(work: () => void): void {
    const { store } = this.#index;
    runAsRemote(store, () => baseOf(store).write(() => transact(store, work), 'remote'));
  }

  #upsert(byKey: ReadonlyMap<Key, Data>): Entity[] {
    return [...byKey].map(([key, record]) => {
      const isNew = !this.#index.has(key);
      const entity = this.#index.writeRecord(key, record, this.#options);
      if (isNew) this.#registry.markSpawned(entity);
      this.#registry.hold(entity, this);
      return entity;
    });
  }

  #keepOnly(kept: ReadonlySet<Entity | undefined>): void {
    for (const entity of this.#members.value)
      if (!kept.has(entity)) this.#registry.release(entity, this);
  }

  /** An entity that is given twice gets the first of its places. */
  #setMembers(members: readonly Entity[]): void {
    // Reverts run newest first, so this one runs when the old members are back.
    this.#registry.scope.onRollback(() => this.#onMembersChange());
    this.#members.value = members === DISPOSED ? DISPOSED : [...new Set(members)];
    this.#onMembersChange();
  }

  #onMembersChange(): void {
    if (this.#members.value.length > 0) {
      this.#stopFollowing ??= this.#registry.follow(this.#index.type);
    } else {
      this.#stopFollowing?.();
      this.#stopFollowing = undefined;
    }
    this.invalidate();
  }
}
