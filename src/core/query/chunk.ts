import { definedKind } from '../component/kind';
import type { HasStore } from '../component/types';
import type { Entity } from '../entity/entity';
import { fail } from '../../support/errors/fail';
import type { QuerySource } from './source';
import type { Modifier } from './terms';

/** A run of rows in the typed arrays of packed components. It is valid only during the callback. */
export interface Chunk {
  /** The first row. */
  readonly start: number;
  /** The row after the last. */
  readonly end: number;
  /** The entity of each row from `start` up to `end`. */
  readonly entities: readonly Entity[];
}

/** The stores that `eachChunk` passes for a query's terms: one for each packed term. */
export type QueryStores<Terms extends readonly unknown[]> = Terms extends readonly [
  infer Head,
  ...infer Tail,
]
  ? Head extends HasStore<infer Store>
    ? [Store, ...QueryStores<Tail>]
    : Head extends Modifier<'optional', HasStore<infer Store>>
      ? [Store | undefined, ...QueryStores<Tail>]
      : QueryStores<Tail>
  : Terms extends readonly []
    ? []
    : unknown[];

export type ChunkVisit = (chunk: Chunk, ...stores: unknown[]) => void;

export interface Chunks {
  run(visit: ChunkVisit): void;
}

/** The chunk loop comes with the packed components, so that programs without them do not carry it. */
export function chunksOf(source: QuerySource): Chunks {
  const storage = source.filter.required.map((type) => definedKind(type)?.storage).find(Boolean);
  return (
    storage?.chunks(source) ??
    fail('INVALID_TYPE', 'loop over chunks', 'the query requires no packed component', 'Use each')
  );
}
