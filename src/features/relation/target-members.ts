import { definedKind, targetOf } from '../../core/component/type-keys';
import type { DeliveryQueue } from '../../core/delivery/delivery-queue';
import type { Entity } from '../../core/entity/entity';
import type { Filter } from '../../core/query/filter';
import type { Archetype } from '../../core/storage/archetype';
import { archetypeOf } from '../../core/storage/entity-data';
import { MemberList } from '../../core/storage/member-list';
import type { RelationKind } from './relation-kind';

/** Up to this many rows, a search is faster than keeping a map. */
const FEW_ROWS = 64;

/** The members of a query that names a target. Memory follows the number of members, not the world's size. */
export class TargetMembers extends MemberList {
  #rows: Map<Entity, number> | undefined;
  readonly #pairs: readonly { readonly kind: RelationKind; readonly target: Entity }[];

  constructor(queue: DeliveryQueue, filter: Filter) {
    // A target's sources mostly share an archetype, so the last answer is worth keeping.
    let last: Archetype | undefined;
    let isAccepted = false;
    super(queue, (archetype) => {
      if (archetype !== last) isAccepted = filter.accepts(archetype);
      last = archetype;
      return isAccepted;
    });
    this.#pairs = filter.pairs.map((pair) => ({
      kind: definedKind(pair) as RelationKind,
      target: targetOf(pair)!,
    }));
  }

  /** Adds or removes an entity as the filter asks, or reads a member's values again. */
  updateMembership(entity: Entity): void {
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

  override rowOf(entity: Entity): number {
    return this.#rows ? (this.#rows.get(entity) ?? 0) : Math.max(0, this.rows.indexOf(entity));
  }

  #matches(entity: Entity): boolean {
    const pairs = this.#pairs;
    for (let i = 0; i < pairs.length; i++)
      if (!pairs[i].kind.outgoing(entity)?.get(pairs[i].target)) return false;
    const archetype = archetypeOf(entity);
    return this.accepts(archetype) && entity !== archetype.store.resources;
  }

  protected override setRow(entity: Entity, row: number): void {
    if (this.#rows) this.#rows.set(entity, row);
    else if (row >= FEW_ROWS)
      this.#rows = new Map(this.rows.flatMap((member, at) => (member ? [[member, at]] : [])));
  }

  protected override clearRows(): void {
    super.clearRows();
    this.#rows = undefined;
  }
}
