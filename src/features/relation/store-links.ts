import { groupOf, listenToEntity, type EntityListener } from '../../core/changes/entity-listeners';
import type { Kind } from '../../core/component/kind';
import type { DeliveryQueue } from '../../core/delivery/delivery-queue';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf } from '../../core/storage/entity-data';
import type { EntityReferences, Store } from '../../core/storage/store';
import { removeWithoutCascade } from '../../core/write/entities';
import { updateQueries } from '../../core/write/update-queries';
import type { RemoveListener } from '../../support/listeners';
import { Incoming, type Link } from './link';
import type { RelationKind } from './relation-kind';
import { TargetQueries } from './target-queries';

interface IncomingListener extends EntityListener {
  onIncoming(queue: DeliveryQueue): void;
}

/** Listens to the links of one relation that point at an entity, in whichever world it is. */
export function listenToIncomingLinks(
  target: Entity,
  kind: RelationKind,
  listener: (queue: DeliveryQueue) => void,
): RemoveListener {
  // The kind is no type, so these listeners are in a group of their own that no change reaches.
  const incomingListener: IncomingListener = { type: kind, onChange() {}, onIncoming: listener };
  return listenToEntity(target, incomingListener);
}

/** A world's links seen from their targets, and what they mean for removing entities. */
export class StoreLinks implements EntityReferences {
  readonly queries: TargetQueries;
  readonly #store: Store;
  /** A target has an entry only while something links to it, or a query names it. */
  readonly #incoming = new Map<RelationKind, WeakMap<Entity, Incoming>>();

  constructor(store: Store) {
    this.#store = store;
    this.queries = new TargetQueries(store, this);
  }

  /** The relations that have had a link or a query here. */
  get kinds(): Iterable<RelationKind> {
    return this.#incoming.keys();
  }

  incoming(kind: RelationKind, target: Entity): Incoming | undefined {
    return this.#incoming.get(kind)?.get(target);
  }

  /** Like `incoming`, but makes the list if there is none. */
  getOrCreateIncoming(kind: RelationKind, target: Entity): Incoming {
    let byTarget = this.#incoming.get(kind);
    if (!byTarget) {
      byTarget = new WeakMap();
      this.#incoming.set(kind, byTarget);
    }
    let incoming = byTarget.get(target);
    if (!incoming) {
      incoming = new Incoming(kind, target);
      byTarget.set(target, incoming);
    }
    return incoming;
  }

  connect(kind: RelationKind, link: Link, next?: Link): void {
    const incoming = this.getOrCreateIncoming(kind, link.target);
    incoming.insertBefore(link, next);
    this.noteChanged(incoming);
  }

  disconnect(link: Link): void {
    const incoming = link.incoming!;
    incoming.remove(link);
    if (!incoming.first && incoming.queries.length === 0)
      this.#incoming.get(incoming.kind)!.delete(link.target);
    this.noteChanged(incoming);
  }

  /** Tells those who follow a target that one of the links to it came, went, moved or has new data. */
  noteChanged(incoming: Incoming): void {
    this.queries.noteChanged(incoming);
    const group = groupOf(incoming.target, incoming.kind);
    for (let node = group?.first; node; node = node.next) {
      (node.listener as IncomingListener).onIncoming(this.#store.queue);
    }
  }

  updateQueries(entity: Entity, kind: Kind | undefined): void {
    if (kind?.hasTargets()) this.queries.updateAfterLinkWrite(entity);
    else this.queries.updateAfterAnyWrite(entity);
  }

  updateQueriesOnEnter(entity: Entity): void {
    this.queries.updateAfterLinkWrite(entity);
  }

  /**
   * Removes entities, with all that their links cascade to, before anyone hears of it. Each of
   * them leaves whole; only survivors are seen to lose a link.
   */
  removeEntities(entities: readonly Entity[]): void {
    const leaving = new Set(entities);
    for (const entity of leaving) this.#addCascade(entity, leaving);
    this.#store.queue.hold(() => {
      for (const entity of leaving) this.#unlinkSurvivors(entity, leaving);
      for (const entity of leaving) this.removeWithOwnLinks(entity);
    });
  }

  /** Removes an entity and its own links. Those that point at it are left to the caller. */
  removeWithOwnLinks(entity: Entity): void {
    const from = archetypeOf(entity);
    for (const kind of from.kinds)
      if (kind.hasTargets()) (kind as RelationKind).removeLinks(entity);
    this.queries.updateAfterLinkWrite(entity);
    removeWithoutCascade(entity, from);
  }

  /** Removes the links that point at an entity which `removeWithOwnLinks` took out. */
  unlinkFrom(target: Entity): void {
    if (!this.#store.all.has(target)) this.#unlinkSurvivors(target, new Set());
  }

  #addCascade(entity: Entity, leaving: Set<Entity>): void {
    for (const kind of this.#incoming.keys()) {
      const { cascade } = kind.rules;
      if (!cascade) continue;
      for (const other of kind[cascade](entity)) if (this.#store.all.has(other)) leaving.add(other);
    }
  }

  #unlinkSurvivors(target: Entity, leaving: Set<Entity>): void {
    for (const [kind, byTarget] of this.#incoming) {
      for (const source of byTarget.get(target)?.sources ?? []) {
        if (leaving.has(source)) continue;
        const from = archetypeOf(source);
        const edge = kind.removeLinks(source, kind.pair(target));
        updateQueries(source, from, edge);
        this.#store.changes.publish();
      }
    }
  }
}

/** A store's links, if it has ever had one. */
export function linksIn(store: Store): StoreLinks | undefined {
  return store.references as StoreLinks | undefined;
}

/** Like `linksIn`, but makes them if there are none. */
export function linksOf(store: Store): StoreLinks {
  store.references ??= new StoreLinks(store);
  return store.references as StoreLinks;
}
