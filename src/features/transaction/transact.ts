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
import {
  isBeingRestored,
  isDirectWrite,
  isEntityWrite,
  listenToWrites,
  revertAll,
  type Write,
} from './undo-log';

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

/** Direct writes that a rollback has announced again, so that an outer one does not repeat them. */
const announcedAgain = new WeakSet<Change>();

/** Puts back some state of a listener, if the listener is older than the transaction that fails. */
interface Revert {
  readonly owner: Dated;
  readonly revert: () => void;
}

/** Counted across worlds, because an entity's subscribers go with it from one to the next. */
let lastEpoch = 0;

class Transaction implements RollbackLog {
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
      ...listenToWrites(store, (write) => this.#writes.push(write)),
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
    this.#recallFromOtherWorlds();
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

  end(): void {
    this.#stopLogging();
    for (const members of this.#lockedLists) members.rowLocks--;
    this.#queue.rollback = this.#outer;
    for (const { owner, revert } of this.#reverts) this.#outer?.onRollback(owner, revert);
    for (const [members, order] of this.#newLists) this.#outer?.keepStartingOrder(members, order);
  }

  /** Takes the entities that were here at the start out of any world that they have gone on to. */
  #recallFromOtherWorlds(): void {
    const seen = new Set<Entity>();
    for (const { op, entity } of this.#writes.filter(isEntityWrite)) {
      if (op === 'leave' && !seen.has(entity) && archetypeOf(entity).store !== this.#store)
        removeEntity(entity);
      seen.add(entity);
    }
  }

  /** Logs what is written to a removed entity, which the world no longer hears of. */
  #logWhileDetached(entity: Entity): void {
    const onChange = (change: Change, queue: DeliveryQueue): void => {
      if (change.moved || isBeingRestored(entity) || queue === this.#queue) return;
      if (this.#writes.at(-1) !== change) this.#writes.push(change);
    };
    this.#teardowns.push(listenToEntity(entity, { onChange }));
  }

  #stopLogging(): void {
    for (const removeListener of this.#teardowns.splice(0)) removeListener();
  }

  /** Subscribers that joined during the transaction have seen the writes, so they do hear of the reversal. */
  #dropEvents(): void {
    const queue = this.#queue;
    const events = queue.events.splice(
      this.#queueLengthAtStart,
      queue.length - this.#queueLengthAtStart,
    );
    queue.length = this.#queueLengthAtStart;
    for (let i = 0; i < events.length; i += 2) {
      const output = events[i] as QueuedSubscriber<unknown>;
      if (output.epoch >= this.#epoch) queue.push(output, events[i + 1]);
    }
  }

  /** A direct write cannot be reverted, so its announcement has to stand. */
  #announceAgain(change: Change): void {
    const { entity, kind, value, target } = change;
    if (announcedAgain.has(change) || !hasComponentValue(entity, kind, value, target)) return;
    announcedAgain.add(change);
    announceDirectWrite(entity, kind, value, target);
  }
}
