import type { Archetype } from './archetype';
import type { MemberList } from './member-list';
import { TypeMap } from './type-map';

/** Below this many references, those to freed lists are not worth looking for. */
const MIN_PRUNE_LENGTH = 64;

interface Reference {
  deref(): MemberList | undefined;
}

/**
 * The member lists that follow archetypes. Each is filed under one type that it requires, so an
 * archetype tests only the lists of its own types, and a list is freed with that type.
 */
export class QueryIndex {
  /** The id of the list that was added last. */
  newestId = -1;
  /** Each array is oldest first. The lists that require no type are under `undefined`. */
  readonly #byRequiredType = new TypeMap<MemberList[]>();
  /** Every list, oldest first, for tools. */
  #references: Reference[] = [];
  #pruneLength = MIN_PRUNE_LENGTH;

  add(members: MemberList, requiredType: unknown): void {
    const lists = this.#byRequiredType.get(requiredType);
    if (lists) lists.push(members);
    else this.#byRequiredType.set(requiredType, [members]);
    this.newestId = members.id;
    this.#references.push(referTo(members));
    if (this.#references.length >= this.#pruneLength) this.#prune();
  }

  /** Whether a list follows archetypes. The list of a query that names a target does not. */
  includes(members: MemberList): boolean {
    return members.filter?.pairs.length === 0;
  }

  /** Maps every list that has not been freed, oldest first. */
  map<T>(project: (members: MemberList) => T): T[] {
    return this.#references.flatMap((reference) => reference.deref() ?? []).map(project);
  }

  /** The lists that accept an archetype and have an id above `afterId`, oldest first. */
  findMatches(archetype: Archetype, afterId: number): MemberList[] {
    const matches = new Set<MemberList>();
    const testType = (type: unknown): void => {
      const lists = this.#byRequiredType.get(type);
      if (!lists) return;
      for (let i = lists.length - 1; i >= 0 && lists[i].id > afterId; i--)
        if (lists[i].accepts(archetype)) matches.add(lists[i]);
    };
    testType(undefined);
    for (const { type, slotKey, bases } of archetype.kinds) {
      testType(type);
      if (slotKey !== type) testType(slotKey);
      bases.forEach(testType);
    }
    return [...matches].sort((a, b) => a.id - b.id);
  }

  #prune(): void {
    this.#references = this.#references.filter((reference) => reference.deref());
    this.#pruneLength = Math.max(MIN_PRUNE_LENGTH, this.#references.length * 2);
  }
}

/** A runtime without `WeakRef` keeps every list. */
function referTo(members: MemberList): Reference {
  return typeof WeakRef === 'function' ? new WeakRef(members) : { deref: () => members };
}
