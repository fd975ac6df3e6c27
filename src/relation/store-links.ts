import type { Entity } from '../entity/entity';
import { shapeOf } from '../storage/entity-data';
import type { Store } from '../storage/store';
import { tap, type Untap } from '../record/taps';
import type { Queue } from '../stream/queue';
import { leaveAlone } from '../write/entities';
import { commit } from '../write/slots';
import { Incoming, type Link } from './link';
import type { RelationKind } from './relation-kind';
import { TargetQueries } from './target-queries';

type IncomingTap = (kind: RelationKind, queue: Queue) => void;

const incomingTaps = new WeakMap<Entity, IncomingTap[]>();

/** Listens to the links that point at an entity, in whichever world it is. */
export function tapIncoming(target: Entity, listener: IncomingTap): Untap {
  if (!incomingTaps.has(target)) incomingTaps.set(target, []);
  return tap(incomingTaps.get(target)!, listener);
}

/** A world's links seen from their targets, and what they mean for removing entities. */
export class StoreLinks {
  readonly queries: TargetQueries;
  readonly #store: Store;
  /** A target has an entry only while something links to it. */
  readonly #incoming = new Map<RelationKind, Map<Entity, Incoming>>();

  constructor(store: Store) {
    this.#store = store;
    this.queries = new TargetQueries(store);
  }

  /** The relations that have had a link here. */
  get kinds(): Iterable<RelationKind> {
    return this.#incoming.keys();
  }

  incoming(kind: RelationKind, target: Entity): Incoming | undefined {
    return this.#incoming.get(kind)?.get(target);
  }

  connect(kind: RelationKind, link: Link, next?: Link): void {
    let byTarget = this.#incoming.get(kind);
    if (!byTarget) this.#incoming.set(kind, (byTarget = new Map<Entity, Incoming>()));
    let incoming = byTarget.get(link.target);
    if (!incoming) byTarget.set(link.target, (incoming = new Incoming()));
    incoming.insert(link, next);
    this.touch(kind, link.target);
  }

  disconnect(kind: RelationKind, link: Link): void {
    const byTarget = this.#incoming.get(kind)!;
    const incoming = byTarget.get(link.target)!;
    incoming.delete(link);
    if (!incoming.first) byTarget.delete(link.target);
    this.touch(kind, link.target);
  }

  /** Tells those who follow a target that one of the links to it came, went, moved or has new data. */
  touch(kind: RelationKind, target: Entity): void {
    this.queries.touch(target);
    const taps = incomingTaps.get(target);
    if (taps) for (const listener of taps) listener(kind, this.#store.queue);
  }

  /**
   * Removes entities, with all that their links cascade to, before anyone hears of it. Each of
   * them leaves whole; only survivors are seen to lose a link.
   */
  remove(entities: readonly Entity[]): void {
    const doomed = new Set(entities);
    for (const entity of doomed) this.#spread(entity, doomed);
    this.#store.queue.hold(() => {
      for (const entity of doomed) this.#unlinkSurvivors(entity, doomed);
      for (const entity of doomed) this.removeOne(entity);
    });
  }

  /** Removes an entity and its own links. Those that point at it are left to the caller. */
  removeOne(entity: Entity): void {
    const from = shapeOf(entity);
    for (const { links } of from.kinds) links?.take(entity);
    this.queries.sync(entity, true);
    leaveAlone(entity, from);
  }

  /** Removes the links that point at an entity which `removeOne` took out. */
  unlinkFrom(target: Entity): void {
    if (!this.#store.all.has(target)) this.#unlinkSurvivors(target, new Set());
  }

  #spread(entity: Entity, doomed: Set<Entity>): void {
    for (const kind of this.#incoming.keys()) {
      const { cascade } = kind.rules;
      if (!cascade) continue;
      for (const other of kind[cascade](entity)) if (this.#store.all.has(other)) doomed.add(other);
    }
  }

  #unlinkSurvivors(target: Entity, doomed: Set<Entity>): void {
    for (const [kind, byTarget] of this.#incoming) {
      for (const source of byTarget.get(target)?.sources ?? []) {
        if (!doomed.has(source))
          commit(source, shapeOf(source), kind.take(source, kind.pair(target)));
      }
    }
  }
}

export function linksOf(store: Store): StoreLinks {
  return (store.links ??= new StoreLinks(store));
}
