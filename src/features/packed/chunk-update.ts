import { Edit } from '../../core/changes/edit';
import { openLoops, runAfterCallback, type OpenLoop } from '../../core/changes/open-loops';
import type { Kind } from '../../core/component/kind';
import type { DeliveryQueue } from '../../core/delivery/delivery-queue';
import type { Entity } from '../../core/entity/entity';
import type { Archetype } from '../../core/storage/archetype';
import { archetypeOf, listenersOf } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import { announceEdits } from '../../core/write/fields';
import type { Block } from './block';
import { ChunkDiff } from './chunk-diff';
import type { Table } from './table';
import { tablesOf } from './tables';

/** Finds and announces what a callback writes to one chunk. Rows are counted from the chunk's start. */
export class ChunkUpdate implements OpenLoop {
  readonly queue: DeliveryQueue;
  readonly afterCallback: (() => void)[] = [];
  epoch = 0;
  readonly #store: Store;
  #entities: readonly Entity[] = [];
  #start = 0;
  #length = 0;
  /** One for each observed component. */
  #diffs: readonly ChunkDiff[] = [];
  readonly #diffPool: ChunkDiff[] = [];
  /** By row: the components of an entity for which the callback has announced a write by itself. */
  readonly #captures = new Map<number, Edit[]>();
  readonly #edits: Edit[] = [];
  #firstError: { readonly error: unknown } | undefined;

  constructor(store: Store) {
    this.queue = store.queue;
    this.#store = store;
  }

  begin({ entities }: Table, blocks: readonly Block[], start: number, end: number): void {
    this.epoch = this.queue.epoch;
    this.#entities = entities;
    this.#start = start;
    this.#length = end - start;
    while (this.#diffPool.length < blocks.length) this.#diffPool.push(new ChunkDiff());
    this.#diffs = this.#diffPool.slice(0, blocks.length);
    blocks.forEach((block, i) => this.#diffs[i].begin(block, entities, start, end));
    openLoops.push(this);
  }

  /** Announces the rows that differ. If a guard refuses a row, the others still count. */
  finish(): void {
    openLoops.pop();
    for (const diff of this.#diffs) diff.compare();
    if (this.#mayAnnounceInBulk()) this.#announceRuns();
    else this.#announceRows(0, this.#length);
    this.#captures.clear();
    runAfterCallback(this);
    const failure = this.#firstError;
    this.#firstError = undefined;
    if (failure) throw failure.error;
  }

  captureOf(entity: Entity, kind: Kind): Edit | undefined {
    const row = tablesOf(this.#store).rowOf(entity) - this.#start;
    const isInChunk =
      row >= 0 && row < this.#length && this.#entities[this.#start + row] === entity;
    if (!isInChunk) return undefined;
    const captures = this.#captures.get(row) ?? this.#diffs.map((diff) => diff.capture(row));
    this.#captures.set(row, captures);
    return captures.find((capture) => capture.kind === kind);
  }

  /** Guards, outer loops and listeners to whole kinds need to see each write by itself. */
  #mayAnnounceInBulk(): boolean {
    const { guards, changes } = this.#store;
    return (
      this.#diffs.every(({ kind }) => guards.of(kind).length === 0) &&
      openLoops.length === 0 &&
      this.#captures.size === 0 &&
      this.#diffs.every(({ kind }) => changes.listeners.audienceOf(kind).kindListeners.length === 0)
    );
  }

  /** Splits the rows into runs that have the same listeners. */
  #announceRuns(): void {
    const entities = this.#entities;
    const start = this.#start;
    const length = this.#length;
    for (let row = 0; row < length;) {
      const runStart = row;
      const archetype = archetypeOf(entities[start + row]);
      while (row < length && isPlainMember(entities[start + row], archetype)) row++;
      if (row > runStart) {
        this.#announceRun(archetype, runStart, row);
      } else {
        row++;
        this.#announceRows(runStart, row);
      }
    }
  }

  #announceRun(archetype: Archetype, start: number, end: number): void {
    const { changes, queue } = this.#store;
    for (const { kind } of this.#diffs) {
      const listeners = changes.listeners.memberListenersOf(archetype, kind);
      if (listeners.some(({ onBulkEdit }) => !onBulkEdit)) return this.#announceRows(start, end);
    }
    for (const diff of this.#diffs) {
      diff.select(start, end);
      if (diff.count === 0) continue;
      for (const listener of changes.listeners.memberListenersOf(archetype, diff.kind)) {
        listener.onBulkEdit!(diff);
      }
      changes.publish();
      queue.afterWrite(diff.kind);
    }
  }

  /** Announces each row that differs as one step. */
  #announceRows(start: number, end: number): void {
    for (let row = start; row < end; row++) {
      const captures = this.#captures.size > 0 ? this.#captures.get(row) : undefined;
      for (const capture of captures ?? []) capture.keepChangedFields();
      const edits = captures ?? this.#edits;
      const count = captures?.length ?? this.#describeRow(row);
      if (count === 0) continue;
      try {
        announceEdits(this.#store, edits, count);
      } catch (error) {
        this.#firstError ??= { error };
      }
      for (let i = 0; i < count; i++) edits[i].end();
    }
  }

  /** Fills `#edits` with a row's changed components, and returns their number. */
  #describeRow(row: number): number {
    let count = 0;
    for (const diff of this.#diffs) {
      if (diff.isChanged[row] === 0) continue;
      if (count === this.#edits.length) this.#edits.push(new Edit());
      diff.describe(row, this.#edits[count]);
      count++;
    }
    return count;
  }
}

/** Whether an entity has this archetype, and no listeners of its own. */
function isPlainMember(entity: Entity, archetype: Archetype): boolean {
  return archetypeOf(entity) === archetype && listenersOf(entity) === undefined;
}
