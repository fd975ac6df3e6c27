import type { Change } from '../../core/changes/change';
import { groupOf } from '../../core/changes/entity-listeners';
import type { Kind } from '../../core/component/kind';
import { definedKind, namesTargets, targetOf } from '../../core/component/type-keys';
import type { ComponentType } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
import type { Filter } from '../../core/query/filter';
import { anyOf, not, optional, type Term } from '../../core/query/terms';
import { archetypeOf } from '../../core/storage/entity-data';
import type { MemberList } from '../../core/storage/member-list';
import type { Store } from '../../core/storage/store';
import type { RelationQueryTerm } from './relation-query-term';
import type { StoreLinks } from './store-links';
import type { TargetMembers } from './target-members';

/** The lists that depend on one query. They are held weakly, because each is collected with a target. */
class Dependents {
  /** For a base query: the types whose writes can change a list's members or values. */
  readonly types = new Set<unknown>();
  readonly #references = new Set<WeakRef<TargetMembers>>();

  add(members: TargetMembers): void {
    this.#references.add(new WeakRef(members));
  }

  forEach(visit: (members: TargetMembers) => void): void {
    for (const reference of this.#references) {
      const members = reference.deref();
      if (members) visit(members);
      else this.#references.delete(reference);
    }
  }
}

/**
 * Updates the queries that depend on other queries. A query depends on the query in each term such as
 * `ChildOf(bosses)`. A query whose members need no link to a named target also depends on its _base
 * query_, which has the same terms as far as an archetype can answer them.
 *
 * Updates wait for the end of the step, and run in order of depth. So a query never reads another
 * that is out of date, and no entity enters and leaves within one step.
 */
export class DependentQueries {
  readonly #store: Store;
  readonly #links: StoreLinks;
  readonly #byBase = new WeakMap<MemberList, Dependents>();
  readonly #byTerm = new WeakMap<RelationQueryTerm, Dependents>();
  /** By the depth of the list. */
  readonly #pending: ({ members: TargetMembers; entity: Entity }[] | undefined)[] = [];
  /** The links that started or stopped matching a term in this step. */
  readonly #matchChanges: { term: RelationQueryTerm; change: Change }[] = [];

  constructor(store: Store, links: StoreLinks) {
    this.#store = store;
    this.#links = links;
  }

  get hasPendingUpdates(): boolean {
    return this.#pending.length > 0 || this.#matchChanges.length > 0;
  }

  /** Has a list follow its base query, and returns that query's members. */
  followBaseQuery(members: TargetMembers, filter: Filter): MemberList {
    const base = this.#store.world!.query(...baseTermsOf(filter)).source.members;
    const dependents = this.#byBase.get(base) ?? this.#listenToBase(base);
    dependents.add(members);
    for (const type of [...filter.named, ...filter.not])
      if (!targetOf(type)) dependents.types.add(withoutTargets(type));
    return base;
  }

  /** Has a list follow the targets that enter and leave a term's query. */
  followTerm(members: TargetMembers, term: RelationQueryTerm): void {
    const dependents = this.#byTerm.get(term) ?? this.#listenToTargets(term);
    dependents.add(members);
  }

  schedule(members: TargetMembers, entity: Entity): void {
    const updates = this.#pending[members.depth] ?? [];
    this.#pending[members.depth] = updates;
    updates.push({ members, entity });
  }

  /** Ends a step that wrote to an entity. `kind` is the kind that was written, if only one was. */
  updateAfterWrite(entity: Entity, kind: Kind | undefined): void {
    for (const base of archetypeOf(entity).matches) {
      const dependents = this.#byBase.get(base);
      if (dependents && (!kind || isKindAmong(kind, dependents.types)))
        this.#scheduleAll(dependents, entity);
    }
    this.flush();
  }

  flush(): void {
    if (!this.hasPendingUpdates) return;
    const pending = this.#pending;
    // An update only schedules others of greater depth.
    for (let depth = 0; depth < pending.length; depth++) {
      for (const { members, entity } of pending[depth] ?? []) members.updateMembership(entity);
    }
    pending.length = 0;
    for (const { term, change } of this.#matchChanges.splice(0)) this.#notify(term, change);
  }

  #scheduleAll(dependents: Dependents, entity: Entity): void {
    dependents.forEach((members) => this.schedule(members, entity));
  }

  #listenToBase(base: MemberList): Dependents {
    const dependents = new Dependents();
    this.#byBase.set(base, dependents);
    base.enterListeners.add((entity) => this.#scheduleAll(dependents, entity));
    base.leaveListeners.add((entity) => {
      dependents.forEach((members) => members.removeIfMember(entity));
    });
    return dependents;
  }

  #listenToTargets(term: RelationQueryTerm): Dependents {
    const dependents = new Dependents();
    this.#byTerm.set(term, dependents);
    term.targets.enterListeners.add((target) => this.#scheduleSources(term, target, 'add'));
    term.targets.leaveListeners.add((target) => {
      term.noteTargetLeft(target);
      this.#scheduleSources(term, target, 'remove');
    });
    return dependents;
  }

  #scheduleSources(term: RelationQueryTerm, target: Entity, op: 'add' | 'remove'): void {
    const dependents = this.#byTerm.get(term)!;
    for (let link = this.#links.incoming(term.kind, target)?.first; link; link = link.next) {
      const { source, data } = link;
      // A source that goes in the same removal leaves whole, and enters no query on its way out.
      if (this.#links.leaving?.has(source)) continue;
      this.#scheduleAll(dependents, source);
      if (!groupOf(source, undefined)) continue;
      const change = { op, entity: source, kind: term.matchKind, value: data, target };
      this.#matchChanges.push({ term, change });
    }
  }

  /** The link itself has not changed, so only the listeners of queries with the term hear. */
  #notify(term: RelationQueryTerm, change: Change): void {
    for (let node = groupOf(change.entity, undefined)?.first; node; node = node.next) {
      if (node.listener.types?.includes(term)) node.listener.onChange(change, this.#store.queue);
    }
  }
}

/** Whether a write to a kind concerns one of some types. */
export function isKindAmong(kind: Kind, types: ReadonlySet<unknown>): boolean {
  if (types.size === 0) return false;
  // A component in a shared slot can replace a component of another type.
  if (kind.sharesSlot) return true;
  return types.has(kind.type) || kind.bases.some((base) => types.has(base));
}

function withoutTargets(type: ComponentType): ComponentType {
  return definedKind(type)?.type ?? type;
}

function baseTermsOf(filter: Filter): Term[] {
  const hiding = filter.optional.filter((type) => definedKind(type)?.hidesFromQueries);
  return [
    ...filter.required.map(withoutTargets),
    ...filter.anyOf.map((types) => anyOf(...types.map(withoutTargets))),
    ...filter.not.filter((type) => !namesTargets(type)).map((type) => not(type)),
    ...hiding.map((type) => optional(type)),
  ];
}
