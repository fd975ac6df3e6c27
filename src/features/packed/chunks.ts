import { definedKind } from '../../core/component/type-keys';
import type { Entity } from '../../core/entity/entity';
import type { Chunk, ChunkLoop, ChunkVisit } from '../../core/query/chunk';
import type { QuerySource } from '../../core/query/source';
import { warnIfPromise } from '../../support/errors/promises';
import type { Block } from './block';
import { ChunkUpdate } from './chunk-update';
import type { Table } from './table';
import type { Tables } from './tables';

const VISIT = 'The function given to eachChunk or updateChunks';

/** A table, and the arguments that a query's callback gets for it. */
interface ChunkArguments {
  readonly chunk: { start: number; end: number; readonly entities: readonly Entity[] };
  readonly stores: readonly unknown[];
  readonly table: Table;
  /** The blocks behind the stores, each once. */
  readonly blocks: readonly Block[];
}

type VisitChunk = (chunk: ChunkArguments, visit: ChunkVisit) => void;

/** Runs `eachChunk` and `updateChunks` for one query. */
export class PackedChunkLoop implements ChunkLoop {
  readonly #source: QuerySource;
  readonly #tables: Tables;
  #isSplit = false;
  #version = -1;
  #spareUpdate: ChunkUpdate | undefined;
  #argumentsByTable: ChunkArguments[] = [];

  constructor(source: QuerySource, tables: Tables) {
    this.#source = source;
    this.#tables = tables;
  }

  run(visit: ChunkVisit): void {
    this.#visitChunks(callVisit, visit);
  }

  update(visit: ChunkVisit): void {
    this.#visitChunks(this.#updateChunk, visit);
  }

  readonly #updateChunk: VisitChunk = (args, visit) => {
    const { store } = this.#source;
    const observed = args.blocks.filter(
      ({ kind }) => kind.entityListenerCount > 0 || store.changes.isKindObserved(kind),
    );
    if (observed.length === 0) return callVisit(args, visit);
    // The callback may run this loop again, and then needs an update of its own.
    const update = this.#spareUpdate ?? new ChunkUpdate(store);
    this.#spareUpdate = undefined;
    update.begin(args.table, observed, args.chunk.start, args.chunk.end);
    try {
      callVisit(args, visit);
    } finally {
      this.#spareUpdate = update;
      update.finish();
    }
  };

  #visitChunks(visitChunk: VisitChunk, visit: ChunkVisit): void {
    const { store, members } = this.#source;
    const tables = this.#tables;
    if (!this.#isSplit && store.archetypes.queries.includes(members)) tables.requestSplit(members);
    // Splitting moves rows, so a nested loop's request waits for the next outermost one.
    if (store.structureLocks === 0) tables.splitAsRequested();
    this.#isSplit ||= tables.isSplitBy(members);
    store.structureLocks++;
    store.queue.holdCount++;
    try {
      if (this.#isSplit) this.#visitTables(visitChunk, visit);
      else this.#visitRows(visitChunk, visit);
    } finally {
      store.structureLocks--;
      store.queue.holdCount--;
      store.queue.deliver();
    }
  }

  #visitTables(visitChunk: VisitChunk, visit: ChunkVisit): void {
    if (this.#version !== this.#tables.version) this.#findTables();
    const argumentsByTable = this.#argumentsByTable;
    for (let i = 0; i < argumentsByTable.length; i++) {
      const { chunk } = argumentsByTable[i];
      chunk.end = chunk.entities.length;
      if (chunk.end > 0) visitChunk(argumentsByTable[i], visit);
    }
  }

  /** For a query that the tables are not split by: a chunk per member. */
  #visitRows(visitChunk: VisitChunk, visit: ChunkVisit): void {
    for (const entity of this.#source.members.entities) {
      const args = this.#argumentsFor(this.#tables.tableOf(entity)!);
      const { chunk } = args;
      chunk.start = this.#tables.rowOf(entity);
      chunk.end = chunk.start + 1;
      visitChunk(args, visit);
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
      table,
      blocks: table.blocks.filter(({ kind }) => types.includes(kind.type)),
    };
  }
}

function callVisit({ chunk, stores }: ChunkArguments, visit: ChunkVisit): void {
  warnIfPromise(call(visit, chunk, stores), VISIT);
}

function call(visit: ChunkVisit, chunk: Chunk, stores: readonly unknown[]): unknown {
  if (stores.length === 1) return visit(chunk, stores[0]);
  if (stores.length === 2) return visit(chunk, stores[0], stores[1]);
  return visit(chunk, ...stores);
}
