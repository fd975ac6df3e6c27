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

/** The old cells of one packed kind, in typed arrays, for the rows that `updateChunks` wrote. */
export class PackedBaselines implements BulkBaselines {
  sureCount = 0;
  #states = new Uint8Array(0);
  /** By field, and then by row. */
  #cells: Float64Array[];

  constructor(readonly kind: PackedKind) {
    this.#cells = kind.fields.map(() => new Float64Array(0));
  }

  noteEdits(bulk: BulkEdit, rows: Int32Array, rowCount: number): void {
    if (rowCount > this.#states.length) this.#grow(rowCount);
    const { count, oldCells, selectedRows, length } = bulk as ChunkDiff;
    const states = this.#states;
    let isOneRun = count > 0 && selectedRows[count - 1] - selectedRows[0] === count - 1;
    const firstRow = rows[0];
    for (let position = 0; position < count; position++) {
      const row = rows[position];
      if (row >= 0 && states[row] === UNTOUCHED) {
        states[row] = WRITTEN_ONCE;
        this.sureCount++;
        if (row !== firstRow + position) isOneRun = false;
      } else {
        if (row >= 0) this.#setState(row, WRITTEN_AGAIN);
        rows[position] = -1;
        isOneRun = false;
      }
    }
    this.#cells.forEach((cells, index) => {
      const source = oldCells.subarray(index * length, (index + 1) * length);
      if (isOneRun) cells.set(source.subarray(selectedRows[0], selectedRows[0] + count), firstRow);
      else copyCells(source, selectedRows, cells, rows.subarray(0, count));
    });
  }

  differs(row: number, entity: Entity): boolean {
    const state = this.#stateOf(row);
    return state === WRITTEN_ONCE || (state === WRITTEN_AGAIN && this.#cellsDiffer(row, entity));
  }

  take(row: number, entity: Entity): Edit | undefined {
    if (this.#stateOf(row) === UNTOUCHED) return undefined;
    this.#setState(row, UNTOUCHED);
    const { fields } = this.kind;
    const edit = new Edit();
    edit.begin(entity, this.kind, undefined, undefined);
    for (const field of fields) {
      edit.add(field.key, field.fromCell(this.#cells[field.index][row]));
    }
    return edit;
  }

  clear(rowCount: number): void {
    this.#states.fill(UNTOUCHED, 0, rowCount);
    this.sureCount = 0;
  }

  #setState(row: number, state: number): void {
    if (this.#states[row] === WRITTEN_ONCE) this.sureCount--;
    this.#states[row] = state;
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
      const was = fields[i].fromCell(this.#cells[i][row]);
      if (!Object.is(was, fields[i].fromCell(arrays[i][tableRow]))) return true;
    }
    return false;
  }

  #grow(rowCount: number): void {
    const states = new Uint8Array(2 * rowCount);
    states.set(this.#states);
    this.#states = states;
    this.#cells = this.#cells.map((cells) => {
      const grown = new Float64Array(states.length);
      grown.set(cells);
      return grown;
    });
  }
}

function copyCells(
  from: Float64Array,
  fromRows: Int32Array,
  to: Float64Array,
  toRows: Int32Array,
): void {
  for (let i = 0; i < toRows.length; i++) if (toRows[i] >= 0) to[toRows[i]] = from[fromRows[i]];
}
