import type { Entity } from '../../core/entity/entity';
import { archetypeOf } from '../../core/storage/entity-data';
import { LinkedList } from '../../support/linked-list';
import type { PairMembers } from './pair-members';
import type { RelationKind } from './relation-kind';
import type { QueryReference, TargetQuery } from './target-queries';

const NO_LINKS: readonly Link[] = [];

let nextSerial = 0;

/** One link from a source to a target. A link is also a node in the target's list of sources. */
export class Link {
  source!: Entity;
  /** The list that the link is in, while its source is in a world. */
  incoming: Incoming | undefined;
  previous: Link | undefined;
  next: Link | undefined;
  /** While the source is in no world: the source that this source is to go before on entering. */
  nextSourceOnEnter: Entity | undefined;

  constructor(
    readonly target: Entity,
    public data: object,
    /** Orders a source's links. A link that an undo puts back keeps its old number. */
    readonly serial = nextSerial++,
  ) {}
}

/** The links of one relation from one source, in order of linking. The relation's slot holds this object. */
export class Outgoing {
  /** While the source is in a world: whether queries skipped the source when they were last updated. */
  isSourceHidden = false;
  /** Most sources have one link, and need no map until they get a second link. */
  #only: Link | undefined;
  #byTarget: Map<Entity, Link> | undefined;
  /** The links in `#byTarget` whose target has a filtered query. */
  #toFilteredTargets: Set<Link> | undefined;
  #highestSerial = -1;
  #isSorted = true;

  get first(): Link | undefined {
    if (!this.#isSorted) this.#sort();
    return this.#byTarget ? this.#byTarget.values().next().value : this.#only;
  }

  get(target: Entity): Link | undefined {
    return this.#only?.target === target ? this.#only : this.#byTarget?.get(target);
  }

  /** The first link whose target is one of `targets`. */
  firstTo(targets: { has(entity: Entity): boolean }): Link | undefined {
    if (!this.#byTarget)
      return this.#only && targets.has(this.#only.target) ? this.#only : undefined;
    if (!this.#isSorted) this.#sort();
    for (const link of this.#byTarget.values()) if (targets.has(link.target)) return link;
    return undefined;
  }

  values(): Link[] {
    if (!this.#isSorted) this.#sort();
    return this.#only ? [this.#only] : [...(this.#byTarget?.values() ?? [])];
  }

  /** Visits the targets in the order of `values`, without making an array. */
  forEachTarget(visit: (target: Entity) => void): void {
    if (!this.#isSorted) this.#sort();
    if (this.#only) visit(this.#only.target);
    else if (this.#byTarget) for (const target of this.#byTarget.keys()) visit(target);
  }

  get isEmpty(): boolean {
    return !this.#only && !this.#byTarget?.size;
  }

  /** Includes every link whose target has a filtered query. Of many links, it includes no other. */
  get linksToFilteredTargets(): Iterable<Link> {
    return this.#only ? [this.#only] : (this.#toFilteredTargets ?? NO_LINKS);
  }

  add(link: Link): void {
    if (link.serial < this.#highestSerial) this.#isSorted = false;
    else this.#highestSerial = link.serial;
    if (this.#only) this.#moveToMap(this.#only);
    if (this.#byTarget) this.#byTarget.set(link.target, link);
    else this.#only = link;
  }

  delete(link: Link): void {
    this.#only = undefined;
    this.#byTarget?.delete(link.target);
    this.#toFilteredTargets?.delete(link);
  }

  /** Notes that the target of one of these links has a filtered query. */
  noteFilteredTarget(link: Link): void {
    if (!this.#byTarget) return;
    this.#toFilteredTargets ??= new Set();
    this.#toFilteredTargets.add(link);
  }

  #moveToMap(only: Link): void {
    this.#byTarget = new Map([[only.target, only]]);
    this.#only = undefined;
    if (only.incoming?.filteredQueries) this.noteFilteredTarget(only);
  }

  #sort(): void {
    this.#byTarget &&= new Map([...this.#byTarget].sort(([, a], [, b]) => a.serial - b.serial));
    this.#isSorted = true;
  }
}

/** The links of one relation to one target, in an order that can be edited in constant time. */
export class Incoming extends LinkedList<Link> {
  size = 0;
  /** The query whose only term is this relation with this target. */
  pairQuery: TargetQuery<PairMembers> | undefined;
  /** The queries that have this pair and more terms, or have it in a modifier, by their key in the query cache. */
  filteredQueries: Map<string, QueryReference> | undefined;
  /** The same target's list for another relation. */
  nextOfTarget: Incoming | undefined;
  #sources: Entity[] | undefined;

  constructor(
    readonly kind: RelationKind,
    readonly target: Entity,
  ) {
    super();
  }

  /** The sources as an array that never changes. */
  get sources(): readonly Entity[] {
    if (!this.#sources) {
      this.#sources = [];
      for (let link = this.first; link; link = link.next) this.#sources.push(link.source);
    }
    return this.#sources;
  }

  /** The link that would be at `index` if `skipped` were not in the list. Walks from the nearer end. */
  linkAt(index: number, skipped: Link | undefined): Link | undefined {
    const stepsFromLast = this.size - (skipped ? 2 : 1) - index;
    if (stepsFromLast < 0) return undefined;
    const direction = index <= stepsFromLast ? 'next' : 'previous';
    let steps = Math.min(index, stepsFromLast);
    let link = direction === 'next' ? this.first! : this.last!;
    while (steps > 0 || link === skipped) {
      if (link !== skipped) steps--;
      link = link[direction]!;
    }
    return link;
  }

  override insertBefore(link: Link, next: Link | undefined): void {
    super.insertBefore(link, next);
    link.incoming = this;
    this.size++;
    this.#sources = undefined;
  }

  override remove(link: Link): void {
    super.remove(link);
    link.incoming = undefined;
    this.size--;
    this.#sources = undefined;
  }
}

/** Whether an entity has a component such as `Disabled`, which keeps it out of queries that do not name that component. */
export function isHiddenFromQueries(entity: Entity): boolean {
  const { kinds } = archetypeOf(entity);
  for (let slot = 0; slot < kinds.length; slot++) if (kinds[slot].hidesFromQueries) return true;
  return false;
}
