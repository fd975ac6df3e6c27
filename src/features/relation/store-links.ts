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

/** Listens to the links of one relation that point at an entity, in whichever world the entity is. */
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
  /** The entities that the removal under way takes out of the world. */
  leaving: ReadonlySet<Entity> | undefined;
  readonly #store: Store;
  /** The first of each target's lists. An empty list is kept for the next link, and is collected with its target. */
  readonly #firstIncoming = new WeakMap<Entity, Incoming>();
  /** Numbers the relations in order of first use, which is the order in which a removal follows them. */
  readonly #ranks = new Map<RelationKind, number>();

  constructor(store: Store) {
    this.#store = store;
    this.queries = new TargetQueries(store, this);
  }

  /** The relations that have had a link or a query here. */
  get kinds(): Iterable<RelationKind> {
    return this.#ranks.keys();
  }

  incoming(kind: RelationKind, target: Entity): Incoming | undefined {
    let incoming = this.#firstIncoming.get(target);
    while (incoming !== undefined && incoming.kind !== kind) incoming = incoming.nextOfTarget;
    return incoming;
  }

  /** Like `incoming`, but makes the list if there is none. */
  getOrCreateIncoming(kind: RelationKind, target: Entity): Incoming {
    return this.incoming(kind, target) ?? this.#createIncoming(kind, target);
  }

  /** Puts a link into its target's list, before `next` or last. */
  connect(kind: RelationKind, link: Link, next?: Link): void {
    const incoming = this.getOrCreateIncoming(kind, link.target);
    this.queries.beforeConnect(incoming, link, next);
    incoming.insertBefore(link, next);
    if (incoming.filteredQueries) kind.outgoing(link.source)!.noteFilteredTarget(link);
    this.noteChanged(incoming);
  }

  disconnect(link: Link): void {
    const incoming = link.incoming!;
    this.queries.beforeDisconnect(incoming);
    incoming.remove(link);
    this.noteChanged(incoming);
  }

  /** Moves a link before `next`, or last. The queries keep their order of joining. */
  move(link: Link, next?: Link): void {
    const incoming = link.incoming!;
    incoming.pairQuery?.members.ensureRows();
    incoming.remove(link);
    incoming.insertBefore(link, next);
    this.#notifyListeners(incoming);
  }

  /** Tells a target's queries and listeners that a link to the target came, went or has new data. */
  noteChanged(incoming: Incoming): void {
    this.queries.noteChanged(incoming);
    this.#notifyListeners(incoming);
  }

  updateQueries(entity: Entity, kind: Kind | undefined): void {
    this.queries.updateAfterWrite(entity, kind);
  }

  leaveUnmatchedQueries(entity: Entity): void {
    this.queries.leaveUnmatched(entity);
  }

  updateQueriesOnEnter(entity: Entity): void {
    this.queries.updateAfterEnter(entity);
  }

  /**
   * Removes entities, with all that their links cascade to, before any subscriber runs. Each
   * entity leaves whole; only survivors are seen to lose a link.
   */
  removeEntities(entities: readonly Entity[]): void {
    const leaving = new Set(entities);
    for (const entity of leaving) this.#addCascade(entity, leaving);
    this.#store.queue.hold(() => {
      this.leaving = leaving;
      try {
        for (const entity of leaving) this.#unlinkSurvivors(entity, leaving);
        for (const entity of leaving) this.removeWithOwnLinks(entity);
      } finally {
        this.leaving = undefined;
      }
    });
  }

  /** Removes an entity and its own links. The links that point at the entity are left to the caller. */
  removeWithOwnLinks(entity: Entity): void {
    const from = archetypeOf(entity);
    for (const kind of from.kinds)
      if (kind.hasTargets()) (kind as RelationKind).removeLinks(entity);
    this.#store.derived?.beforeLeave(entity);
    this.queries.removeFromChangedTargets(entity);
    removeWithoutCascade(entity, from);
    this.queries.updateAfterLeave();
  }

  /** Removes the links that point at an entity which `removeWithOwnLinks` took out. */
  unlinkFrom(target: Entity): void {
    if (!this.#store.all.has(target)) this.#unlinkSurvivors(target, new Set());
  }

  #notifyListeners({ target, kind }: Incoming): void {
    for (let node = groupOf(target, kind)?.first; node; node = node.next) {
      (node.listener as IncomingListener).onIncoming(this.#store.queue);
    }
  }

  #createIncoming(kind: RelationKind, target: Entity): Incoming {
    if (!this.#ranks.has(kind)) this.#ranks.set(kind, this.#ranks.size);
    const incoming = new Incoming(kind, target);
    incoming.nextOfTarget = this.#firstIncoming.get(target);
    this.#firstIncoming.set(target, incoming);
    return incoming;
  }

  /** The relations that have a link to an entity. */
  #relationsTo(target: Entity): RelationKind[] {
    const kinds: RelationKind[] = [];
    for (let list = this.#firstIncoming.get(target); list; list = list.nextOfTarget)
      if (list.size > 0) kinds.push(list.kind);
    return kinds;
  }

  #sortByRank(kinds: RelationKind[]): RelationKind[] {
    if (kinds.length < 2) return kinds;
    return kinds.sort((a, b) => this.#ranks.get(a)! - this.#ranks.get(b)!);
  }

  #addCascade(entity: Entity, leaving: Set<Entity>): void {
    const kinds = this.#relationsTo(entity);
    for (const kind of archetypeOf(entity).kinds)
      if (kind.hasTargets()) kinds.push(kind as RelationKind);
    for (const kind of this.#sortByRank(kinds)) {
      const { cascade } = kind.rules;
      if (!cascade) continue;
      for (const other of kind[cascade](entity)) if (this.#store.all.has(other)) leaving.add(other);
    }
  }

  #unlinkSurvivors(target: Entity, leaving: Set<Entity>): void {
    for (const kind of this.#sortByRank(this.#relationsTo(target))) {
      for (const source of this.incoming(kind, target)!.sources) {
        if (leaving.has(source)) continue;
        const from = archetypeOf(source);
        const edge = kind.removeLinks(source, kind.pair(target));
        updateQueries(source, from, edge);
        this.#store.changes.publish();
      }
    }
  }
}

/** A store's links, if the store has ever had a link or a query with a pair. */
export function linksIn(store: Store): StoreLinks | undefined {
  return store.references as StoreLinks | undefined;
}

/** Like `linksIn`, but creates the `StoreLinks` if the store has none. */
export function linksOf(store: Store): StoreLinks {
  store.references ??= new StoreLinks(store);
  return store.references as StoreLinks;
}
