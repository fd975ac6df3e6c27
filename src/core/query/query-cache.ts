import { reject } from '../../support/errors/fail';
import { sameItems } from '../../support/values/same-items';
import { expectTermType } from '../component/expect-type';
import { definedKind, targetOf } from '../component/type-keys';
import type { ComponentType } from '../component/types';
import type { Archetype } from '../storage/archetype';
import { archetypeOf } from '../storage/entity-data';
import { MemberList } from '../storage/member-list';
import type { Store } from '../storage/store';
import { TypeMap } from '../storage/type-map';
import { Filter } from './filter';
import { Query } from './query';
import { isModifier, type Term } from './terms';

/** A step on the path of terms that leads to a query. What follows a type or a target is freed with it. */
class Branch extends TypeMap<Branch> {
  query: Query | undefined;
  /** At the end of a path of sorted terms: the queries that match alike, and share a member list. */
  siblings: readonly Query[] | undefined;

  to(key: unknown): Branch {
    return getOrCreate(this, key, newBranch);
  }

  /** A pair is a new object each time, so its relation and its target stand for it. */
  toType(type: unknown): Branch {
    const target = targetOf(type);
    return target ? this.to(definedKind(type)).to(target) : this.to(type);
  }
}

const newBranch = (): Branch => new Branch();

/**
 * A world's queries. Those that differ only in the order of their terms share one member list.
 * Once nothing else refers to the newest type that a query requires, the query can have no member
 * and cannot be asked for, and is freed.
 */
export class QueryCache {
  readonly #store: Store;
  readonly #root = new Branch();
  readonly #typeIds = new TypeMap<number>();
  #typeCount = 0;

  constructor(store: Store) {
    this.#store = store;
  }

  get(terms: readonly Term[]): Query {
    if (!Array.isArray(terms)) reject('make a query', terms, 'an array of terms', 'INVALID_TYPE');
    let branch = this.#root;
    for (const term of terms as readonly Term[]) {
      if (isModifier(term)) {
        branch = branch.to(term.mode).to(term.types.length);
        for (const type of term.types) branch = branch.toType(type);
      } else {
        expectTermType('make a query', term);
        branch = branch.toType(term);
      }
    }
    branch.query ??= this.#create(new Filter(terms));
    return branch.query;
  }

  #create(filter: Filter): Query {
    const id = (type: ComponentType): string =>
      `${this.#idOf(withoutTarget(type))}:${targetOf(type)?.id ?? ''}`;
    const key = (types: readonly ComponentType[]): string =>
      [...new Set(types.map(id))].sort().join();
    const { required, not, optional, anyOf, values } = filter;
    const modifiers = [key(not), key(optional), ...anyOf.map(key).sort()];
    const kind = definedKind(filter.pairs[0]);
    if (kind?.hasTargets()) {
      const fullKey = `${[key(required), ...modifiers].join('|')}/${values.map(id).join()}`;
      return kind.query(this.#store, filter, fullKey);
    }

    const oldestFirst = [...new Set(required.map(withoutTarget))]
      .map((type) => ({ type, id: this.#idOf(type) }))
      .sort((a, b) => a.id - b.id)
      .map(({ type }) => type);
    let branch = this.#root;
    for (const type of oldestFirst) branch = branch.to(type);
    if (modifiers.some(Boolean)) branch = branch.to(modifiers.join('|'));
    const siblings = branch.siblings ?? [];
    const known = siblings.find(({ source }) =>
      sameItems(source.filter.values.map(id), values.map(id)),
    );
    if (known) return known;
    // The type that this world's queries came to know last is likely to be the rarest.
    const members =
      siblings.at(0)?.source.members ?? this.#createMemberList(filter, oldestFirst.at(-1));
    const query = new Query({ store: this.#store, filter, members });
    branch.siblings = siblings.concat([query]);
    return query;
  }

  #idOf(type: unknown): number {
    return getOrCreate(this.#typeIds, type, () => this.#typeCount++);
  }

  #createMemberList(filter: Filter, requiredType: unknown): MemberList {
    const { archetypes, all, queue } = this.#store;
    const members = new MemberList(queue, filter.accepts.bind(filter));
    addMatchingEntities(members, all);
    members.filter = filter;
    queue.rollback?.keepStartingOrder(members, () => all.entities);
    archetypes.queries.add(members, requiredType);
    archetypes.forgetEdges();
    return members;
  }
}

function withoutTarget(type: ComponentType): unknown {
  return targetOf(type) ? definedKind(type)!.type : type;
}

/** Tests each archetype once, however many entities share it. */
function addMatchingEntities(members: MemberList, all: MemberList): void {
  const answers = new Map<Archetype, boolean>();
  let lastArchetype: Archetype | undefined;
  let isAccepted = false;
  for (let row = 0; row < all.end; row++) {
    const entity = all.rows[row];
    if (!entity) continue;
    const archetype = archetypeOf(entity);
    if (archetype !== lastArchetype) {
      isAccepted = answers.get(archetype) ?? members.accepts(archetype);
      answers.set(archetype, isAccepted);
      lastArchetype = archetype;
    }
    if (isAccepted) members.add(entity);
  }
}

function getOrCreate<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): void },
  key: K,
  create: () => V,
): V {
  const known = map.get(key);
  if (known !== undefined) return known;
  const created = create();
  map.set(key, created);
  return created;
}
