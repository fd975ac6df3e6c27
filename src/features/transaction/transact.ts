import type { Change } from '../../core/changes/change';
import { listenToEntity } from '../../core/changes/entity-listeners';
import type { Dated, DeliveryQueue, RollbackLog } from '../../core/delivery/delivery-queue';
import type { QueuedSubscriber } from '../../core/delivery/queued-subscriber';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf } from '../../core/storage/entity-data';
import type { MemberList } from '../../core/storage/member-list';
import type { Store } from '../../core/storage/store';
import { batch } from '../../core/write/batch';
import { removeEntity } from '../../core/write/entities';
import { announceDirectWrite, hasComponentValue } from '../../core/write/fields';
import type { RemoveListener } from '../../support/listeners';
import { revertAll } from './revert-writes';
import { logWrites } from './transaction-logs';
import { isBeingRestored, isDirectWrite, isEntityWrite, type Write } from './write-log';

const OPERATION = 'run a transaction';

/**
 * Runs `work` as a batch. If it throws, its writes are reverted and no stream hears of them or of
 * their reversal: state streams find that nothing differs, and queued events are dropped.
 */
export function transact<T>(store: Store, work: () => T, name?: string): T {
  return batch(
    store,
    () => {
      const transaction = new Transaction(store);
      try {
        return batch(store, work, undefined, OPERATION);
      } catch (error) {
        transaction.rollBack();
        throw error;
      } finally {
        transaction.end();
      }
    },
    name,
    OPERATION,
  );
}

/** Direct writes that a rollback has announced again, so that an outer rollback does not repeat them. */
const announcedAgain = new WeakSet<Change>();

/** Puts back some state of a listener, if the listener is older than the transaction that fails. */
interface Revert {
  readonly owner: Dated;
  readonly revert: () => void;
}

/** Epochs are counted across worlds, because an entity keeps its subscribers when it changes worlds. */
let lastEpoch = 0;

export class Transaction implements RollbackLog {
  readonly #store: Store;
  readonly #queue: DeliveryQueue;
  readonly #outer: Transaction | undefined;
  readonly #epoch: number;
  readonly #queueLengthAtStart: number;
  readonly #writes: Write[] = [];
  readonly #teardowns: RemoveListener[];
  /** What listeners and member lists must put back, besides the data. Each runs once at most. */
  readonly #reverts: Revert[] = [];
  /** The member lists that began in this transaction, each with the order that it starts from. */
  readonly #newLists = new Map<MemberList, () => readonly Entity[]>();
  readonly #lockedLists = new Set<MemberList>();
  /** The entities that have left, and whose own writes are being logged. */
  readonly #leavers = new Set<Entity>();

  constructor(store: Store) {
    const { queue } = store;
    this.#queue = queue;
    this.#store = store;
    this.#outer = queue.rollback as Transaction | undefined;
    lastEpoch++;
    this.#epoch = lastEpoch;
    queue.epoch = lastEpoch;
    this.#queueLengthAtStart = queue.length;
    this.#teardowns = [
      logWrites(store, (write) => this.#writes.push(write)),
      store.all.leaveListeners.add((entity) => this.#logWhileDetached(entity)),
    ];
    queue.rollback = this;
  }

  onRollback(owner: Dated, revert: () => void): void {
    if (owner.epoch < this.#epoch) this.#reverts.push({ owner, revert });
  }

  keepRow(members: MemberList, entity: Entity): void {
    this.#lockRows(members);
    const row = members.rowOf(entity);
    this.onRollback(members, () => {
      if (members.has(entity)) members.moveTo(entity, row);
    });
  }

  /** Keeps the rows of a member list from moving until the outermost transaction ends. */
  #lockRows(members: MemberList): void {
    if (this.#lockedLists.has(members)) return;
    this.#lockedLists.add(members);
    members.rowLocks++;
    if (this.#outer) this.#outer.#lockRows(members);
  }

  keepStartingOrder(members: MemberList, order: () => readonly Entity[]): void {
    if (members.epoch < this.#epoch) return;
    this.#newLists.set(members, order);
  }

  rollBack(): void {
    const store = this.#store;
    if (store.isDisposed) return;
    this.#removeFromOtherWorlds();
    this.#stopLogging();
    // An entity that came during the transaction, and has gone on to another world, stays there.
    revertAll(store, this.#writes, ({ entity }) =>
      [store.world, undefined].includes(archetypeOf(entity).store.world),
    );
    for (const { revert } of this.#reverts.splice(0).reverse()) revert();
    for (const [members, order] of this.#newLists) members.arrange(order());
    this.#dropEvents();
    for (const write of this.#writes) if (isDirectWrite(write)) this.#announceAgain(write);
  }

  /** The writes so far. */
  get writes(): readonly Write[] {
    return this.#writes;
  }

  /**
   * Ends in place of `rollBack`, for a caller that has put the data back by itself. The listeners
   * that `isKept` picks keep their state and their events, as if the writes had stayed.
   */
  forget(isKept: (owner: Dated) => boolean): void {
    this.#stopLogging();
    const reverts = this.#reverts.splice(0);
    this.#reverts.push(...reverts.filter(({ owner }) => isKept(owner)));
    for (const { owner, revert } of reverts.reverse()) if (!isKept(owner)) revert();
    for (const [members, order] of this.#newLists) members.arrange(order());
    this.#dropEvents(isKept);
  }

  end(): void {
    this.#stopLogging();
    this.#unlockRows();
    this.#queue.rollback = this.#outer;
    for (const { owner, revert } of this.#reverts) this.#outer?.onRollback(owner, revert);
    for (const [members, order] of this.#newLists) this.#outer?.keepStartingOrder(members, order);
  }

  /**
   * A locked list cannot close its holes when an entity joins, so the holes are closed here. The
   * world's rows stay put after removals alone, because an undo sorts consecutive removals by row.
   */
  #unlockRows(): void {
    for (const members of this.#lockedLists) {
      members.rowLocks--;
      const mayMoveRows =
        members !== this.#store.all || this.#writes.some(({ op }) => op === 'enter');
      if (mayMoveRows) members.compact();
    }
  }

  /** Removes from other worlds the entities that were in this world when the transaction began. */
  #removeFromOtherWorlds(): void {
    const seen = new Set<Entity>();
    for (const { op, entity } of this.#writes.filter(isEntityWrite)) {
      if (op === 'leave' && !seen.has(entity) && archetypeOf(entity).store !== this.#store)
        removeEntity(entity);
      seen.add(entity);
    }
  }

  /** Logs what is written to a removed entity, which the world no longer hears of. */
  #logWhileDetached(entity: Entity): void {
    if (this.#leavers.has(entity)) return;
    this.#leavers.add(entity);
    const onChange = (change: Change, queue: DeliveryQueue): void => {
      if (change.moved || isBeingRestored(entity) || queue === this.#queue) return;
      if (this.#writes.at(-1) !== change) this.#writes.push(change);
    };
    this.#teardowns.push(listenToEntity(entity, { onChange }));
  }

  #stopLogging(): void {
    for (const removeListener of this.#teardowns.splice(0)) removeListener();
  }

  /**
   * Drops the events that the transaction queued. A subscriber that joined during the transaction has
   * seen the writes, so its events are kept.
   */
  #dropEvents(isKept?: (owner: Dated) => boolean): void {
    const queue = this.#queue;
    const events = queue.events.slice(this.#queueLengthAtStart, queue.length);
    queue.events.fill(undefined, this.#queueLengthAtStart, queue.length);
    queue.length = this.#queueLengthAtStart;
    for (let i = 0; i < events.length; i += 2) {
      const output = events[i] as QueuedSubscriber<unknown>;
      if (output.epoch >= this.#epoch || isKept?.(output)) queue.push(output, events[i + 1]);
    }
  }

  /** A direct write cannot be reverted, so it is announced again after its event was dropped. */
  #announceAgain(change: Change): void {
    const { entity, kind, value, target } = change;
    if (announcedAgain.has(change) || !hasComponentValue(entity, kind, value, target)) return;
    announcedAgain.add(change);
    announceDirectWrite(entity, kind, value, target);
  }
}
