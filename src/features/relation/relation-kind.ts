import type { Change } from '../../core/changes/change';
import type { DefinitionEntry, ValueFactory } from '../../core/component/definition';
import { Kind, type Part, type TargetedKind } from '../../core/component/kind';
import { definedKind, TARGET, targetOf } from '../../core/component/type-keys';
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
import { KIND } from '../../support/values/keys';
import { Link, Outgoing } from './link';
import { linksIn, linksOf } from './store-links';

export interface RelationRules {
  readonly exclusive?: boolean;
  readonly acyclic?: boolean;
  readonly cascade?: 'sources' | 'targets';
}

/** A relation with a target: a component to add, and the type of that one link. */
class Pair {
  declare readonly [KIND]: Kind;
  declare readonly [TARGET]: Entity;

  constructor(
    kind: Kind,
    target: Entity,
    readonly init: object | undefined,
  ) {
    this[KIND] = kind;
    this[TARGET] = target;
  }

  /** Keeps Vue from wrapping the pair, and with it the kind, in a proxy. */
  get [Symbol.toStringTag](): string {
    return 'Pair';
  }

  get name(): string {
    return this[KIND].name;
  }
}

const NONE: readonly Entity[] = [];

/**
 * The kind of a relation. An entity has it while it has at least one link, so that a query for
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
    if (!target) reject(`add ${this.name}`, input, `${this.name}(target)`, 'INVALID_COMPONENT');
    return new Link(
      target,
      this.makeData?.((input as DefinitionEntry).init) ?? (this.type as object),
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
    this.#checkLink(store, source, (link as Link).target);
    return NO_PREPARATIONS;
  }

  override checkEnter(store: Store, source: Entity): readonly Preparation[] {
    for (const target of this.targets(source)) this.#checkLink(store, source, target);
    return NO_PREPARATIONS;
  }

  override addInitial(source: Entity, link: object): void {
    this.add(source, link);
  }

  /** Adds a link before the source `next`, or last. One to the same target gets the new data. */
  override add(source: Entity, value: object, next?: Entity): Edge {
    const link = value as Link;
    const archetype = archetypeOf(source);
    let links = this.outgoing(source);
    if (!links) {
      links = new Outgoing();
      fillSlot(source, archetype.edgeAdding(this), links);
    }

    const existing = links.get(link.target);
    if (!existing) {
      if (this.rules.exclusive && !links.isEmpty) this.#unlink(links.first!, links);
      link.source = source;
      links.add(link);
      this.#connect(link, next);
      this.#record('add', link);
    } else if (archetype.store === detachedStore && existing.data === link.data) {
      existing.nextSourceOnEnter = next;
    } else if (this.hasValue) {
      const replaced = { kind: this, value: existing.data };
      existing.data = link.data;
      linksIn(archetype.store)?.noteChanged(existing.incoming!);
      this.#record('change', existing, { replaced });
    }
    return archetype.edgeAdding(this);
  }

  override remove(source: Entity, _edge: Edge, type?: unknown): Edge {
    return this.removeLinks(source, type);
  }

  /** Removes the link to a pair's target, or every link. */
  removeLinks(source: Entity, type?: unknown): Edge {
    const archetype = archetypeOf(source);
    const links = this.outgoing(source)!;
    const target = targetOf(type);
    if (target) this.#unlink(links.get(target)!, links);
    else for (const link of links.values()) this.#unlink(link, links);
    if (!links.isEmpty) return archetype.edgeAdding(this);
    const edge = archetype.edgeRemoving(archetype.slotOf(this.type));
    clearSlot(source, edge);
    return edge;
  }

  /** Moves a link before the source `next`, or last. */
  reorder(link: Link, next?: Entity): void {
    const links = linksOf(archetypeOf(link.source).store);
    this.#record('change', link, { moved: true });
    links.disconnect(link);
    links.connect(this, link, next && this.outgoing(next)?.get(link.target));
    links.queries.updateAfterLinkWrite(link.source);
  }

  override enter(_store: Store, source: Entity): void {
    for (const link of this.outgoing(source)!.values()) {
      this.#connect(link, link.nextSourceOnEnter);
      this.#record('add', link, { withEntity: true });
    }
  }

  /** An entity's links are removed, and recorded, before the entity leaves. */
  override leave(): void {}

  query(store: Store, filter: Filter, key: string): Query {
    return linksOf(store).queries.get(filter, key);
  }

  #connect(link: Link, next?: Entity): void {
    const { store } = archetypeOf(link.source);
    link.nextSourceOnEnter = store === detachedStore ? next : undefined;
    if (store !== detachedStore)
      linksOf(store).connect(this, link, next && this.outgoing(next)?.get(link.target));
  }

  #unlink(link: Link, links: Outgoing): void {
    this.#record('remove', link);
    links.delete(link);
    linksIn(archetypeOf(link.source).store)?.disconnect(link);
  }

  #record(
    op: Change['op'],
    { source, target, data, next, serial }: Link,
    more?: Partial<Change>,
  ): void {
    const { changes } = archetypeOf(source).store;
    if (!changes.isObserved(source, this)) return;
    changes.record({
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
    // Nothing leads to a leaf, so growing a deep chain does not walk it each time.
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

/** The link to a pair's target; for the bare relation, the first link. */
function pick(links: Outgoing, type: unknown): Link | undefined {
  const target = targetOf(type);
  return target ? links.get(target) : links.first;
}

/** The relations of which an entity has links. */
export function relationsOf(entity: Entity): RelationKind[] {
  return archetypeOf(entity).kinds.filter((kind) => kind instanceof RelationKind);
}
