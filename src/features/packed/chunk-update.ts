import { Edit } from '../../core/changes/edit';
import { sameNumber } from '../../core/changes/field-columns';
import { openLoops, type OpenLoop } from '../../core/changes/open-loops';
import type { Kind } from '../../core/component/kind';
import type { DeliveryQueue } from '../../core/delivery/delivery-queue';
import type { Entity } from '../../core/entity/entity';
import type { Store } from '../../core/storage/store';
import { announceEdits } from '../../core/write/fields';
import type { Block } from './block';
import type { Table } from './table';
import { tablesOf } from './tables';

/** Finds and announces what a callback writes to one chunk, by comparing the cells with a copy. */
export class ChunkUpdate implements OpenLoop {
  readonly queue: DeliveryQueue;
  epoch = 0;
  readonly #store: Store;
  #table!: Table;
  #blocks: readonly Block[] = [];
  #start = 0;
  #end = 0;
  /** The old cells: block after block, and in each block field after field. */
  #copy = new Float64Array(0);
  /** By row: the components for which the callback has announced a write by itself. */
  readonly #captures = new Map<number, Edit[]>();
  readonly #edits: Edit[] = [];

  constructor(store: Store) {
    this.queue = store.queue;
    this.#store = store;
  }

  /** Copies the cells that are about to be handed to the callback. */
  begin(table: Table, blocks: readonly Block[], start: number, end: number): void {
    this.epoch = this.queue.epoch;
    this.#table = table;
    this.#blocks = blocks;
    this.#start = start;
    this.#end = end;
    const arrays = blocks.flatMap((block) => block.arrays);
    const length = end - start;
    if (this.#copy.length < arrays.length * length) {
      this.#copy = new Float64Array(Math.ceil(arrays.length * length * 1.25));
    }
    arrays.forEach((cells, i) => this.#copy.set(cells.subarray(start, end), i * length));
    openLoops.push(this);
  }

  /** Announces each row that differs as one step. If a guard refuses a row, the others still count. */
  finish(): void {
    openLoops.pop();
    const errors: unknown[] = [];
    for (let row = this.#start; row < this.#end; row++) {
      const count = this.#findEdits(row);
      if (count === 0) continue;
      try {
        announceEdits(this.#store, this.#edits, count);
      } catch (error) {
        errors.push(error);
      }
      for (let i = 0; i < count; i++) this.#edits[i].end();
    }
    this.#captures.clear();
    if (errors.length > 0) throw errors[0];
  }

  captureOf(entity: Entity, kind: Kind): Edit | undefined {
    const tables = tablesOf(this.#store);
    const row = tables.rowOf(entity);
    if (this.#table.entities[row] !== entity || row < this.#start || row >= this.#end)
      return undefined;
    if (!this.#captures.has(row)) this.#captures.set(row, this.#captureRow(row));
    return this.#captures.get(row)!.find((capture) => capture.kind === kind);
  }

  #captureRow(row: number): Edit[] {
    let cell = row - this.#start;
    return this.#blocks.map((block) => {
      const capture = new Edit();
      capture.begin(this.#table.entities[row], block.kind, block.view(row), undefined);
      for (const field of block.kind.fields) {
        capture.add(field.key, field.fromCell(this.#copy[cell]));
        cell += this.#end - this.#start;
      }
      return capture;
    });
  }

  /** Fills `#edits` with a row's changed components, and returns their number. */
  #findEdits(row: number): number {
    const captures = this.#captures.size > 0 ? this.#captures.get(row) : undefined;
    if (captures) {
      for (const capture of captures) capture.keepChangedFields();
      this.#edits.splice(0, captures.length, ...captures);
      return captures.length;
    }
    const blocks = this.#blocks;
    const length = this.#end - this.#start;
    let cell = row - this.#start;
    let count = 0;
    for (let i = 0; i < blocks.length; i++) {
      const { kind, arrays } = blocks[i];
      if (count === this.#edits.length) this.#edits.push(new Edit());
      const edit = this.#edits[count];
      for (let index = 0; index < arrays.length; index++) {
        const was = this.#copy[cell];
        cell += length;
        if (sameNumber(was, arrays[index][row])) continue;
        const field = kind.fields[index];
        // Any number but 0 is `true`.
        if (field.isBoolean && was !== 0 && arrays[index][row] !== 0) continue;
        edit.add(field.key, field.fromCell(was));
      }
      if (edit.count === 0) continue;
      edit.begin(this.#table.entities[row], kind, undefined, undefined);
      edit.isVerified = true;
      count++;
    }
    return count;
  }
}
