import { fail } from '../../support/errors/fail';
import { definedKind } from '../component/type-keys';
import type { HasStore } from '../component/types';
import type { Entity } from '../entity/entity';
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

export interface ChunkLoop {
  run(visit: ChunkVisit): void;
  /** Like `run`, and announces the rows that `visit` changed. */
  update(visit: ChunkVisit): void;
}

/** The loop comes with the storage of the query's kinds, so a program without any does not carry it. */
export function createChunkLoop(source: QuerySource): ChunkLoop {
  const storage = source.filter.required.map((type) => definedKind(type)?.storage).find(Boolean);
  return (
    storage?.createChunkLoop(source) ??
    fail('INVALID_TYPE', 'loop over chunks', 'the query requires no packed component', 'Use each')
  );
}
