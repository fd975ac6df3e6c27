import { sameItems } from '../../support/values/same-items';
import type { Kind } from '../component/kind';
import { Archetype } from './archetype';
import { QueryIndex } from './query-index';
import type { Store } from './store';

/** Room for the archetypes of any ordinary program, yet only a few megabytes when it is full. */
const CACHE_LIMIT = 8192;

/**
 * The archetypes of one store. They are only a cache: it starts again when it is full, so that random
 * combinations of components cannot fill the memory. A forgotten archetype still works.
 */
export class ArchetypeGraph {
  readonly queries = new QueryIndex();
  /** By a hash of the kinds. Of two with the same hash, the later is kept. */
  readonly #interned = new Map<number, Archetype>();
  readonly #adopted = new Map<Archetype, Archetype>();
  readonly #withEdges = new Set<Archetype>();
  #lastForeign: Archetype | undefined;
  #lastAdopted: Archetype | undefined;

  constructor(readonly store: Store) {}

  /** The archetype with these kinds. */
  intern(kinds: readonly Kind[]): Archetype {
    let key = 0;
    for (const { id } of kinds) key = (Math.imul(key, 0x01000193) + id + 1) & 0x3fffffff;
    let archetype = this.#interned.get(key);
    if (!archetype || !sameItems(archetype.kinds, kinds)) {
      this.#clearIfFull();
      archetype = new Archetype(this, kinds);
      this.#interned.set(key, archetype);
    }
    return archetype;
  }

  /** The archetype of this graph with the same kinds as one of another graph. */
  adopt(foreign: Archetype): Archetype {
    if (foreign === this.#lastForeign) return this.#lastAdopted!;
    let archetype = this.#adopted.get(foreign);
    if (!archetype) {
      this.#clearIfFull();
      archetype = this.intern(foreign.kinds);
      this.#adopted.set(foreign, archetype);
    }
    this.#lastForeign = foreign;
    this.#lastAdopted = archetype;
    return archetype;
  }

  /** Notes that an archetype has edges to forget. */
  noteEdgeFrom(archetype: Archetype): void {
    this.#clearIfFull();
    this.#withEdges.add(archetype);
  }

  /** Drops every cached edge, because the queries or their columns have changed. */
  forgetEdges(): void {
    for (const archetype of this.#withEdges) archetype.forgetEdges();
    this.#withEdges.clear();
  }

  #clearIfFull(): void {
    if (Math.max(this.#interned.size, this.#adopted.size, this.#withEdges.size) < CACHE_LIMIT)
      return;
    this.forgetEdges();
    this.#interned.clear();
    this.#adopted.clear();
  }
}
