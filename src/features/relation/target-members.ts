import { definedKind, namesTargets } from '../../core/component/type-keys';
import type { ComponentType } from '../../core/component/types';
import type { DeliveryQueue } from '../../core/delivery/delivery-queue';
import type { Entity } from '../../core/entity/entity';
import type { Filter } from '../../core/query/filter';
import type { Archetype } from '../../core/storage/archetype';
import { archetypeOf, findSlot } from '../../core/storage/entity-data';
import { MemberList } from '../../core/storage/member-list';
import type { RelationKind } from './relation-kind';
import { RelationQueryTerm, termsIn } from './relation-query-term';

/** Up to this many rows, a search is faster than keeping a map. */
const FEW_ROWS = 64;

/** The members of a query that names a target. Memory follows the number of members, not the world's size. */
export class TargetMembers extends MemberList {
  /** How deeply the filter nests queries as targets. A list is updated after those of less depth. */
  readonly depth: number;
  #rows: Map<Entity, number> | undefined;
  readonly #filter: Filter;

  constructor(queue: DeliveryQueue, filter: Filter) {
    // A target's sources mostly share an archetype, so the last answer is worth keeping.
    let last: Archetype | undefined;
    let isAccepted = false;
    super(queue, (archetype) => {
      if (archetype !== last) isAccepted = filter.accepts(archetype);
      last = archetype;
      return isAccepted;
    });
    this.#filter = filter;
    this.depth = Math.max(0, ...termsIn(filter).map((term) => term.depth));
  }

  /** Adds or removes an entity as the filter asks, or reads a member's values again. */
  updateMembership(entity: Entity): void {
    const matches = this.#matches(entity);
    if (!this.has(entity)) {
      if (matches) this.add(entity);
    } else if (matches) {
      this.refresh(entity);
    } else {
      this.removeIfMember(entity);
    }
  }

  removeIfMember(entity: Entity): void {
    if (!this.has(entity)) return;
    this.remove(entity);
    this.#rows?.delete(entity);
  }

  override read(entity: Entity, type: ComponentType): object | undefined {
    if (type instanceof RelationQueryTerm) return type.kind.find(entity, type)?.data;
    return super.read(entity, type);
  }

  override rowOf(entity: Entity): number {
    return this.#rows ? (this.#rows.get(entity) ?? 0) : Math.max(0, this.rows.indexOf(entity));
  }

  #matches(entity: Entity): boolean {
    const archetype = archetypeOf(entity);
    if (!this.accepts(archetype) || entity === archetype.store.resources) return false;
    const { required, not, anyOf } = this.#filter;
    for (const type of required) if (namesTargets(type) && !hasType(entity, type)) return false;
    for (const type of not) if (hasType(entity, type)) return false;
    for (const types of anyOf) if (!hasAnyType(entity, types)) return false;
    return true;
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

function hasType(entity: Entity, type: ComponentType): boolean {
  if (!namesTargets(type)) return findSlot(entity, type) >= 0;
  return (definedKind(type) as RelationKind).find(entity, type) !== undefined;
}

function hasAnyType(entity: Entity, types: readonly ComponentType[]): boolean {
  return types.some((type) => hasType(entity, type));
}
