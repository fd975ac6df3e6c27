import { definedKind, targetOf } from '../../core/component/type-keys';
import type { DeliveryQueue } from '../../core/delivery/delivery-queue';
import type { Entity } from '../../core/entity/entity';
import type { Filter } from '../../core/query/filter';
import { Query } from '../../core/query/query';
import type { Archetype } from '../../core/storage/archetype';
import { archetypeOf } from '../../core/storage/entity-data';
import { MemberList } from '../../core/storage/member-list';
import type { Store } from '../../core/storage/store';
import type { Incoming } from './link';
import type { RelationKind } from './relation-kind';
import type { StoreLinks } from './store-links';

/** Up to this many rows, a search is faster than keeping a map. */
const FEW_ROWS = 64;

/** The members of a query that names a target. Its memory follows their number, not the world's. */
class TargetMembers extends MemberList {
  #rows: Map<Entity, number> | undefined;
  readonly #links: readonly { readonly kind: RelationKind; readonly target: Entity }[];

  constructor(queue: DeliveryQueue, filter: Filter) {
    // Its sources mostly share an archetype, so the last answer is worth keeping.
    let last: Archetype | undefined;
    let isAccepted = false;
    super(queue, (archetype) => {
      if (archetype !== last) isAccepted = filter.accepts(archetype);
      last = archetype;
      return isAccepted;
    });
    this.#links = filter.pairs.map((pair) => ({
      kind: definedKind(pair) as RelationKind,
      target: targetOf(pair)!,
    }));
  }

  /** Makes an entity's membership and values current. */
  sync(entity: Entity): void {
    const matches = this.#matches(entity);
    if (!this.has(entity)) {
      if (matches) this.add(entity);
    } else if (matches) {
      this.refresh(entity);
    } else {
      this.remove(entity);
      this.#rows?.delete(entity);
    }
  }

  #matches(entity: Entity): boolean {
    const links = this.#links;
    for (let i = 0; i < links.length; i++)
      if (!links[i].kind.outgoing(entity)?.get(links[i].target)) return false;
    const archetype = archetypeOf(entity);
    return this.accepts(archetype) && entity !== archetype.store.resources;
  }

  override rowOf(entity: Entity): number {
    return this.#rows ? (this.#rows.get(entity) ?? 0) : Math.max(0, this.rows.indexOf(entity));
  }

  protected override setRow(entity: Entity, row: number): void {
    if (this.#rows) this.#rows.set(entity, row);
    else if (row >= FEW_ROWS)
      this.#rows = new Map(this.rows.flatMap((member, at) => (member ? [[member, at]] : [])));
  }
}

export interface TargetQuery {
  readonly key: string;
  readonly members: TargetMembers;
  readonly query: Query;
}

/**
 * A world's queries that name a target. Each hangs from its target alone, and the world holds
 * neither, so it is collected with that entity.
 */
export class TargetQueries {
  readonly #store: Store;
  readonly #links: StoreLinks;
  /** The lists that changed in this step. */
  readonly #touched: Incoming[] = [];
  #isUsed = false;
  /** A query that names a second relation or target depends on links to an entity other than the one it hangs from. */
  #spansTargets = false;

  constructor(store: Store, links: StoreLinks) {
    this.#store = store;
    this.#links = links;
  }

  get(filter: Filter, key: string): Query {
    // The newest target is the likeliest to go first.
    const pair = filter.pairs.reduce((a, b) => (targetOf(a)!.id > targetOf(b)!.id ? a : b));
    const incoming = this.#links.getOrCreateIncoming(
      definedKind(pair) as RelationKind,
      targetOf(pair)!,
    );
    const { queries } = incoming;
    let query = queries.find((other) => other.key === key)?.query;
    if (!query) {
      const members = new TargetMembers(this.#store.queue, filter);
      for (const source of incoming.sources) members.sync(source);
      this.#store.queue.rollback?.keepStartingOrder(members, () => incoming.sources);
      query = new Query({ store: this.#store, filter, members });
      queries.push({ key, members, query });
      this.#isUsed = true;
      this.#spansTargets ||=
        [...filter.named, ...filter.not].filter((type) => definedKind(type)?.hasTargets()).length >
        1;
    }
    return query;
  }

  noteChanged(incoming: Incoming): void {
    if (incoming.queries.length > 0) this.#touched.push(incoming);
  }

  /** Updates the queries after a step that wrote nothing but links. */
  updateAfterLinkWrite(entity: Entity): void {
    this.#updateChangedTargets(entity);
    if (this.#spansTargets) this.#updateAllTargets(entity);
  }

  updateAfterAnyWrite(entity: Entity): void {
    this.#updateChangedTargets(entity);
    if (this.#isUsed) this.#updateAllTargets(entity);
  }

  /** In order, so that an entity leaves its old target's queries before it enters the new one's. */
  #updateChangedTargets(entity: Entity): void {
    const touched = this.#touched;
    for (let i = 0; i < touched.length; i++) syncQueries(touched[i], entity);
    while (touched.length > 0) touched.pop();
  }

  #updateAllTargets(entity: Entity): void {
    for (const kind of archetypeOf(entity).kinds) {
      if (!kind.hasTargets()) continue;
      for (const { incoming } of (kind as RelationKind).outgoing(entity)!.values())
        if (incoming) syncQueries(incoming, entity);
    }
  }
}

function syncQueries({ queries }: Incoming, entity: Entity): void {
  for (let i = 0; i < queries.length; i++) queries[i].members.sync(entity);
}
