import type { Change } from '../../core/changes/change';
import type { DefinitionEntry, ValueFactory } from '../../core/component/definition';
import { Kind, type Part, type TargetedKind } from '../../core/component/kind';
import { definedKind, targetOf } from '../../core/component/type-keys';
import type { ComponentType } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
import type { Filter } from '../../core/query/filter';
import type { Query } from '../../core/query/query';
import type { Edge } from '../../core/storage/archetype';
import { archetypeOf, valuesOf } from '../../core/storage/entity-data';
import { clearSlot, fillSlot } from '../../core/storage/slots';
import { detachedStore, type Store } from '../../core/storage/store';
import { NO_PREPARATIONS, type Preparation } from '../../core/write/guards';
import { fail, reject } from '../../support/errors/fail';
import { toWritable } from '../../support/values/to-writable';
import { passDisabledAlong } from './inherit-disabled';
import { isHiddenFromQueries, Link, Outgoing } from './link';
import { Pair } from './pair';
import { RelationQueryTerm } from './relation-query-term';
import { linksIn, linksOf } from './store-links';

export interface RelationRules {
  readonly exclusive?: boolean;
  readonly acyclic?: boolean;
  readonly inheritDisabled?: boolean;
  readonly cascade?: 'sources' | 'targets';
}

const NONE: readonly Entity[] = [];

/**
 * The kind of a relation. An entity has the kind while it has at least one link, so that a query for
 * any target is an ordinary query, and no target ever becomes part of an archetype.
 */
export class RelationKind extends Kind implements TargetedKind {
  constructor(
    type: ComponentType,
    readonly rules: RelationRules,
    readonly makeData: ValueFactory | undefined,
  ) {
    super(type);
    this.mayBeBuiltIn = makeData?.sort === 'factory';
    this.hasValue = makeData !== undefined;
  }

  override matchesType(type: unknown): boolean {
    return definedKind(type) === this;
  }

  override hasTargets(): this is TargetedKind {
    return true;
  }

  override typeFor(target: Entity | undefined): ComponentType {
    return target ? this.pair(target) : this.type;
  }

  override targetOn(source: Entity, type: unknown): Entity | undefined {
    return this.find(source, type)?.target;
  }

  override coversTarget(type: unknown, target: Entity): boolean {
    return !(type instanceof RelationQueryTerm) || type.coversTarget(target);
  }

  override partsIn(source: Entity): Part[] {
    return this.outgoing(source)!
      .values()
      .map(({ data, target }) => ({ kind: this, value: data, target }));
  }

  override fromPublicValue(data: object, target: Entity | undefined): Link {
    return new Link(target!, data);
  }

  override create(input: object): Link {
    const target = targetOf(input);
    if (!target) this.#rejectWithoutTarget(input);
    return new Link(
      target,
      toWritable(this.makeData?.((input as DefinitionEntry).init)) ?? (this.type as object),
    );
  }

  override read(entity: Entity, slot: number, type?: unknown): object {
    return pick(valuesOf(entity)[slot] as Outgoing, type)!.data;
  }

  /** What calling the relation gives. */
  pair(target: Entity, init?: object): ComponentType {
    return new Pair(this, target, init) as never;
  }

  outgoing(source: Entity): Outgoing | undefined {
    const slot = archetypeOf(source).slotOf(this.type);
    return slot < 0 ? undefined : (valuesOf(source)[slot] as Outgoing);
  }

  find(source: Entity, type?: unknown): Link | undefined {
    const links = this.outgoing(source);
    return links && pick(links, type);
  }

  targets(source: Entity): readonly Entity[] {
    const links = this.outgoing(source);
    return links ? links.values().map(({ target }) => target) : NONE;
  }

  sources(target: Entity): readonly Entity[] {
    return linksIn(archetypeOf(target).store)?.incoming(this, target)?.sources ?? NONE;
  }

  override checkAdd(store: Store, source: Entity, link: object): readonly Preparation[] {
    const { target } = link as Link;
    this.#checkLink(store, source, target);
    // One step can replace an exclusive link and make it again. The source then keeps its row in the query.
    if (this.rules.exclusive)
      this.outgoing(source)?.get(target)?.incoming?.pairQuery?.members.ensureRows();
    return NO_PREPARATIONS;
  }

  override checkEnter(store: Store, source: Entity): readonly Preparation[] {
    passDisabledAlong(this, store);
    for (const target of this.targets(source)) this.#checkLink(store, source, target);
    return NO_PREPARATIONS;
  }

  override addInitial(source: Entity, link: object): void {
    this.add(source, link);
  }

  /** Adds a link before the source `next`, or last. An existing link to the same target gets the new data. */
  override add(source: Entity, value: object, next?: Entity): Edge {
    const link = value as Link;
    const archetype = archetypeOf(source);
    const edge = archetype.edgeAdding(this);
    const links = this.outgoing(source) ?? createOutgoing(source, edge);
    const existing = links.get(link.target);
    if (existing) {
      this.#replaceData(existing, link.data, next);
      return edge;
    }
    const { store } = archetype;
    if (this.rules.exclusive && !links.isEmpty) this.#unlink(store, links.first!, links);
    link.source = source;
    links.add(link);
    this.#connect(store, link, next);
    if (store.changes.isObserved(source, this)) this.#record('add', link);
    return edge;
  }

  override remove(source: Entity, _edge: Edge, type?: unknown): Edge {
    return this.removeLinks(source, type);
  }

  /** Removes the link to a pair's target, or every link. */
  removeLinks(source: Entity, type?: unknown): Edge {
    const archetype = archetypeOf(source);
    const links = this.outgoing(source)!;
    const target = targetOf(type);
    if (target) this.#unlink(archetype.store, links.get(target)!, links);
    else this.#unlinkAll(archetype.store, links);
    if (!links.isEmpty) return archetype.edgeAdding(this);
    const edge = archetype.edgeRemoving(archetype.slotOf(this.type));
    clearSlot(source, edge);
    return edge;
  }

  /** Moves a link before the source `next`, or last. */
  reorder(link: Link, next?: Entity): void {
    const { store } = archetypeOf(link.source);
    if (store.changes.isObserved(link.source, this)) this.#record('change', link, { moved: true });
    linksOf(store).move(link, next && this.outgoing(next)?.get(link.target));
  }

  override enter(store: Store, source: Entity): void {
    const links = this.outgoing(source)!;
    links.isSourceHidden = isHiddenFromQueries(source);
    for (const link of links.values()) {
      this.#connect(store, link, link.nextSourceOnEnter);
      if (store.changes.isObserved(source, this)) this.#record('add', link, { withEntity: true });
    }
  }

  /** An entity's links are removed, and recorded, before the entity leaves. */
  override leave(): void {}

  query(store: Store, filter: Filter, key: string): Query {
    return linksOf(store).queries.get(filter, key);
  }

  #rejectWithoutTarget(input: object): never {
    const { name } = this;
    if (input instanceof RelationQueryTerm) {
      const remedy = `Link to one entity, as in ${name}(target)`;
      fail(
        'INVALID_COMPONENT',
        `add ${name}(query)`,
        'it is a query term, not a component',
        remedy,
      );
    }
    reject(`add ${name}`, input, `${name}(target)`, 'INVALID_COMPONENT');
  }

  #replaceData(link: Link, data: object, next: Entity | undefined): void {
    const { store } = archetypeOf(link.source);
    if (store === detachedStore && link.data === data) {
      link.nextSourceOnEnter = next;
    } else if (this.hasValue) {
      const replaced = { kind: this, value: link.data };
      link.data = data;
      linksIn(store)?.noteChanged(link.incoming!);
      if (store.changes.isObserved(link.source, this)) this.#record('change', link, { replaced });
    }
  }

  #connect(store: Store, link: Link, next: Entity | undefined): void {
    passDisabledAlong(this, store);
    link.nextSourceOnEnter = store === detachedStore ? next : undefined;
    if (store !== detachedStore)
      linksOf(store).connect(this, link, next && this.outgoing(next)?.get(link.target));
  }

  #unlink(store: Store, link: Link, links: Outgoing): void {
    if (store.changes.isObserved(link.source, this)) this.#record('remove', link);
    linksIn(store)?.disconnect(link);
    links.delete(link);
  }

  #unlinkAll(store: Store, links: Outgoing): void {
    for (const link of links.values()) this.#unlink(store, link, links);
  }

  #record(
    op: Change['op'],
    { source, target, data, next, serial }: Link,
    more?: Partial<Change>,
  ): void {
    archetypeOf(source).store.changes.record({
      op,
      entity: source,
      kind: this,
      value: data,
      target,
      next: next?.source,
      serial,
      ...more,
    });
  }

  #checkLink(store: Store, source: Entity, target: Entity): void {
    if (store !== detachedStore && target !== source && archetypeOf(target).store !== store) {
      const cause = target.isAlive ? 'is not in this world' : 'was removed, or never added';
      this.#refuse('OTHER_WORLD', source, target, `the target ${cause}`, 'Add it first');
    }
    if (this.rules.acyclic && this.#reaches(target, source)) {
      const remedy = 'Remove one of its links first';
      this.#refuse('RELATION_CYCLE', source, target, 'that would close a cycle', remedy);
    }
  }

  /** Whether following links from `start` leads to `goal`. */
  #reaches(start: Entity, goal: Entity): boolean {
    if (start === goal) return true;
    // Nothing leads to a leaf, so growing a deep chain does not walk the chain each time.
    if (!linksIn(archetypeOf(goal).store)?.incoming(this, goal)?.first) return false;
    const seen = new Set([start]);
    for (const entity of seen) for (const target of this.targets(entity)) seen.add(target);
    return seen.has(goal);
  }

  #refuse(
    code: 'OTHER_WORLD' | 'RELATION_CYCLE',
    source: Entity,
    target: Entity,
    cause: string,
    remedy: string,
  ): never {
    fail(code, `add ${this.name}(entity ${target.id}) to entity ${source.id}`, cause, remedy);
  }
}

/** Follows the edge that gives a source a relation, before the first link is added. */
function createOutgoing(source: Entity, edge: Edge): Outgoing {
  const links = new Outgoing();
  links.isSourceHidden = isHiddenFromQueries(source);
  fillSlot(source, edge, links);
  return links;
}

/** The link to a pair's target; for a query as target, the first link to a member; else the first link. */
function pick(links: Outgoing, type: unknown): Link | undefined {
  const target = targetOf(type);
  if (target) return links.get(target);
  return type instanceof RelationQueryTerm ? links.firstTo(type.targets) : links.first;
}

/** The relations of which an entity has links. */
export function relationsOf(entity: Entity): RelationKind[] {
  return archetypeOf(entity).kinds.filter((kind) => kind instanceof RelationKind);
}
