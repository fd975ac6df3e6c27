import type { Entity } from '../../core/entity/entity';
import type { Change } from '../../core/changes/change';
import { listenToEntity } from '../../core/changes/change-tracker';
import { addListener, type RemoveListener } from '../../support/listeners';
import { archetypeOf } from '../../core/storage/entity-data';
import type { MemberList } from '../../core/storage/member-list';
import type { Store } from '../../core/storage/store';
import type { DeliveryQueue, Rollback } from '../../core/delivery/delivery-queue';
import type { QueuedSubscriber } from '../../core/delivery/queued-subscriber';
import { batch } from '../../core/write/batch';
import { removeEntity } from '../../core/write/entities';
import { announce, hasComponentValue } from '../../core/write/fields';
import {
  isBeingRestored,
  isDirectWrite,
  isEntityWrite,
  revertAll,
  listenToWrites,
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
const superseded = new WeakSet<Change>();

/** Puts back some state of a listener, if the listener is older than the transaction that fails. */
interface Repair {
  readonly listener: { readonly epoch: number };
  readonly undo: () => void;
}

/** Counted across worlds, because an entity's subscribers go with it from one to the next. */
let lastEpoch = 0;

class Transaction implements Rollback {
  readonly #store: Store;
  readonly #queue: DeliveryQueue;
  readonly #outer: Rollback | undefined;
  readonly #epoch: number;
  readonly #queued: number;
  readonly #writes: Write[] = [];
  readonly #teardowns: RemoveListener[];
  /** What listeners and member lists must put back, besides the data. Each repair runs once at most. */
  readonly #repairs: Repair[] = [];
  /** The member lists that began in this transaction, each with the order that it starts from. */
  readonly #newLists = new Map<MemberList, () => readonly Entity[]>();
  readonly #pinned = new Set<MemberList>();

  constructor(store: Store) {
    const queue = (this.#queue = store.queue);
    this.#store = store;
    this.#outer = queue.transaction;
    this.#epoch = queue.epoch = ++lastEpoch;
    this.#queued = queue.length;
    this.#teardowns = [
      ...listenToWrites(store, (write) => this.#writes.push(write)),
      addListener(store.all.leaveListeners, (entity) => this.#follow(entity)),
    ];
    queue.transaction = this;
  }

  repair(listener: { readonly epoch: number }, undo: () => void): void {
    if (listener.epoch < this.#epoch) this.#repairs.push({ listener, undo });
  }

  leaving(members: MemberList, entity: Entity): void {
    this.pin(members);
    const row = members.rowOf(entity);
    this.repair(members, () => members.has(entity) && members.moveTo(entity, row));
  }

  pin(members: MemberList): void {
    if (this.#pinned.has(members)) return;
    this.#pinned.add(members);
    members.rowLocks++;
    this.#outer?.pin(members);
  }

  listing(members: MemberList, order: () => readonly Entity[]): void {
    if (members.epoch < this.#epoch) return;
    this.#newLists.set(members, order);
  }

  rollBack(): void {
    const store = this.#store;
    if (store.isDisposed) return;
    this.#takeBack();
    this.#stopLogging();
    // One that was only passing through, and has gone on to another world, is that world's now.
    revertAll(store, this.#writes, ({ entity }) =>
      [store.world, undefined].includes(archetypeOf(entity).store.world),
    );
    for (const { undo } of this.#repairs.splice(0).reverse()) undo();
    for (const [members, order] of this.#newLists) members.arrange(order());
    this.#dropEvents();
    for (const write of this.#writes) if (isDirectWrite(write)) this.#announceAgain(write);
  }

  end(): void {
    this.#stopLogging();
    for (const members of this.#pinned) members.rowLocks--;
    this.#queue.transaction = this.#outer;
    for (const { listener, undo } of this.#repairs) this.#outer?.repair(listener, undo);
    for (const [members, order] of this.#newLists) this.#outer?.listing(members, order);
  }

  /** Takes the entities that were here at the start out of any world that they have gone on to. */
  #takeBack(): void {
    const seen = new Set<Entity>();
    for (const { op, entity } of this.#writes.filter(isEntityWrite)) {
      if (op === 'leave' && !seen.has(entity) && archetypeOf(entity).store !== this.#store)
        removeEntity(entity);
      seen.add(entity);
    }
  }

  /** Logs what is written to a removed entity, which the world no longer hears of. */
  #follow(entity: Entity): void {
    const listener = (change: Change | undefined, queue: DeliveryQueue): unknown =>
      change &&
      !change.moved &&
      !isBeingRestored(entity) &&
      queue !== this.#queue &&
      this.#writes.at(-1) !== change &&
      this.#writes.push(change);
    this.#teardowns.push(listenToEntity(entity, listener));
  }

  #stopLogging(): void {
    for (const removeListener of this.#teardowns.splice(0)) removeListener();
  }

  /** Those who subscribed in the middle have seen the writes, so they do hear of the reversal. */
  #dropEvents(): void {
    const queue = this.#queue;
    const events = queue.events.splice(this.#queued, queue.length - this.#queued);
    queue.length = this.#queued;
    for (let i = 0; i < events.length; i += 2) {
      const output = events[i] as QueuedSubscriber<unknown>;
      if (output.epoch >= this.#epoch) queue.push(output, events[i + 1]);
    }
  }

  /** A direct write cannot be reverted, so its announcement has to stand. */
  #announceAgain(change: Change): void {
    const { entity, kind, value, target } = change;
    if (superseded.has(change) || !hasComponentValue(entity, kind, value, target)) return;
    superseded.add(change);
    announce(entity, kind, value, undefined, target);
  }
}
