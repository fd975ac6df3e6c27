import { Kind } from '../../core/component/kind';
import { targetOf } from '../../core/component/type-keys';
import type { ComponentType } from '../../core/component/types';
import type { Entity } from '../../core/entity/entity';
import type { Filter } from '../../core/query/filter';
import type { Query } from '../../core/query/query';
import type { MemberList } from '../../core/storage/member-list';
import { KIND } from '../../support/values/keys';
import type { RelationKind } from './relation-kind';
import type { TargetQuery } from './target-queries';

/** A relation with a query as its target. There is one for each relation and query. */
export class RelationQueryTerm {
  declare readonly [KIND]: Kind;
  readonly targets: MemberList;
  /** One more than the depth of the deepest term in `query`. */
  readonly depth: number;
  /** The queries that are collected with this term, by their key in the query cache. */
  readonly queries = new Map<string, TargetQuery>();
  /** The kind of the changes that tell of a link that starts or stops matching. */
  readonly matchKind: Kind;
  /** The ids of the targets that left `query` in the step `#leaveStep`. */
  readonly #leaverIds = new Set<number>();
  #leaveStep = -1;

  constructor(
    readonly kind: RelationKind,
    readonly query: Query,
  ) {
    this[KIND] = kind;
    this.targets = query.source.members;
    this.depth = 1 + Math.max(0, ...termsIn(query.source.filter).map(({ depth }) => depth));
    this.matchKind = new MatchKind(this);
  }

  /** Keeps Vue from wrapping the term and its kind in a proxy. */
  get [Symbol.toStringTag](): string {
    return 'RelationTerm';
  }

  get name(): string {
    return `${this.kind.name}(query)`;
  }

  noteTargetLeft(target: Entity): void {
    const { step } = this.query.source.store.changes;
    if (step !== this.#leaveStep) this.#leaverIds.clear();
    this.#leaveStep = step;
    this.#leaverIds.add(target.id);
  }

  /** Whether a link to this target matches, or matched when the step under way began. */
  coversTarget(target: Entity): boolean {
    if (this.targets.has(target)) return true;
    const { step } = this.query.source.store.changes;
    return step === this.#leaveStep && this.#leaverIds.has(target.id);
  }
}

/** A type that no entity has. */
const ABSENT = Symbol('absent');

/** A relation as one term sees it: a link exists only while its target is a member of the term's query. */
class MatchKind extends Kind {
  readonly #term: RelationQueryTerm;

  constructor(term: RelationQueryTerm) {
    super(term.kind.type);
    this.#term = term;
    this.hasValue = term.kind.hasValue;
    this.mayBeBuiltIn = term.kind.mayBeBuiltIn;
  }

  override matchesType(type: unknown): boolean {
    return type === this.#term;
  }

  override typeFor(target: Entity): ComponentType {
    return this.#term.targets.has(target) ? this.#term.kind.pair(target) : ABSENT;
  }
}

const termsByQuery = new WeakMap<Query, WeakMap<RelationKind, RelationQueryTerm>>();

/** What calling a relation with a query gives. */
export function termFor(kind: RelationKind, query: Query): RelationQueryTerm {
  const terms = termsByQuery.get(query) ?? new WeakMap<RelationKind, RelationQueryTerm>();
  termsByQuery.set(query, terms);
  const term = terms.get(kind) ?? new RelationQueryTerm(kind, query);
  terms.set(kind, term);
  return term;
}

export function termsIn(filter: Filter): RelationQueryTerm[] {
  return (filter.pairs as readonly unknown[]).filter((type) => type instanceof RelationQueryTerm);
}

/** The highest id of a target that a pair or a term names, at any depth; -1 if there is none. */
export function newestTargetId(type: unknown): number {
  if (!(type instanceof RelationQueryTerm)) return targetOf(type)!.id;
  return Math.max(-1, ...type.query.source.filter.pairs.map(newestTargetId));
}
