import { definedKind } from '../../core/component/type-keys';
import type { Entity } from '../../core/entity/entity';
import type { Chunk, ChunkLoop, ChunkVisit } from '../../core/query/chunk';
import type { QuerySource } from '../../core/query/source';
import { warnIfPromise } from '../../support/errors/promises';
import type { Table } from './table';
import type { Tables } from './tables';

const VISIT = 'The function given to eachChunk';

/** A table, and the arguments that a query's callback gets for it. */
interface ChunkArguments {
  readonly chunk: { start: number; end: number; readonly entities: readonly Entity[] };
  readonly stores: readonly unknown[];
}

/** Runs `eachChunk` for one query. */
export class PackedChunkLoop implements ChunkLoop {
  readonly #source: QuerySource;
  readonly #tables: Tables;
  #isSplit = false;
  #version = -1;
  #argumentsByTable: ChunkArguments[] = [];

  constructor(source: QuerySource, tables: Tables) {
    this.#source = source;
    this.#tables = tables;
  }

  run(visit: ChunkVisit): void {
    const { store, members } = this.#source;
    const tables = this.#tables;
    if (!this.#isSplit && store.archetypes.queries.includes(members)) tables.requestSplit(members);
    // Splitting moves rows, so a nested loop's request waits for the next outermost one.
    if (store.structureLocks === 0) tables.splitAsRequested();
    this.#isSplit ||= tables.isSplitBy(members);
    store.structureLocks++;
    store.queue.holdCount++;
    try {
      if (this.#isSplit) this.#visitTables(visit);
      else this.#visitRows(visit);
    } finally {
      store.structureLocks--;
      store.queue.holdCount--;
      store.queue.deliver();
    }
  }

  #visitTables(visit: ChunkVisit): void {
    if (this.#version !== this.#tables.version) this.#findTables();
    const argumentsByTable = this.#argumentsByTable;
    for (let i = 0; i < argumentsByTable.length; i++) {
      const { chunk, stores } = argumentsByTable[i];
      chunk.end = chunk.entities.length;
      if (chunk.end > 0) warnIfPromise(call(visit, chunk, stores), VISIT);
    }
  }

  /** For a query that the tables are not split by: a chunk per member. */
  #visitRows(visit: ChunkVisit): void {
    for (const entity of this.#source.members.entities) {
      const { chunk, stores } = this.#argumentsFor(this.#tables.tableOf(entity)!);
      chunk.start = this.#tables.rowOf(entity);
      chunk.end = chunk.start + 1;
      warnIfPromise(call(visit, chunk, stores), VISIT);
    }
  }

  #findTables(): void {
    const { byKey, version } = this.#tables;
    const tables = [...byKey.values()].filter(({ matches }) =>
      matches.includes(this.#source.members),
    );
    this.#argumentsByTable = tables.map((table) => this.#argumentsFor(table));
    this.#version = version;
  }

  #argumentsFor(table: Table): ChunkArguments {
    const types = this.#source.filter.values.filter((type) => definedKind(type)?.storage);
    return {
      chunk: { start: 0, end: 0, entities: table.entities },
      stores: types.map((type) => table.blockOf(type)?.store),
    };
  }
}

function call(visit: ChunkVisit, chunk: Chunk, stores: readonly unknown[]): unknown {
  if (stores.length === 1) return visit(chunk, stores[0]);
  if (stores.length === 2) return visit(chunk, stores[0], stores[1]);
  return visit(chunk, ...stores);
}
