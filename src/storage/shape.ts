import type { Kind, KindStorage } from '../component/kind';
import type { Members } from './members';
import type { ShapeGraph } from './shape-graph';
import type { Store } from './store';

/** What going from one shape to another does to the queries. */
export interface Move {
  readonly left: readonly Members[];
  readonly entered: readonly Members[];
  /** Those that keep the entity, but hold a value of it that may be out of date. */
  readonly stale: readonly Members[];
}

/** The way from a shape to the one with one component more, less or replaced. */
export interface Edge {
  readonly kind: Kind;
  readonly to: Shape;
  /** The slot that is vacated, or -1. */
  readonly vacates: number;
  /** The slot that is filled, or -1. */
  readonly fills: number;
  /** Worked out when an entity first takes this edge as a whole step. */
  move: Move | undefined;
}

/**
 * A set of kinds in one store, shared by the entities that have exactly those. It says which slot
 * holds which value, and caches the queries that match and the edges to its neighbours.
 */
export class Shape {
  readonly store: Store;
  /** Set if any of the kinds keeps its values elsewhere. */
  readonly storage: KindStorage | undefined;
  #matches: Members[] = [];
  #tested = 0;
  #adds: Map<Kind, Edge> | undefined;
  #lastAdd: Edge | undefined;
  #removes: Edge[] | undefined;
  #lastRemove: Edge | undefined;
  #lastRemoveType: unknown;
  #outside: Shape | undefined;

  constructor(
    readonly graph: ShapeGraph,
    /** Sorted by family, and in order of adding within one. */
    readonly kinds: readonly Kind[],
  ) {
    this.store = graph.store;
    this.storage = kinds.find((kind) => kind.storage)?.storage;
  }

  /** The slot that answers to a type, or -1: the exact class if there is one, else the first added. */
  slotOf(type: unknown): number {
    const { kinds } = this;
    let inherited = -1;
    for (let slot = 0; slot < kinds.length; slot++) {
      const kind = kinds[slot];
      if (kind.type === type || kind.place === type) return slot;
      if (inherited < 0 && kind.bases.length > 0 && kind.bases.includes(type)) inherited = slot;
    }
    return inherited;
  }

  /** The member lists that an entity of this shape belongs in, oldest first. */
  get matches(): readonly Members[] {
    if (this.#tested < this.graph.queries.length) this.#testNewQueries();
    return this.#matches;
  }

  /** The edge that adds a kind, in place of whatever has its place. */
  with(kind: Kind): Edge {
    const last = this.#lastAdd;
    if (last?.kind === kind) return last;
    return (this.#lastAdd = this.#adds?.get(kind) ?? this.#linkAdd(kind));
  }

  /** The edge that removes the component in a slot. */
  without(slot: number): Edge {
    return this.#removes?.[slot] ?? this.#linkRemove(slot);
  }

  /** The edge that removes what answers to a type, if exactly one component does. */
  withoutOnly(type: unknown): Edge | undefined {
    if (this.#lastRemoveType === type) return this.#lastRemove;
    const slot = this.slotOf(type);
    if (slot < 0) return undefined;
    const edge = this.without(slot);
    this.#lastRemoveType = type;
    return (this.#lastRemove = edge.to.slotOf(type) < 0 ? edge : undefined);
  }

  /** The same kinds in the store of entities that are in no world. */
  outside(nowhere: Store): Shape {
    return (this.#outside ??= nowhere.shapes.intern(this.kinds));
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
    const vacates = this.kinds.findIndex((other) => other.place === kind.place);
    const kinds = this.kinds.filter((_, slot) => slot !== vacates);
    const fills =
      this.kinds[vacates]?.family === kind.family
        ? vacates
        : kinds.filter((other) => other.family <= kind.family).length;
    kinds.splice(fills, 0, kind);
    const edge = this.#link(kind, kinds, vacates, fills);
    (this.#adds ??= new Map()).set(kind, edge);
    return edge;
  }

  #linkRemove(slot: number): Edge {
    const kinds = this.kinds.filter((_, other) => other !== slot);
    const edge = this.#link(this.kinds[slot], kinds, slot, -1);
    return ((this.#removes ??= [])[slot] = edge);
  }

  #link(kind: Kind, kinds: Kind[], vacates: number, fills: number): Edge {
    const to = this.graph.intern(kinds);
    this.graph.linked(this);
    return { kind, to, vacates, fills, move: undefined };
  }
}

/** Compares the queries of two shapes, and keeps the result on the edge between them, if one is given. */
export function findMove(from: Shape, to: Shape, edge?: Edge): Move {
  const kind = edge && (edge.vacates < 0 || edge.fills < 0) ? edge.kind : undefined;
  const before = new Set(from.matches);
  const entered: Members[] = [];
  const stale: Members[] = [];
  for (const members of to.matches) {
    if (!before.delete(members)) entered.push(members);
    else if (members.columns.some(({ type }) => kind?.answers(type) ?? true)) stale.push(members);
  }
  const move = { left: [...before], entered, stale };
  if (edge) edge.move = move;
  return move;
}
