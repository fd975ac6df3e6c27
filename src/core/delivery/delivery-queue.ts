import type { Kind } from '../component/kind';
import type { Entity } from '../entity/entity';
import type { MemberList } from '../storage/member-list';
import { fail } from '../../support/errors/fail';
import { report } from '../../support/errors/report';
import type { QueuedSubscriber } from './queued-subscriber';

/** Queued in place of a value, to complete a stream in its turn. */
export const COMPLETE = Symbol('complete');

/** Queued in place of a value, to let a state stream give its last value and complete. */
export const FINISH = Symbol('finish');

/** What a running transaction needs to be told, to be able to leave no trace. */
export interface Rollback {
  /** A output's tap changed some state of its own, which `undo` puts back. */
  repair(listener: { readonly epoch: number }, undo: () => void): void;
  /** An entity is about to lose its row in a member list. */
  leaving(members: MemberList, entity: Entity): void;
  /** Keeps the rows of a member list from moving until the outermost transaction ends. */
  pin(members: MemberList): void;
  /** A query was made. If its member list is new too, a rollback sorts the list by `order`. */
  listing(members: MemberList, order: () => readonly Entity[]): void;
}

/** Subscribers that make new subscribers can outrun the muting. Past this many, all are muted. */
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
  /** Sinks and values, alternating. */
  readonly events: unknown[] = [];
  length = 0;
  /** The number of batches and deliveries under way. */
  holdCount = 0;
  /** State streams wait until the frame is over. */
  inFrame = false;
  isClosed = false;
  /** The subscriber that is being called. */
  currentSubscriber: QueuedSubscriber<unknown> | undefined;
  transaction: Rollback | undefined;
  /** The number of the last transaction begun here. */
  epoch = 0;
  /** The number of deliveries finished. */
  round = 0;
  readonly #limit: number;
  #counting = false;
  #reactions = 0;
  #work = 0;
  #muted: Set<QueuedSubscriber<unknown>> | undefined;
  #blamed: Set<string> | undefined;

  constructor(maxReactions = 500_000) {
    this.#limit = maxReactions;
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
  afterWrite(cause: Kind | readonly Kind[]): void {
    if (this.holdCount === 0) this.deliver();
    else if (this.#counting) this.#count(cause);
  }

  /** Counts other work against the same limit, so that a costly endless loop ends soon too. */
  countWork(deliveries: number): void {
    if (this.#counting) this.#work += deliveries;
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
    let direct = this.length >> 1;
    this.holdCount++;
    for (let head = 0, rounds = 0; ;) {
      if (head === this.length) {
        if (!this.#settle()) break;
        if (rounds++ === 0) direct = this.length >> 1;
      }
      const output = events[head] as QueuedSubscriber<unknown>;
      const value = events[head + 1];
      events[head++] = undefined;
      events[head++] = undefined;
      if (head === this.length) head = this.length = 0;
      this.#counting = direct-- <= 0;
      this.countWork(1);
      this.#call(output, value);
    }
    this.holdCount--;
    this.round = (this.round + 1) & 0x3fffffff;
    this.currentSubscriber = undefined;
    this.#counting = false;
    this.#reactions = this.#work = 0;
    if (events.length > KEPT_LENGTH) events.length = 0;
    if (this.#blamed) this.#giveUp(this.#blamed);
  }

  /**
   * Lets every stale state stream queue its value, all for one instant, or, once the world is
   * disposed and nothing else is left, completes the streams. Returns whether it queued anything.
   */
  #settle(): boolean {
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

  #count(cause: Kind | readonly Kind[]): void {
    if (Math.max(++this.#reactions, this.#work / DELIVERIES_PER_WRITE) <= this.#limit) return;
    (this.#muted ??= new Set()).add(this.currentSubscriber!);
    this.#blamed ??= new Set();
    for (const { name } of [cause].flat()) this.#blamed.add(name);
  }

  #giveUp(blamed: Set<string>): never {
    this.#muted = this.#blamed = undefined;
    fail(
      'ENDLESS_REACTION',
      'finish delivering',
      `subscribers keep writing ${[...blamed].join(', ') || 'entities'} in answer to each other`,
      `Break the loop, or raise maxReactions from ${this.#limit}`,
    );
  }
}
