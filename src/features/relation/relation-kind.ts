import type { DefinitionEntry, ValueFactory } from '../../core/component/definition';
import { definedKind, KIND, Kind, TARGET, targetOf } from '../../core/component/kind';
import type { KindLinks } from '../../core/component/kind-hooks';
import type { ComponentType } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
import { fail, reject } from '../../support/errors/fail';
import type { Filter } from '../../core/query/filter';
import type { Query } from '../../core/query/query';
import type { Change } from '../../core/changes/change';
import { archetypeOf, valuesOf } from '../../core/storage/entity-data';
import type { Edge } from '../../core/storage/archetype';
import { detachedStore, type Store } from '../../core/storage/store';
import { clearSlot, fillSlot } from '../../core/write/slots';
import { Link, Outgoing } from './link';
import { linksOf } from './store-links';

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
export class RelationKind extends Kind implements KindLinks {
  constructor(
    type: ComponentType,
    readonly rules: RelationRules,
    readonly makeData: ValueFactory | undefined,
  ) {
    super(type);
    this.links = this;
    this.hasValue = makeData !== undefined;
  }

  override matchesType(type: unknown): boolean {
    return definedKind(type) === this;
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
    return archetypeOf(target).store.links?.incoming(this, target)?.sources ?? NONE;
  }

  check(store: Store, source: Entity, added?: object): void {
    if (added) this.#checkLink(store, source, (added as Link).target);
    else for (const target of this.targets(source)) this.#checkLink(store, source, target);
  }

  /** Adds a link before the source `next`, or last. One to the same target gets the new data. */
  put(source: Entity, value: object, next?: Entity): Edge {
    const link = value as Link;
    const archetype = archetypeOf(source);
    let links = this.outgoing(source);
    if (!links) fillSlot(source, archetype.edgeAdding(this), (links = new Outgoing()));

    const existing = links.get(link.target);
    if (!existing) {
      if (this.rules.exclusive && !links.isEmpty) this.#unlink(links.first!, links);
      link.source = source;
      links.add(link);
      this.#link(link, next);
    } else if (archetype.store === detachedStore && existing.data === link.data) {
      existing.follower = next;
    } else if (this.hasValue) {
      const replaced = { kind: this, value: existing.data };
      existing.data = link.data;
      archetype.store.links?.touch(existing.incoming!);
      this.#note('change', existing, { replaced });
    }
    return archetype.edgeAdding(this);
  }

  /** Removes the link to a pair's target, or every link. */
  take(source: Entity, type?: unknown): Edge {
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
    this.#note('change', link, { moved: true });
    links.disconnect(link);
    links.connect(this, link, next && this.outgoing(next)?.get(link.target));
    links.queries.sync(link.source, true);
  }

  enter(source: Entity): void {
    for (const link of this.outgoing(source)!.values()) this.#link(link, link.follower, true);
  }

  query(store: Store, filter: Filter, key: string): Query {
    return linksOf(store).queries.get(filter, key);
  }

  #link(link: Link, next?: Entity, withEntity?: boolean): void {
    const { store } = archetypeOf(link.source);
    link.follower = store === detachedStore ? next : undefined;
    if (store !== detachedStore)
      linksOf(store).connect(this, link, next && this.outgoing(next)?.get(link.target));
    this.#note('add', link, withEntity ? { withEntity } : undefined);
  }

  #unlink(link: Link, links: Outgoing): void {
    this.#note('remove', link);
    links.delete(link);
    archetypeOf(link.source).store.links?.disconnect(link);
  }

  #note(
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
    if (!archetypeOf(goal).store.links?.incoming(this, goal)?.first) return false;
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
