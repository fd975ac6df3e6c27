import { fail } from '../../support/errors/fail';
import { report } from '../../support/errors/report';
import type { Entity } from '../entity/entity';
import type { MemberList } from '../storage/member-list';
import type { QueuedSubscriber } from './queued-subscriber';

/** Queued in place of a value, to complete a stream in its turn. */
export const COMPLETE = Symbol('complete');

/** Queued in place of a value, to let a state stream give its last value and complete. */
export const FINISH = Symbol('finish');

/** What a write was about, such as a kind. The error for an endless loop names it. */
export interface Cause {
  readonly name: string;
}

/** Something that can be older or younger than a rollback log. */
export interface Dated {
  /** The queue's epoch when this was made. */
  readonly epoch: number;
}

/** While writes may yet be taken back: collects what must then be put back besides the data. */
export interface RollbackLog {
  /** Keeps `revert` for a rollback, if `owner` is older than the log. */
  onRollback(owner: Dated, revert: () => void): void;
  /** Keeps the row of an entity that is about to leave a member list. */
  keepRow(members: MemberList, entity: Entity): void;
  /** Keeps the order that a member list starts from, if the list is younger than the log. */
  keepStartingOrder(members: MemberList, order: () => readonly Entity[]): void;
}

/** Subscribers in an endless loop are muted, but may make new ones. Past this many, all are muted. */
const MAX_MUTED = 10_000;
/** This many deliveries count as much against the limit as one write by a subscriber. */
const DELIVERIES_PER_WRITE = 16;
/** A queue that grew longer than this gives its memory back. */
const KEPT_LENGTH = 8192;

/**
 * Delivers a world's events, first in, first out. Writes made by subscribers only lengthen the
 * queue, so reactions never deepen the stack. State streams get their turn when it runs empty.
 */
export class DeliveryQueue {
  /** The subscribers to complete when the world is disposed. */
  readonly openSubscribers = new Set<QueuedSubscriber<unknown>>();
  /** State streams that may have a new value. */
  readonly staleSubscribers: QueuedSubscriber<unknown>[] = [];
  /** Subscribers and their values, alternating. */
  readonly events: unknown[] = [];
  length = 0;
  /** The number of batches and deliveries under way. */
  holdCount = 0;
  /** State streams wait until the frame is over. */
  inFrame = false;
  isClosed = false;
  /** The subscriber that is being called. */
  currentSubscriber: QueuedSubscriber<unknown> | undefined;
  rollback: RollbackLog | undefined;
  /** Rises whenever a rollback log begins. */
  epoch = 0;
  /** The number of deliveries finished. */
  round = 0;
  readonly #limit: number;
  #isReacting = false;
  #reactions = 0;
  #work = 0;
  #muted: Set<QueuedSubscriber<unknown>> | undefined;
  #loopingKinds: Set<string> | undefined;

  constructor(maxReactions = 500_000) {
    this.#limit = maxReactions;
  }

  /** Whether nothing is waiting, and a write would be delivered in full as soon as it ends. */
  get isIdle(): boolean {
    return (
      this.holdCount === 0 &&
      this.length === 0 &&
      !this.inFrame &&
      this.staleSubscribers.length === 0
    );
  }

  push(output: QueuedSubscriber<unknown>, value: unknown): void {
    this.events[this.length++] = output;
    this.events[this.length++] = value;
  }

  /** Runs `work`, and delivers afterwards, even if it throws. */
  hold<T>(work: () => T): T {
    this.holdCount++;
    try {
      return work();
    } finally {
      this.holdCount--;
      this.deliver();
    }
  }

  /** Ends a write to one kind, or to all of an entity's. */
  afterWrite(cause: Cause | readonly Cause[]): void {
    if (this.holdCount === 0) this.deliver();
    else if (this.#isReacting) this.#countReaction(cause);
  }

  /** Counts other work against the same limit, so that a costly endless loop ends soon too. */
  countWork(deliveries: number): void {
    if (this.#isReacting) this.#work += deliveries;
  }

  /** Delivers what is waiting, unless a batch or another delivery is under way. */
  deliver(): void {
    if (
      this.holdCount === 0 &&
      (this.length > 0 || this.isClosed || (this.staleSubscribers.length > 0 && !this.inFrame))
    )
      this.#drain();
  }

  #drain(): void {
    const { events } = this;
    // Answers to the outermost write are not reactions to reactions, however many there are.
    let directCount = this.length >> 1;
    this.holdCount++;
    for (let head = 0, rounds = 0; ;) {
      if (head === this.length) {
        if (!this.#refreshStateStreams()) break;
        if (rounds++ === 0) directCount = this.length >> 1;
      }
      const output = events[head] as QueuedSubscriber<unknown>;
      const value = events[head + 1];
      events[head++] = undefined;
      events[head++] = undefined;
      if (head === this.length) {
        head = 0;
        this.length = 0;
      }
      this.#isReacting = directCount-- <= 0;
      this.countWork(1);
      this.#call(output, value);
    }
    this.holdCount--;
    this.round = (this.round + 1) & 0x3fffffff;
    this.currentSubscriber = undefined;
    this.#isReacting = false;
    this.#reactions = 0;
    this.#work = 0;
    if (events.length > KEPT_LENGTH) events.length = 0;
    if (this.#loopingKinds) this.#failEndless(this.#loopingKinds);
  }

  /**
   * Lets every stale state stream queue its value, all for one instant, or, once the world is
   * disposed and nothing else is left, completes the streams. Returns whether it queued anything.
   */
  #refreshStateStreams(): boolean {
    if (this.inFrame && !this.isClosed) return false;
    const { staleSubscribers: stale } = this;
    for (let i = 0; i < stale.length; i++) stale[i].settle();
    while (stale.length > 0) stale.pop();
    if (this.isClosed && this.length === 0) {
      for (const output of this.openSubscribers) this.push(output, COMPLETE);
      this.openSubscribers.clear();
    }
    return this.length > 0;
  }

  #call(output: QueuedSubscriber<unknown>, value: unknown): void {
    const muted = this.#muted;
    this.currentSubscriber = output;
    try {
      if (typeof value === 'symbol' && (value === COMPLETE || value === FINISH)) output.end(value);
      else if (muted && output.canBeMuted && (muted.has(output) || muted.size > MAX_MUTED)) return;
      else if (!output.subscriber.closed) output.subscriber.next(value);
    } catch (error) {
      report(error);
    }
  }

  #countReaction(cause: Cause | readonly Cause[]): void {
    this.#reactions++;
    if (Math.max(this.#reactions, this.#work / DELIVERIES_PER_WRITE) <= this.#limit) return;
    this.#muted ??= new Set();
    this.#muted.add(this.currentSubscriber!);
    this.#loopingKinds ??= new Set();
    for (const { name } of [cause].flat()) this.#loopingKinds.add(name);
  }

  #failEndless(loopingKinds: Set<string>): never {
    this.#muted = undefined;
    this.#loopingKinds = undefined;
    fail(
      'ENDLESS_REACTION',
      'finish delivering',
      `subscribers keep writing ${[...loopingKinds].join(', ') || 'entities'} in answer to each other`,
      `Break the loop, or raise maxReactions from ${this.#limit}`,
    );
  }
}
