import type { Kind } from '../../core/component/kind';
import { definedKind, targetOf } from '../../core/component/type-keys';
import type { ComponentType } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
import type { Filter } from '../../core/query/filter';
import { Query } from '../../core/query/query';
import { archetypeOf, valuesOf } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import { fail } from '../../support/errors/fail';
import { DependentQueries, isKindAmong } from './dependent-queries';
import { isHiddenFromQueries, type Incoming, type Link, type Outgoing } from './link';
import { PairMembers } from './pair-members';
import type { RelationKind } from './relation-kind';
import { newestTargetId, RelationQueryTerm, termsIn } from './relation-query-term';
import type { StoreLinks } from './store-links';
import { TargetMembers } from './target-members';

export interface TargetQuery<Members extends TargetMembers = TargetMembers> {
  readonly members: Members;
  readonly query: Query;
}

/** Refers to a query: strongly from the target that holds the query, and weakly from any other. */
export interface QueryReference {
  deref(): TargetQuery | undefined;
}

/**
 * A world's queries that name a target. Each query is held by the `Incoming` list of one of its pairs,
 * and not by the world, so the query is collected with that pair's target.
 *
 * A pair query has the pair as its only term. A filtered query has more terms, so a write to another
 * component or link can change its members. `DependentQueries` has the updates that no link to a
 * named target leads to.
 */
export class TargetQueries {
  readonly #store: Store;
  readonly #links: StoreLinks;
  /** The lists whose links changed in this step, and whose queries are still to be updated. */
  readonly #changedLists: Incoming[] = [];
  /** The types in filtered queries, besides the pairs that hold those queries. A pair counts as its relation. */
  readonly #filterTypes = new Set<unknown>();
  #hasQueries = false;
  #dependents: DependentQueries | undefined;

  constructor(store: Store, links: StoreLinks) {
    this.#store = store;
    this.#links = links;
  }

  get(filter: Filter, key: string): Query {
    this.#hasQueries = true;
    const { required, named, not } = filter;
    const isLonePair = named.length + not.length === 1 && targetOf(required[0]) !== undefined;
    if (!isLonePair) return this.#getFilteredQuery(filter, key).query;
    const incoming = this.#incomingOf(required[0]);
    incoming.pairQuery ??= this.#createQuery(
      () => incoming.sources,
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
  #updateChangedTargets(source: Entity): void {
    const lists = this.#changedLists;
    for (let i = 0; i < lists.length; i++) {
      updatePairQuery(lists[i], source);
      this.#updateFilteredQueries(lists[i], source);
    }
    while (lists.length > 0) lists.pop();
  }

  updateAfterEnter(entity: Entity): void {
    this.#updateChangedTargets(entity);
    this.#dependents?.flush();
  }

  /** Takes an entity that is leaving the world, and has lost its links, out of its targets' queries. */
  removeFromChangedTargets(source: Entity): void {
    const lists = this.#changedLists;
    for (let i = 0; i < lists.length; i++) {
      updatePairQuery(lists[i], source);
      const { filteredQueries } = lists[i];
      if (!filteredQueries) continue;
      for (const query of filteredQueries.values()) query.deref()?.members.removeIfMember(source);
    }
    while (lists.length > 0) lists.pop();
  }

  /** Updates the sources that still link to an entity that has left the world, as a step of its own. */
  updateAfterLeave(): void {
    if (!this.#dependents?.hasPendingUpdates) return;
    this.#dependents.flush();
    this.#store.changes.publish();
  }

  /** Updates the queries after a step. `kind` is the kind that was written, if only one was. */
  updateAfterWrite(source: Entity, kind: Kind | undefined): void {
    if (this.#changedLists.length > 0) this.#updateChangedTargets(source);
    const mayHide = kind === undefined || kind.hidesFromQueries;
    if (mayHide || isKindAmong(kind, this.#filterTypes)) this.#updateAllTargets(source, kind);
    this.#dependents?.updateAfterWrite(source, kind);
  }

  /** Takes a source out of its targets' filtered queries that do not accept its archetype. */
  leaveUnmatched(source: Entity): void {
    const archetype = archetypeOf(source);
    archetype.kinds.forEach((kind, slot) => {
      if (!kind.hasTargets()) return;
      for (const { incoming } of (valuesOf(source)[slot] as Outgoing).linksToFilteredTargets) {
        for (const reference of incoming?.filteredQueries?.values() ?? []) {
          const members = reference.deref()?.members;
          if (members && !members.accepts(archetype)) members.removeIfMember(source);
        }
      }
    });
  }

  #updateAllTargets(source: Entity, kind: Kind | undefined): void {
    const mayHide = kind === undefined || kind.hidesFromQueries;
    const { kinds } = archetypeOf(source);
    for (let slot = 0; slot < kinds.length; slot++) {
      if (!kinds[slot].hasTargets()) continue;
      const outgoing = valuesOf(source)[slot] as Outgoing;
      if (mayHide) this.#updateVisibility(source, outgoing);
      for (const link of outgoing.linksToFilteredTargets)
        this.#updateFilteredQueries(link.incoming!, source);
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

  #updateFilteredQueries({ filteredQueries }: Incoming, source: Entity): void {
    if (!filteredQueries) return;
    for (const [key, reference] of filteredQueries) {
      const members = reference.deref()?.members;
      if (!members) filteredQueries.delete(key);
      else if (members.depth === 0) members.updateMembership(source);
      else this.#dependents!.schedule(members, source);
    }
  }

  #incomingOf(pair: ComponentType): Incoming {
    return this.#links.getOrCreateIncoming(definedKind(pair) as RelationKind, targetOf(pair)!);
  }

  #getFilteredQuery(filter: Filter, key: string): TargetQuery {
    const holder = withNewestTarget(filter.pairs);
    const known =
      holder instanceof RelationQueryTerm
        ? holder.queries.get(key)
        : this.#incomingOf(holder).filteredQueries?.get(key)?.deref();
    if (known) return known;
    const created = this.#createFilteredQuery(filter, key);
    if (holder instanceof RelationQueryTerm) holder.queries.set(key, created);
    else this.#register(holder, key, { deref: () => created });
    return created;
  }

  #createFilteredQuery(filter: Filter, key: string): TargetQuery {
    const terms = termsIn(filter);
    for (const { name, query } of terms) {
      if (query.source.store === this.#store) continue;
      const remedy = 'Get both queries from one world';
      fail('OTHER_WORLD', `make a query with ${name}`, 'its targets are in another world', remedy);
    }
    const members = new TargetMembers(this.#store.queue, filter);
    const entryPairs = entryPairsOf(filter);
    let candidates: () => readonly Entity[];
    if (entryPairs) {
      const lists = entryPairs.map((pair) => this.#incomingOf(pair));
      candidates = () => [...new Set(lists.flatMap(({ sources }) => sources))];
      for (const type of [...filter.named, ...filter.not])
        if (!entryPairs.includes(type)) this.#filterTypes.add(definedKind(type)?.type ?? type);
    } else {
      const base = this.#getDependents().followBaseQuery(members, filter);
      candidates = () => base.entities;
    }
    for (const term of terms) this.#getDependents().followTerm(members, term);
    const created = this.#createQuery(candidates, filter, members);
    for (const pair of entryPairs ?? filter.pairs.filter(isPair))
      this.#register(pair, key, new WeakRef(created));
    return created;
  }

  #getDependents(): DependentQueries {
    this.#dependents ??= new DependentQueries(this.#store, this.#links);
    return this.#dependents;
  }

  /** Has the writes of links to a pair's target, and of their sources, update a query. */
  #register(pair: ComponentType, key: string, reference: QueryReference): void {
    const incoming = this.#incomingOf(pair);
    if (!incoming.filteredQueries) {
      incoming.filteredQueries = new Map();
      for (let link = incoming.first; link; link = link.next)
        incoming.kind.outgoing(link.source)!.noteFilteredTarget(link);
    }
    incoming.filteredQueries.set(key, reference);
  }

  #createQuery<Members extends TargetMembers>(
    candidates: () => readonly Entity[],
    filter: Filter,
    members: Members,
  ): TargetQuery<Members> {
    for (const source of candidates()) members.updateMembership(source);
    this.#store.queue.rollback?.keepStartingOrder(members, candidates);
    return { members, query: new Query({ store: this.#store, filter, members }) };
  }
}

function isPair(type: ComponentType): boolean {
  return targetOf(type) !== undefined;
}

/** The newest target is the likeliest to go first. */
function withNewestTarget(types: readonly ComponentType[]): ComponentType {
  return types.reduce((a, b) => (newestTargetId(a) > newestTargetId(b) ? a : b));
}

/** Some pairs of which every member has at least one, if the filter has such pairs. */
function entryPairsOf({ required, anyOf }: Filter): readonly ComponentType[] | undefined {
  const pairs = required.filter(isPair);
  return pairs.length > 0 ? [withNewestTarget(pairs)] : anyOf.find((types) => types.every(isPair));
}

function updatePairQuery({ pairQuery }: Incoming, source: Entity): void {
  if (!pairQuery?.members.hasRows) return;
  const { members } = pairQuery;
  const sizeBefore = members.size;
  members.updateMembership(source);
  if (members.size !== sizeBefore) members.dropRowsIfUnused();
}
