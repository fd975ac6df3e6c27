import type { Entity } from '../entity/entity';
import type { Chunks } from '../query/chunk';
import type { Filter } from '../query/filter';
import type { Query } from '../query/query';
import type { QuerySource } from '../query/source';
import type { Edge } from '../storage/archetype';
import type { Store } from '../storage/store';

// Packed components and relations bring their own code with their kinds, through these two
// interfaces, so that a program without them does not carry it.

/** Keeps a kind's values elsewhere than in the entity's slots. */
export interface KindStorage {
  /** Follows an entity of `store` that has changed archetype, entered or left. */
  place(entity: Entity, store: Store): void;
  chunks(source: QuerySource): Chunks;
}

/** Keeps any number of links in one slot. A `type` is the relation, or a pair that names one link. */
export interface KindLinks {
  /** Throws if the source cannot have a new link in `store`, or, given none, those that it has. */
  check(store: Store, source: Entity, link?: object): void;
  put(source: Entity, link: object): Edge;
  take(source: Entity, type?: unknown): Edge;
  /** Makes the links of a source that has entered a world known to their targets. */
  enter(source: Entity): void;
  find(source: Entity, type?: unknown): { readonly target: Entity } | undefined;
  pair(target: Entity): unknown;
  targets(source: Entity): readonly Entity[];
  sources(target: Entity): readonly Entity[];
  query(store: Store, filter: Filter, key: string): Query;
}
