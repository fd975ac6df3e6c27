import type { BulkBaselines, BulkEdit } from '../../core/changes/bulk-edit';
import { Edit } from '../../core/changes/edit';
import { sameNumber } from '../../core/changes/field-columns';
import type { Entity } from '../../core/entity/entity';
import type { Block } from './block';
import { PackedBaselines } from './packed-baselines';
import type { PackedKind } from './packed-kind';

/**
 * A copy of one packed component's cells in one chunk, and the rows that differ from it. Rows are
 * counted from the start of the chunk. As a `BulkEdit`, it stands for the rows that were last selected.
 */
export class ChunkDiff implements BulkEdit {
  kind!: PackedKind;
  count = 0;
  /** By row, after `compare`: 1 if the row differs. */
  isChanged = new Uint8Array(0);
  #block!: Block;
  #entities: readonly Entity[] = [];
  #start = 0;
  /** The number of rows in the chunk. */
  length = 0;
  /** The old cells, field after field. */
  oldCells = new Float64Array(0);
  /** One field's new cells. Comparing two arrays of one type is faster than comparing any two. */
  #newCells = new Float64Array(0);
  selectedRows = new Int32Array(0);

  /** Copies the cells that are about to be handed to a callback. */
  begin(block: Block, entities: readonly Entity[], start: number, end: number): void {
    const length = end - start;
    this.kind = block.kind;
    this.#block = block;
    this.#entities = entities;
    this.#start = start;
    this.length = length;
    this.#reserve(length, block.arrays.length);
    block.arrays.forEach((cells, i) => this.oldCells.set(cells.subarray(start, end), i * length));
  }

  compare(): void {
    const { isChanged } = this;
    const length = this.length;
    const oldCells = this.oldCells;
    const newCells = this.#newCells;
    isChanged.fill(0, 0, length);
    for (const { index, isBoolean } of this.kind.fields) {
      const offset = index * length;
      newCells.set(this.#block.arrays[index].subarray(this.#start, this.#start + length));
      const markChanged = isBoolean ? markChangedBooleans : markChangedNumbers;
      markChanged(oldCells.subarray(offset, offset + length), newCells, isChanged);
    }
  }

  /** Makes this a bulk edit of the rows that differ in a range. */
  select(start: number, end: number): void {
    const { isChanged } = this;
    const selectedRows = this.selectedRows;
    let count = 0;
    for (let row = start; row < end; row++) if (isChanged[row] === 1) selectedRows[count++] = row;
    this.count = count;
  }

  entityAt(position: number): Entity {
    return this.#entities[this.#start + this.selectedRows[position]];
  }

  editAt(position: number): Edit {
    return this.describe(this.selectedRows[position], new Edit());
  }

  createBaselines(): BulkBaselines {
    return new PackedBaselines(this.kind);
  }

  /** Fills `edit` with the fields of a row that differ. */
  describe(row: number, edit: Edit): Edit {
    const { kind, arrays } = this.#block;
    edit.begin(this.#entities[this.#start + row], kind, undefined, undefined);
    edit.isVerified = true;
    for (let i = 0; i < arrays.length; i++) {
      const field = kind.fields[i];
      const was = field.fromCell(this.oldCells[i * this.length + row]);
      if (!Object.is(was, field.fromCell(arrays[i][this.#start + row]))) edit.add(field.key, was);
    }
    return edit;
  }

  /** All of a row's old fields, as `Edit.captureAll` would have kept them. */
  capture(row: number): Edit {
    const capture = new Edit();
    const view = this.#block.view(this.#start + row);
    capture.begin(this.#entities[this.#start + row], this.kind, view, undefined);
    for (const field of this.kind.fields) {
      capture.add(field.key, field.fromCell(this.oldCells[field.index * this.length + row]));
    }
    return capture;
  }

  #reserve(length: number, fieldCount: number): void {
    const capacity = length + (length >> 2);
    if (this.oldCells.length < length * fieldCount) {
      this.oldCells = new Float64Array(capacity * fieldCount);
    }
    if (this.isChanged.length >= length) return;
    this.isChanged = new Uint8Array(capacity);
    this.#newCells = new Float64Array(capacity);
    this.selectedRows = new Int32Array(capacity);
  }
}

function markChangedNumbers(before: Float64Array, after: Float64Array, marks: Uint8Array): void {
  const { length } = before;
  for (let row = 0; row < length; row++) {
    if (marks[row] === 0 && !sameNumber(before[row], after[row])) marks[row] = 1;
  }
}

/** Any number but 0 is `true`. */
function markChangedBooleans(before: Float64Array, after: Float64Array, marks: Uint8Array): void {
  for (let row = 0; row < before.length; row++)
    if ((before[row] === 0) !== (after[row] === 0)) marks[row] = 1;
}
