import type { Kind } from '../../core/component/kind';
import { definedKind, targetOf } from '../../core/component/type-keys';
import type { ComponentType } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
import type { Filter } from '../../core/query/filter';
import { Query } from '../../core/query/query';
import { archetypeOf, valuesOf } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import { isHiddenFromQueries, type Incoming, type Link, type Outgoing } from './link';
import { PairMembers } from './pair-members';
import type { RelationKind } from './relation-kind';
import type { StoreLinks } from './store-links';
import { TargetMembers } from './target-members';

export interface TargetQuery<Members extends TargetMembers = TargetMembers> {
  readonly members: Members;
  readonly query: Query;
}

/**
 * A world's queries that name a target. Each query is held by the `Incoming` list of one of its pairs,
 * and not by the world, so the query is collected with that pair's target.
 *
 * A pair query has the pair as its only term. A filtered query has more terms, so a write to another
 * component or link can change its members.
 */
export class TargetQueries {
  readonly #store: Store;
  readonly #links: StoreLinks;
  /** The lists whose links changed in this step, and whose queries are still to be updated. */
  readonly #changedLists: Incoming[] = [];
  /** The types in filtered queries, besides the pairs that hold those queries. A pair counts as its relation. */
  readonly #filterTypes = new Set<unknown>();
  #hasQueries = false;

  constructor(store: Store, links: StoreLinks) {
    this.#store = store;
    this.#links = links;
  }

  get(filter: Filter, key: string): Query {
    // The newest target is the likeliest to go first.
    const pair = filter.pairs.reduce((a, b) => (targetOf(a)!.id > targetOf(b)!.id ? a : b));
    const kind = definedKind(pair) as RelationKind;
    const incoming = this.#links.getOrCreateIncoming(kind, targetOf(pair)!);
    const otherTypes = [...filter.named, ...filter.not].filter((type) => type !== pair);
    this.#hasQueries = true;
    if (otherTypes.length > 0 || filter.named.length > 1) {
      const known = incoming.filteredQueries?.get(key);
      return (known ?? this.#addFilteredQuery(incoming, filter, key, otherTypes)).query;
    }
    incoming.pairQuery ??= this.#createQuery(
      incoming,
      filter,
      new PairMembers(this.#store.queue, filter, incoming),
    );
    return incoming.pairQuery.query;
  }

  /** Prepares for a link that is about to go into a list, before `next` or last. */
  beforeConnect(incoming: Incoming, { source }: Link, next: Link | undefined): void {
    const members = incoming.pairQuery?.members;
    if (members === undefined || members.hasRows) return;
    const { queue, resources } = this.#store;
    const joinsAsLast = next === undefined && source !== resources && !isHiddenFromQueries(source);
    if (!joinsAsLast || queue.rollback) members.ensureRows();
  }

  /** Prepares for a link that is about to leave a list. A rollback puts a member back by its row. */
  beforeDisconnect(incoming: Incoming): void {
    if (this.#store.queue.rollback) incoming.pairQuery?.members.ensureRows();
  }

  noteChanged(incoming: Incoming): void {
    if (incoming.filteredQueries || incoming.pairQuery?.members.hasRows)
      this.#changedLists.push(incoming);
  }

  /**
   * Updates the queries of the targets whose links changed in this step. The order is that of the
   * writes, so an entity leaves its old target's queries before entering the new target's.
   */
  updateChangedTargets(source: Entity): void {
    const lists = this.#changedLists;
    for (let i = 0; i < lists.length; i++) {
      updatePairQuery(lists[i], source);
      updateFilteredQueries(lists[i], source);
    }
    while (lists.length > 0) lists.pop();
  }

  /** Updates the queries after a step. `kind` is the kind that was written, if only one was. */
  updateAfterWrite(source: Entity, kind: Kind | undefined): void {
    if (this.#changedLists.length > 0) this.updateChangedTargets(source);
    const mayHide = kind === undefined || kind.hidesFromQueries;
    if (!mayHide && !this.#isInFilter(kind)) return;
    const { kinds } = archetypeOf(source);
    for (let slot = 0; slot < kinds.length; slot++) {
      if (!kinds[slot].hasTargets()) continue;
      const outgoing = valuesOf(source)[slot] as Outgoing;
      if (mayHide) this.#updateVisibility(source, outgoing);
      for (const link of outgoing.linksToFilteredTargets)
        updateFilteredQueries(link.incoming!, source);
    }
  }

  /** Updates the pair queries of all of a source's targets, if the source was disabled or enabled. */
  #updateVisibility(source: Entity, outgoing: Outgoing): void {
    const isHidden = isHiddenFromQueries(source);
    if (isHidden === outgoing.isSourceHidden) return;
    outgoing.isSourceHidden = isHidden;
    if (!this.#hasQueries) return;
    for (const { incoming } of outgoing.values()) {
      incoming!.pairQuery?.members.ensureRows();
      updatePairQuery(incoming!, source);
    }
  }

  /** Whether a write to this kind can change the members or values of a filtered query. */
  #isInFilter(kind: Kind): boolean {
    const types = this.#filterTypes;
    if (types.size === 0) return false;
    // A component under a symbol can replace a component of any other class.
    if (typeof kind.slotKey === 'symbol') return true;
    return types.has(kind.type) || kind.bases.some((base) => types.has(base));
  }

  #addFilteredQuery(
    incoming: Incoming,
    filter: Filter,
    key: string,
    otherTypes: readonly ComponentType[],
  ): TargetQuery {
    const created = this.#createQuery(
      incoming,
      filter,
      new TargetMembers(this.#store.queue, filter),
    );
    for (const type of otherTypes) this.#filterTypes.add(definedKind(type)?.type ?? type);
    if (!incoming.filteredQueries) {
      incoming.filteredQueries = new Map();
      for (let link = incoming.first; link; link = link.next)
        incoming.kind.outgoing(link.source)!.noteFilteredTarget(link);
    }
    incoming.filteredQueries.set(key, created);
    return created;
  }

  #createQuery<Members extends TargetMembers>(
    incoming: Incoming,
    filter: Filter,
    members: Members,
  ): TargetQuery<Members> {
    for (const source of incoming.sources) members.updateMembership(source);
    this.#store.queue.rollback?.keepStartingOrder(members, () => incoming.sources);
    return { members, query: new Query({ store: this.#store, filter, members }) };
  }
}

function updatePairQuery({ pairQuery }: Incoming, source: Entity): void {
  if (!pairQuery?.members.hasRows) return;
  const { members } = pairQuery;
  const sizeBefore = members.size;
  members.updateMembership(source);
  if (members.size !== sizeBefore) members.dropRowsIfUnused();
}

function updateFilteredQueries({ filteredQueries }: Incoming, source: Entity): void {
  if (!filteredQueries) return;
  for (const { members } of filteredQueries.values()) members.updateMembership(source);
}
