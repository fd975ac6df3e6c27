import type { Entity } from '../../core/entity/entity';
import { listenToEntity } from '../../core/changes/change-tracker';
import { archetypeOf, listenersOf } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import type { RemoveListener } from '../../support/listeners';
import type { DeliveryQueue } from '../../core/delivery/delivery-queue';
import { removeWithoutCascade } from '../../core/write/entities';
import { commit } from '../../core/write/slots';
import { Incoming, type Link } from './link';
import type { RelationKind } from './relation-kind';
import { TargetQueries } from './target-queries';

/** Listens to the links of one relation that point at an entity, in whichever world it is. */
export function listenToIncomingLinks(
  target: Entity,
  kind: RelationKind,
  listener: (queue: DeliveryQueue) => void,
): RemoveListener {
  const onIncoming = (changed: unknown, queue: DeliveryQueue): unknown =>
    changed === kind && listener(queue);
  return listenToEntity(
    target,
    Object.assign(() => {}, { onIncoming }),
  );
}

/** A world's links seen from their targets, and what they mean for removing entities. */
export class StoreLinks {
  readonly queries: TargetQueries;
  readonly #store: Store;
  /** A target has an entry only while something links to it, or a query names it. */
  readonly #incoming = new Map<RelationKind, WeakMap<Entity, Incoming>>();

  constructor(store: Store) {
    this.#store = store;
    this.queries = new TargetQueries(store);
  }

  /** The relations that have had a link or a query here. */
  get kinds(): Iterable<RelationKind> {
    return this.#incoming.keys();
  }

  incoming(kind: RelationKind, target: Entity): Incoming | undefined {
    return this.#incoming.get(kind)?.get(target);
  }

  /** Like `incoming`, but makes the list if there is none. */
  open(kind: RelationKind, target: Entity): Incoming {
    let byTarget = this.#incoming.get(kind);
    if (!byTarget) this.#incoming.set(kind, (byTarget = new WeakMap<Entity, Incoming>()));
    let incoming = byTarget.get(target);
    if (!incoming) byTarget.set(target, (incoming = new Incoming(kind, target)));
    return incoming;
  }

  connect(kind: RelationKind, link: Link, next?: Link): void {
    const incoming = this.open(kind, link.target);
    incoming.insert(link, next);
    this.touch(incoming);
  }

  disconnect(link: Link): void {
    const incoming = link.incoming!;
    incoming.delete(link);
    if (!incoming.first && incoming.queries.length === 0)
      this.#incoming.get(incoming.kind)!.delete(link.target);
    this.touch(incoming);
  }

  /** Tells those who follow a target that one of the links to it came, went, moved or has new data. */
  touch(incoming: Incoming): void {
    this.queries.touch(incoming);
    const listeners = listenersOf(incoming.target);
    if (listeners) for (const tap of listeners) tap.onIncoming?.(incoming.kind, this.#store.queue);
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
    const from = archetypeOf(entity);
    for (const { links } of from.kinds) links?.take(entity);
    this.queries.sync(entity, true);
    removeWithoutCascade(entity, from);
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
          commit(source, archetypeOf(source), kind.take(source, kind.pair(target)));
      }
    }
  }
}

export function linksOf(store: Store): StoreLinks {
  return (store.links ??= new StoreLinks(store));
}
