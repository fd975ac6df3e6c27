import type { BulkBaselines, BulkEdit } from '../../core/changes/bulk-edit';
import { Edit } from '../../core/changes/edit';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf } from '../../core/storage/entity-data';
import type { ChunkDiff } from './chunk-diff';
import type { PackedKind } from './packed-kind';
import { tablesOf } from './tables';

const UNTOUCHED = 0;
/** The row is sure to differ. */
const WRITTEN_ONCE = 1;
/** A later write may have undone the first, so the row must be compared. */
const WRITTEN_AGAIN = 2;

/** The old cells of one packed kind, in one typed array, for the rows that `updateChunks` wrote. */
export class PackedBaselines implements BulkBaselines {
  #states = new Uint8Array(0);
  /** Row after row. */
  #cells = new Float64Array(0);

  constructor(readonly kind: PackedKind) {}

  noteEdits(bulk: BulkEdit, rows: Int32Array, rowCount: number): void {
    if (rowCount > this.#states.length) this.#grow(rowCount);
    const { count, oldCells, selectedRows, length } = bulk as ChunkDiff;
    const fieldCount = this.kind.fields.length;
    const states = this.#states;
    const cells = this.#cells;
    for (let position = 0; position < count; position++) {
      const row = rows[position];
      if (row < 0) continue;
      if (states[row] !== UNTOUCHED) {
        states[row] = WRITTEN_AGAIN;
        continue;
      }
      states[row] = WRITTEN_ONCE;
      const from = selectedRows[position];
      for (let i = 0; i < fieldCount; i++) cells[row * fieldCount + i] = oldCells[i * length + from];
    }
  }

  differs(row: number, entity: Entity): boolean {
    const state = this.#stateOf(row);
    return state === WRITTEN_ONCE || (state === WRITTEN_AGAIN && this.#cellsDiffer(row, entity));
  }

  take(row: number, entity: Entity): Edit | undefined {
    if (this.#stateOf(row) === UNTOUCHED) return undefined;
    this.#states[row] = UNTOUCHED;
    const { fields } = this.kind;
    const edit = new Edit();
    edit.begin(entity, this.kind, undefined, undefined);
    for (const field of fields) {
      edit.add(field.key, field.fromCell(this.#cells[row * fields.length + field.index]));
    }
    return edit;
  }

  clear(rowCount: number): void {
    this.#states.fill(UNTOUCHED, 0, rowCount);
  }

  #stateOf(row: number): number {
    return row < this.#states.length ? this.#states[row] : UNTOUCHED;
  }

  #cellsDiffer(row: number, entity: Entity): boolean {
    const { fields, type } = this.kind;
    const tables = tablesOf(archetypeOf(entity).store);
    const { arrays } = tables.tableOf(entity)!.blockOf(type)!;
    const tableRow = tables.rowOf(entity);
    for (let i = 0; i < fields.length; i++) {
      const was = fields[i].fromCell(this.#cells[row * fields.length + i]);
      if (!Object.is(was, fields[i].fromCell(arrays[i][tableRow]))) return true;
    }
    return false;
  }

  #grow(rowCount: number): void {
    const states = new Uint8Array(2 * rowCount);
    const cells = new Float64Array(states.length * this.kind.fields.length);
    states.set(this.#states);
    cells.set(this.#cells);
    this.#states = states;
    this.#cells = cells;
  }
}
