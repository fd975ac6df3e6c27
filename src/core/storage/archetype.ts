import type { ExternalStorage, Kind } from '../component/kind';
import type { ArchetypeGraph } from './archetype-graph';
import type { MemberList } from './member-list';
import type { Store } from './store';

/** What going from one archetype to another does to the queries. */
export interface MembershipChange {
  readonly left: readonly MemberList[];
  readonly entered: readonly MemberList[];
  /** The lists that keep the entity, but hold a value of it that may be out of date. */
  readonly stale: readonly MemberList[];
}

/** The way from an archetype to the one with one kind added, removed or replaced. */
export interface Edge {
  readonly kind: Kind;
  readonly to: Archetype;
  /** The slot of the old archetype that is emptied, or -1. */
  readonly removedSlot: number;
  /** The slot of the new archetype that is filled, or -1. */
  readonly addedSlot: number;
  /** Worked out when an entity first follows this edge as a whole step. */
  membershipChange: MembershipChange | undefined;
}

/**
 * A set of kinds in one store, shared by the entities that have exactly those kinds. It says which
 * slot holds which value, and caches the queries that match and the edges to its neighbours.
 */
export class Archetype {
  readonly store: Store;
  /** Set if any of the kinds keeps its values outside the slots. */
  readonly storage: ExternalStorage | undefined;
  /** Whether any of the kinds has a `read` method. */
  readonly hasCustomReads: boolean;
  /** Whether any of the kinds can be replaced by another kind. */
  readonly hasSharedSlots: boolean;
  #matches: MemberList[] = [];
  #newestTestedId = -1;
  #addEdges: Map<Kind, Edge> | undefined;
  #lastAddEdge: Edge | undefined;
  /** By slot. */
  #removeEdges: Edge[] | undefined;
  #lastRemoveEdge: Edge | undefined;
  #lastRemovedType: unknown;
  #detached: Archetype | undefined;

  constructor(
    readonly graph: ArchetypeGraph,
    /** Sorted by family, and in order of adding within a family. */
    readonly kinds: readonly Kind[],
  ) {
    this.store = graph.store;
    this.hasCustomReads = kinds.some((kind) => kind.read);
    this.hasSharedSlots = kinds.some((kind) => kind.sharesSlot);
    this.storage = kinds.find((kind) => kind.storage)?.storage;
  }

  /** The slot that matches a type, or -1: the exact class if there is one, else the first added. */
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
    if (this.#newestTestedId < this.graph.queries.newestId) this.#testNewQueries();
    return this.#matches;
  }

  /** The kind that was last added to an entity of this archetype, and so is likely to be next. */
  get lastAddedKind(): Kind | undefined {
    return this.#lastAddEdge?.kind;
  }

  /** The edge that adds a kind, in place of any kind with the same slot key. */
  edgeAdding(kind: Kind): Edge {
    const last = this.#lastAddEdge;
    if (last?.kind === kind) return last;
    const edge = this.#addEdges?.get(kind) ?? this.#createAddEdge(kind);
    this.#lastAddEdge = edge;
    return edge;
  }

  /** The edge that removes the kind in a slot. */
  edgeRemoving(slot: number): Edge {
    return this.#removeEdges?.[slot] ?? this.#createRemoveEdge(slot);
  }

  /** The edge that removes the kind that matches a type, if exactly one kind does. */
  edgeRemovingOnly(type: unknown): Edge | undefined {
    if (this.#lastRemovedType === type) return this.#lastRemoveEdge;
    const slot = this.slotOf(type);
    if (slot < 0) return undefined;
    const edge = this.edgeRemoving(slot);
    this.#lastRemovedType = type;
    this.#lastRemoveEdge = edge.to.slotOf(type) < 0 ? edge : undefined;
    return this.#lastRemoveEdge;
  }

  /** The archetype with the same kinds in the store of the entities that are in no world. */
  detached(detachedStore: Store): Archetype {
    this.#detached ??= detachedStore.archetypes.intern(this.kinds);
    return this.#detached;
  }

  forgetEdges(): void {
    this.#addEdges = undefined;
    this.#lastAddEdge = undefined;
    this.#removeEdges = undefined;
    this.#lastRemoveEdge = undefined;
    this.#lastRemovedType = undefined;
  }

  #testNewQueries(): void {
    const { queries } = this.graph;
    const found = queries.findMatches(this, this.#newestTestedId);
    if (found.length > 0) this.#matches = this.#matches.concat(found);
    this.#newestTestedId = queries.newestId;
  }

  #createAddEdge(kind: Kind): Edge {
    const removedSlot = this.kinds.findIndex((other) => other.slotKey === kind.slotKey);
    const kinds = removedSlot < 0 ? this.kinds : omit(this.kinds, removedSlot);
    let addedSlot = kinds.length;
    if (removedSlot >= 0 && this.kinds[removedSlot].family === kind.family) addedSlot = removedSlot;
    else while (addedSlot > 0 && kinds[addedSlot - 1].family > kind.family) addedSlot--;
    const edge = this.#createEdge(kind, insert(kinds, addedSlot, kind), removedSlot, addedSlot);
    // Most archetypes only ever have one edge that adds, and need no map.
    const last = this.#lastAddEdge;
    if (last) {
      this.#addEdges ??= new Map([[last.kind, last]]);
      this.#addEdges.set(kind, edge);
    }
    return edge;
  }

  #createRemoveEdge(slot: number): Edge {
    const edge = this.#createEdge(this.kinds[slot], omit(this.kinds, slot), slot, -1);
    this.#removeEdges ??= [];
    this.#removeEdges[slot] = edge;
    return edge;
  }

  #createEdge(kind: Kind, kinds: readonly Kind[], removedSlot: number, addedSlot: number): Edge {
    const to = this.graph.intern(kinds);
    this.graph.noteEdgeFrom(this);
    return { kind, to, removedSlot, addedSlot, membershipChange: undefined };
  }
}

/** Compares the queries of two archetypes, and keeps the result on the edge between them, if given. */
export function findMembershipChange(
  from: Archetype,
  to: Archetype,
  edge?: Edge,
): MembershipChange {
  const onlyKind = edge && (edge.removedSlot < 0 || edge.addedSlot < 0) ? edge.kind : undefined;
  const left: MemberList[] = [];
  const entered: MemberList[] = [];
  const stale: MemberList[] = [];
  const before = from.matches;
  let next = 0;
  // Both lists are oldest first, so they can be walked side by side.
  for (const members of to.matches) {
    while (next < before.length && before[next].id < members.id) left.push(before[next++]);
    if (before[next] === members) {
      next++;
      if (members.columns.some(({ type }) => onlyKind?.matchesType(type) ?? true))
        stale.push(members);
    } else {
      entered.push(members);
    }
  }
  while (next < before.length) left.push(before[next++]);
  const change = { left, entered, stale };
  if (edge) edge.membershipChange = change;
  return change;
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
