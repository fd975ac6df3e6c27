import type { Kind } from '../component/kind';
import { sameItems } from '../delivery/queued-subscriber';
import type { Members } from './member-list';
import { Shape } from './archetype';
import type { Store } from './store';

/** Room for the shapes of any ordinary program, yet only a few megabytes when it is full. */
const CACHE_LIMIT = 8192;

/**
 * The shapes of one store. They are only a cache: it starts again when it is full, so that random
 * combinations of components cannot fill the memory. A shape that it forgot still works.
 */
export class ShapeGraph {
  /** Every member list that follows shapes, oldest first. */
  readonly queries: Members[] = [];
  /** By a hash of the kinds. Of two with the same hash, the later is kept. */
  readonly #interned = new Map<number, Shape>();
  readonly #adopted = new Map<Shape, Shape>();
  readonly #linked = new Set<Shape>();
  #lastForeign: Shape | undefined;
  #lastAdopted: Shape | undefined;

  constructor(readonly store: Store) {}

  /** The shape with these kinds. */
  intern(kinds: readonly Kind[]): Shape {
    let key = 0;
    for (const { id } of kinds) key = (Math.imul(key, 0x01000193) + id + 1) & 0x3fffffff;
    let shape = this.#interned.get(key);
    if (!shape || !sameItems(shape.kinds, kinds)) {
      this.#trim();
      this.#interned.set(key, (shape = new Shape(this, kinds)));
    }
    return shape;
  }

  /** This graph's twin of a shape from another. */
  adopt(foreign: Shape): Shape {
    if (foreign === this.#lastForeign) return this.#lastAdopted!;
    let shape = this.#adopted.get(foreign);
    if (!shape) {
      this.#trim();
      this.#adopted.set(foreign, (shape = this.intern(foreign.kinds)));
    }
    this.#lastForeign = foreign;
    return (this.#lastAdopted = shape);
  }

  /** Notes that a shape has edges to forget. */
  linked(shape: Shape): void {
    this.#trim();
    this.#linked.add(shape);
  }

  /** Drops every cached edge, because the queries or their columns have changed. */
  forgetEdges(): void {
    for (const shape of this.#linked) shape.forgetEdges();
    this.#linked.clear();
  }

  #trim(): void {
    if (Math.max(this.#interned.size, this.#adopted.size, this.#linked.size) < CACHE_LIMIT) return;
    this.forgetEdges();
    this.#interned.clear();
    this.#adopted.clear();
  }
}
