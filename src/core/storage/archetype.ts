import type { Kind } from '../component/kind';
import type { KindStorage } from '../component/kind-hooks';
import type { MemberList } from './member-list';
import type { ArchetypeGraph } from './archetype-graph';
import type { Store } from './store';

/** What going from one archetype to another does to the queries. */
export interface MembershipChange {
  readonly left: readonly MemberList[];
  readonly entered: readonly MemberList[];
  /** Those that keep the entity, but hold a value of it that may be out of date. */
  readonly stale: readonly MemberList[];
}

/** The way from an archetype to the one with one component more, less or replaced. */
export interface Edge {
  readonly kind: Kind;
  readonly to: Archetype;
  /** The slot that is vacated, or -1. */
  readonly removedSlot: number;
  /** The slot that is filled, or -1. */
  readonly addedSlot: number;
  /** Worked out when an entity first takes this edge as a whole step. */
  membershipChange: MembershipChange | undefined;
}

/**
 * A set of kinds in one store, shared by the entities that have exactly those. It says which slot
 * holds which value, and caches the queries that match and the edges to its neighbours.
 */
export class Archetype {
  readonly store: Store;
  /** Set if any of the kinds keeps its values elsewhere. */
  readonly storage: KindStorage | undefined;
  /** Whether any slot is read through its kind. */
  readonly isIndirect: boolean;
  #matches: MemberList[] = [];
  #tested = 0;
  #adds: Map<Kind, Edge> | undefined;
  #lastAdd: Edge | undefined;
  #removes: Edge[] | undefined;
  #lastRemove: Edge | undefined;
  #lastRemoveType: unknown;
  #outside: Archetype | undefined;

  constructor(
    readonly graph: ArchetypeGraph,
    /** Sorted by family, and in order of adding within one. */
    readonly kinds: readonly Kind[],
  ) {
    this.store = graph.store;
    this.isIndirect = kinds.some((kind) => kind.read);
    this.storage = kinds.find((kind) => kind.storage)?.storage;
  }

  /** The slot that answers to a type, or -1: the exact class if there is one, else the first added. */
  slotOf(type: unknown): number {
    const { kinds } = this;
    let inherited = -1;
    for (let slot = 0; slot < kinds.length; slot++) {
      const kind = kinds[slot];
      if (kind.type === type || kind.slotKey === type) return slot;
      if (inherited < 0 && kind.bases.length > 0 && kind.bases.includes(type)) inherited = slot;
    }
    return inherited;
  }

  /** The member lists that an entity of this archetype belongs in, oldest first. */
  get matches(): readonly MemberList[] {
    if (this.#tested < this.graph.queries.length) this.#testNewQueries();
    return this.#matches;
  }

  /** The kind that was last added to an entity of this archetype. */
  get lastAddedKind(): Kind | undefined {
    return this.#lastAdd?.kind;
  }

  /** The edge that adds a kind, in place of whatever has its place. */
  edgeAdding(kind: Kind): Edge {
    const last = this.#lastAdd;
    if (last?.kind === kind) return last;
    return (this.#lastAdd = this.#adds?.get(kind) ?? this.#linkAdd(kind));
  }

  /** The edge that removes the component in a slot. */
  edgeRemoving(slot: number): Edge {
    return this.#removes?.[slot] ?? this.#linkRemove(slot);
  }

  /** The edge that removes what answers to a type, if exactly one component does. */
  edgeRemovingOnly(type: unknown): Edge | undefined {
    if (this.#lastRemoveType === type) return this.#lastRemove;
    const slot = this.slotOf(type);
    if (slot < 0) return undefined;
    const edge = this.edgeRemoving(slot);
    this.#lastRemoveType = type;
    return (this.#lastRemove = edge.to.slotOf(type) < 0 ? edge : undefined);
  }

  /** The same kinds in the store of entities that are in no world. */
  detached(nowhere: Store): Archetype {
    return (this.#outside ??= nowhere.archetypes.intern(this.kinds));
  }

  forgetEdges(): void {
    this.#adds =
      this.#lastAdd =
      this.#removes =
      this.#lastRemove =
      this.#lastRemoveType =
        undefined;
  }

  #testNewQueries(): void {
    const { queries } = this.graph;
    this.#matches = this.#matches.concat(
      queries.slice(this.#tested).filter((members) => members.accepts(this)),
    );
    this.#tested = queries.length;
  }

  #linkAdd(kind: Kind): Edge {
    const removedSlot = this.kinds.findIndex((other) => other.slotKey === kind.slotKey);
    const kinds = removedSlot < 0 ? this.kinds : omit(this.kinds, removedSlot);
    let addedSlot = kinds.length;
    if (removedSlot >= 0 && this.kinds[removedSlot].family === kind.family) addedSlot = removedSlot;
    else while (addedSlot > 0 && kinds[addedSlot - 1].family > kind.family) addedSlot--;
    const edge = this.#link(kind, insert(kinds, addedSlot, kind), removedSlot, addedSlot);
    // Most archetypes only ever have one such edge, and need no map.
    const last = this.#lastAdd;
    if (last) (this.#adds ??= new Map([[last.kind, last]])).set(kind, edge);
    return edge;
  }

  #linkRemove(slot: number): Edge {
    const edge = this.#link(this.kinds[slot], omit(this.kinds, slot), slot, -1);
    return ((this.#removes ??= [])[slot] = edge);
  }

  #link(kind: Kind, kinds: readonly Kind[], removedSlot: number, addedSlot: number): Edge {
    const to = this.graph.intern(kinds);
    this.graph.linked(this);
    return { kind, to, removedSlot, addedSlot, membershipChange: undefined };
  }
}

/** Compares the queries of two archetypes, and keeps the result on the edge between them, if one is given. */
export function findMembershipChange(
  from: Archetype,
  to: Archetype,
  edge?: Edge,
): MembershipChange {
  const kind = edge && (edge.removedSlot < 0 || edge.addedSlot < 0) ? edge.kind : undefined;
  const move = { left: [] as MemberList[], entered: [] as MemberList[], stale: [] as MemberList[] };
  const before = from.matches;
  let next = 0;
  // Both lists are oldest first, so they can be walked side by side.
  for (const members of to.matches) {
    while (next < before.length && before[next].id < members.id) move.left.push(before[next++]);
    if (before[next] !== members) move.entered.push(members);
    else if (before[next++].columns.some(({ type }) => kind?.matchesType(type) ?? true))
      move.stale.push(members);
  }
  while (next < before.length) move.left.push(before[next++]);
  if (edge) edge.membershipChange = move;
  return move;
}

function omit(kinds: readonly Kind[], slot: number): readonly Kind[] {
  return kinds.slice(0, slot).concat(kinds.slice(slot + 1));
}

function insert(kinds: readonly Kind[], slot: number, kind: Kind): readonly Kind[] {
  const longer = new Array<Kind>(kinds.length + 1);
  for (let i = 0; i < kinds.length; i++) longer[i < slot ? i : i + 1] = kinds[i];
  longer[slot] = kind;
  return longer;
}
