import type { Entity } from '../entity/entity';
import type { Change } from '../record/change';
import { tapEntity } from '../record/journal';
import { tap, type Untap } from '../record/taps';
import { shapeOf } from '../storage/entity-data';
import type { Members } from '../storage/members';
import type { Store } from '../storage/store';
import type { Queue, Rollback } from '../stream/queue';
import type { Sink } from '../stream/sink';
import { batch } from '../write/batch';
import { leave } from '../write/entities';
import { announce, holds } from '../write/fields';
import { isDirect, isPassage, revertAll, tapWrites, type Write } from './undo-log';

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

/** Counted across worlds, because an entity's subscribers go with it from one to the next. */
let lastEpoch = 0;

class Transaction implements Rollback {
  readonly #store: Store;
  readonly #queue: Queue;
  readonly #outer: Rollback | undefined;
  readonly #epoch: number;
  readonly #queued: number;
  readonly #writes: Write[] = [];
  readonly #untaps: Untap[];
  /** What taps and member lists must put back, besides the data. */
  readonly #repairs: (() => void)[] = [];
  readonly #pinned = new Set<Members>();

  constructor(store: Store) {
    const queue = (this.#queue = store.queue);
    this.#store = store;
    this.#outer = queue.transaction;
    this.#epoch = queue.epoch = ++lastEpoch;
    this.#queued = queue.length;
    this.#untaps = [
      ...tapWrites(store, (write) => this.#writes.push(write)),
      tap(store.all.left, (entity) => this.#follow(entity)),
    ];
    queue.transaction = this;
  }

  repair(listener: { readonly epoch: number }, undo: () => void): void {
    if (listener.epoch < this.#epoch) this.#repairs.push(undo);
    this.#outer?.repair(listener, undo);
  }

  leaving(members: Members, entity: Entity): void {
    if (!this.#pinned.has(members)) members.pins++;
    this.#pinned.add(members);
    const row = members.rowOf(entity);
    this.#repairs.push(() => members.has(entity) && members.moveTo(entity, row));
    this.#outer?.leaving(members, entity);
  }

  rollBack(): void {
    const store = this.#store;
    if (store.isDisposed) return;
    this.#takeBack();
    this.#stopLogging();
    // One that was only passing through, and has gone on to another world, is that world's now.
    revertAll(store, this.#writes, ({ entity }) =>
      [store.world, undefined].includes(shapeOf(entity).store.world),
    );
    for (const repair of this.#repairs.reverse()) repair();
    this.#dropEvents();
    for (const write of this.#writes) if (isDirect(write)) this.#announceAgain(write);
  }

  end(): void {
    this.#stopLogging();
    for (const members of this.#pinned) members.pins--;
    this.#queue.transaction = this.#outer;
  }

  /** Takes the entities that were here at the start out of any world that they have gone on to. */
  #takeBack(): void {
    const seen = new Set<Entity>();
    for (const { op, entity } of this.#writes.filter(isPassage)) {
      if (op === 'leave' && !seen.has(entity) && shapeOf(entity).store !== this.#store)
        leave(entity);
      seen.add(entity);
    }
  }

  /** Logs what is written to a removed entity, which the world no longer hears of. */
  #follow(entity: Entity): void {
    const listener = (change: Change | undefined, queue: Queue): unknown =>
      change &&
      !change.moved &&
      queue !== this.#queue &&
      this.#writes.at(-1) !== change &&
      this.#writes.push(change);
    this.#untaps.push(tapEntity(entity, listener));
  }

  #stopLogging(): void {
    for (const untap of this.#untaps.splice(0)) untap();
  }

  /** Those who subscribed in the middle have seen the writes, so they do hear of the reversal. */
  #dropEvents(): void {
    const queue = this.#queue;
    const events = queue.events.splice(this.#queued, queue.length - this.#queued);
    queue.length = this.#queued;
    for (let i = 0; i < events.length; i += 2) {
      const sink = events[i] as Sink<unknown>;
      if (sink.epoch >= this.#epoch) queue.push(sink, events[i + 1]);
    }
  }

  /** A direct write cannot be reverted, so its announcement has to stand. */
  #announceAgain(change: Change): void {
    const { entity, kind, value, target } = change;
    if (superseded.has(change) || !holds(entity, kind, value, target)) return;
    superseded.add(change);
    announce(entity, kind, value, undefined, target);
  }
}
