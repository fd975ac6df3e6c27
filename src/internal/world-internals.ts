import type { Observable } from 'rxjs';
import type { Kind } from '../core/component/kind';
import type { ComponentType } from '../core/component/types';
import { stream } from '../core/delivery/queued-subscriber';
import { stateStream, type StateSource } from '../core/delivery/state-stream';
import type { Entity } from '../core/entity/entity';
import type { Filter } from '../core/query/filter';
import type { Query } from '../core/query/query';
import { statePerStore, type Store } from '../core/storage/store';
import { storeOf, type World } from '../core/world/world';
import { baseFollowers, baseOf, baseWritesOf } from '../features/optimistic/base';
import { enterAhead } from '../features/relation/enter-ahead';
import type { RelationKind } from '../features/relation/relation-kind';
import { linksIn } from '../features/relation/store-links';
import { isRemote, runAsRemote } from '../features/transaction/remote';
import { revertChecked } from '../features/transaction/revert-checked';
import { transact } from '../features/transaction/transact';
import { isEntityWrite, listenToWrites, type Write } from '../features/transaction/write-log';
import { nameOf } from '../support/errors/fail';
import { addToArray, ListenerList, type Listener, type RemoveListener } from '../support/listeners';
import {
  listenToWorldParts,
  sharePartListener,
  type PartListener,
  type WantedParts,
} from './written-parts';

/** What `WorldInternals.stream` hands to the function that connects a subscriber. */
export interface StreamOutput<T> {
  /** Queues a value, as an event stream does. */
  emit(value: T): void;
  /** Asks for one call of `refresh`, when the batch, the frame or the delivery is over. */
  invalidate(): void;
  /** Set this to what emits a state stream's value. It must not throw or write. */
  refresh: (() => void) | undefined;
  /** Ties listeners to the subscription. */
  addTeardown(...teardowns: RemoveListener[]): void;
  /** For the containers of support/revertible.ts. Listeners keep their state in those. */
  onRollback(undo: () => void): void;
  /** For the first value of a state stream, which is not queued, and for errors. */
  readonly subscriber: { next(value: T): void; error(error: unknown): void };
}

/** One cached query. Those that name a target are not among them. */
export interface QueryReport {
  readonly terms: string;
  readonly size: number;
  readonly subscribers: number;
}

const remoteRemovalListenersOf = /* @__PURE__ */ statePerStore(
  () => new ListenerList<Listener<Entity>>(),
);

/** What the other entry points can do with a world beyond its public API. */
export class WorldInternals {
  readonly #store: Store;
  readonly #operation: string;

  /** Throws unless `world` is one. */
  constructor(world: World, operation: string) {
    this.#store = storeOf(world, operation);
    this.#operation = operation;
  }

  /** Every entity in order of adding, disabled ones too; not the resources. */
  get entities(): readonly Entity[] {
    return this.#store.all.entities;
  }

  /** The name of the batch that is running or being delivered. */
  get action(): string | undefined {
    return this.#store.changes.action;
  }

  /** Numbers the outermost writes and batches. A number lasts until their reactions are over. */
  get round(): number {
    return this.#store.queue.round;
  }

  /** Stands for the subscriber that is being called, if one is. */
  get caller(): object | undefined {
    return this.#store.queue.currentSubscriber;
  }

  /** Whether the writes being made may yet be rolled back. */
  get isInTransaction(): boolean {
    return this.#store.queue.rollback !== undefined;
  }

  /** Whether the writes being made are someone else's, or a subscriber's answer to such writes. */
  get isRemote(): boolean {
    return isRemote(this.#store);
  }

  /**
   * Hears each write to the base, as an object with the old values. An entity that enters or leaves is one write, with its
   * components and its own links. The listener takes notes: it must not throw or write.
   */
  listenToWrites(
    listener: (write: Write) => void,
    wants?: (kind: Kind) => boolean,
  ): RemoveListener[] {
    const store = this.#store;
    const onShownWrite = (write: Write): void => {
      if (baseOf(store).isBare) listener(write);
    };
    const onBaseWrite = (write: Write): void => {
      if (isEntityWrite(write) || !wants || wants(write.kind)) listener(write);
    };
    return [...listenToWrites(store, onShownWrite, wants), baseWritesOf(store).add(onBaseWrite)];
  }

  /** Hears which entities and kinds are written. It is cheaper than `listenToWrites`. */
  listenToParts(wants: (kind: Kind) => boolean, listener: PartListener): RemoveListener[] {
    return listenToWorldParts(this.#store, wants, this.#onBaseOnly(listener));
  }

  /** Returns the function that has `onPartWrite` hear one more query's members. See `sharePartListener`. */
  sharePartListener(
    wanted: WantedParts,
    onPartWrite: PartListener['onPartWrite'],
  ): (query: Query | undefined) => RemoveListener {
    const listener = this.#onBaseOnly({ onPartWrite, onEntityWrite() {} });
    const listenTo = sharePartListener(this.#store, wanted, listener);
    return (query) => listenTo(query?.source);
  }

  /** Hears of each entity that may have entered or left a query, or without one the world, in the base. */
  listenToMembership(query: Query | undefined, listener: Listener<Entity>): RemoveListener[] {
    const store = this.#store;
    const members = query?.source.members ?? store.all;
    const onMove = (entity: Entity): void => {
      if (!baseOf(store).isLayering) listener(entity);
    };
    const teardowns = [members.enterListeners.add(onMove), members.leaveListeners.add(onMove)];
    // Beneath pending changes the query has other members, so any entity that is written may be one.
    if (query) teardowns.push(baseWritesOf(store).add(({ entity }) => listener(entity)));
    return teardowns;
  }

  /** Calls `listener` as the world's disposal begins, before anything is removed. It must not throw. */
  beforeDispose(listener: () => void): RemoveListener {
    return addToArray(this.#store.beforeDisposeListeners, listener);
  }

  /** The world's queries, oldest first. */
  queries(): QueryReport[] {
    const { archetypes, queue } = this.#store;
    const counts = new Map<unknown, number>();
    for (const { topic } of queue.openSubscribers) counts.set(topic, (counts.get(topic) ?? 0) + 1);
    return archetypes.queries.map((members) => ({
      terms: describeFilter(members.filter!),
      size: members.size,
      subscribers: counts.get(members) ?? 0,
    }));
  }

  /** The links that point at an entity, by relation. */
  linksTo(
    target: Entity,
  ): { readonly kind: Kind; readonly name: string; readonly sources: readonly Entity[] }[] {
    const all = [...(linksIn(this.#store)?.kinds ?? [])].map((kind) => ({
      kind,
      name: kind.name,
      sources: kind.sources(target),
    }));
    return all.filter(({ sources }) => sources.length > 0);
  }

  /** Whether a kind is a relation that allows each source one link. */
  isExclusive(kind: Kind): boolean {
    return kind.hasTargets() && !!(kind as RelationKind).rules.exclusive;
  }

  /** Whether something is a query of this world. */
  owns(query: unknown): query is Query {
    return (query as Query | undefined)?.source?.store === this.#store;
  }

  /** A stream under the world's guarantees, which completes when the world is disposed. */
  stream<T>(connect: (output: StreamOutput<T>) => void): Observable<T> {
    return stream(this.#store.queue, (output) => {
      baseFollowers.add(output);
      connect(output);
    });
  }

  /** A state stream under the world's guarantees. */
  stateStream<T>(source: StateSource<T>): Observable<T> {
    return stateStream(this.#store.queue, source);
  }

  /** Runs `work` as a batch that leaves no trace if it throws. */
  transact<T>(work: () => T, name?: string): T {
    this.#store.expectOpen(this.#operation);
    return transact(this.#store, work, name);
  }

  /** Runs `work` as a batch. Its writes, and subscribers' answers to them, count as someone else's. */
  asRemote<T>(work: () => T): T {
    return runAsRemote(this.#store, () => baseOf(this.#store).write(work, 'remote'));
  }

  /** Runs `work`, which must not write, while the world shows its base without the pending changes. */
  readBase<T>(work: () => T): T {
    return baseOf(this.#store).read(work);
  }

  /** Runs `work` on the base. Its writes override the pending changes. */
  writeBase<T>(work: () => T): T {
    return baseOf(this.#store).write(work, 'ordinary');
  }

  /** Tells of someone else's removal of an entity that may have left already, so that no write shows it. */
  noteRemoteRemoval(entity: Entity): void {
    remoteRemovalListenersOf(this.#store).notify(entity);
  }

  /** Hears each `noteRemoteRemoval`, on the same terms as `listenToWrites`. */
  listenToRemoteRemovals(listener: (entity: Entity) => void): RemoveListener {
    return remoteRemovalListenersOf(this.#store).add(listener);
  }

  /** Adds an entity that may link to others which are `coming` in the same `transact`. */
  addAhead(entity: Entity, coming: ReadonlySet<Entity>): void {
    enterAhead(this.#store, entity, coming);
  }

  /** Reverts writes that `listenToWrites` told of, as one batch: all that still apply, or none. */
  revert(writes: readonly Write[], name: string): void {
    revertChecked(this.#store, writes, name);
  }

  #onBaseOnly(listener: PartListener): PartListener {
    const isOnBase = (): boolean => !baseOf(this.#store).isLayering;
    return {
      onPartWrite(entity, kind, op, replacedKind) {
        if (isOnBase()) listener.onPartWrite(entity, kind, op, replacedKind);
      },
      onEntityWrite(entity, op) {
        if (isOnBase()) listener.onEntityWrite(entity, op);
      },
      onLinkLeave() {
        if (isOnBase()) listener.onLinkLeave?.();
      },
    };
  }
}

function describeFilter({ required, optional, anyOf, not }: Filter): string {
  const names = (types: readonly ComponentType[]): string => types.map(nameOf).join(', ');
  return [
    ...required.map(nameOf),
    ...optional.map((type) => `optional(${nameOf(type)})`),
    ...anyOf.map((types) => `anyOf(${names(types)})`),
    ...(not.length > 0 ? [`not(${names(not)})`] : []),
  ].join(', ');
}
