import { reject } from '../../support/errors/fail';
import { expectType } from '../component/expect-type';
import { definedKind, targetOf } from '../component/type-keys';
import type { ComponentType } from '../component/types';
import { archetypeOf } from '../storage/entity-data';
import { MemberList } from '../storage/member-list';
import type { Store } from '../storage/store';
import { Filter } from './filter';
import { Query } from './query';
import { isModifier, type Term } from './terms';

/** A step on the path of terms that leads to a query. */
class Branch extends Map<unknown, Branch> {
  query: Query | undefined;
  #byTarget: WeakMap<object, Branch> | undefined;

  to(key: unknown): Branch {
    return getOrCreate(this, key, newBranch);
  }

  /** The step to a target is weak, so that what follows it goes when that entity does. */
  toTarget(target: object): Branch {
    this.#byTarget ??= new WeakMap();
    return getOrCreate(this.#byTarget, target, newBranch);
  }
}

const newBranch = (): Branch => new Branch();

/** A world's queries. Those that differ only in the order of their terms share one member list. */
export class QueryCache {
  readonly #store: Store;
  readonly #root = new Branch();
  readonly #typeIds = new Map<ComponentType, number>();
  readonly #members = new Map<string, MemberList>();
  readonly #queries = new Map<string, Query>();

  constructor(store: Store) {
    this.#store = store;
  }

  get(terms: readonly Term[]): Query {
    if (!Array.isArray(terms)) reject('make a query', terms, 'an array of terms', 'INVALID_TYPE');
    let branch = this.#root;
    for (const term of terms as readonly Term[]) {
      if (isModifier(term)) {
        branch = branch.to(term.mode).to(term.types.length);
        for (const type of term.types) branch = branch.to(type);
      } else {
        expectType('make a query', term);
        const target = targetOf(term);
        branch = target ? branch.to(definedKind(term)).toTarget(target) : branch.to(term);
      }
    }
    branch.query ??= this.#create(new Filter(terms));
    return branch.query;
  }

  #create(filter: Filter): Query {
    const id = (type: ComponentType): string =>
      `${getOrCreate(this.#typeIds, definedKind(type)?.type ?? type, () => this.#typeIds.size)}:${targetOf(type)?.id ?? ''}`;
    const key = (types: readonly ComponentType[]): string =>
      [...new Set(types.map(id))].sort().join();
    const { required, not, optional, anyOf, values } = filter;
    const matching = [key(required), key(not), key(optional), ...anyOf.map(key).sort()].join('|');
    const fullKey = `${matching}/${values.map(id).join()}`;
    const kind = definedKind(filter.pairs[0]);
    if (kind?.hasTargets()) return kind.query(this.#store, filter, fullKey);
    const members = getOrCreate(this.#members, matching, () => this.#createMemberList(filter));
    return getOrCreate(
      this.#queries,
      fullKey,
      () => new Query({ store: this.#store, filter, members }),
    );
  }

  #createMemberList(filter: Filter): MemberList {
    const { archetypes, all } = this.#store;
    const members = new MemberList(this.#store.queue, (archetype) => filter.accepts(archetype));
    for (const entity of all.rows)
      if (entity && filter.accepts(archetypeOf(entity))) members.add(entity);
    members.filter = filter;
    this.#store.queue.rollback?.keepStartingOrder(members, () => all.entities);
    archetypes.queries.push(members);
    archetypes.forgetEdges();
    return members;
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
