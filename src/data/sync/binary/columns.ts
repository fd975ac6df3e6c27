// A table holds the same numeric fields of many entities: first their ids, then a column for each field.
import { fromSteps, toSteps } from '../rounding';
import type { ByteReader } from './byte-reader';
import type { ByteWriter } from './byte-writer';
import { FLOAT_32, FLOAT_64, INTEGERS, MAX_CELL_WIDTH, STEPS } from './layout';

/** The numbers of each entity, in the order of the table's fields. */
export type Rows = readonly (readonly number[])[];

/** Whole numbers beyond this are written as floats, so that every sum below stays exact. */
const MAX_INTEGER = 2 ** 50;

/** Writes each run of consecutive ids as its distance from the last run, and its length if above one. */
export function writeIds(writer: ByteWriter, ids: readonly number[]): void {
  let last = 0;
  let start = 0;
  while (start < ids.length) {
    let end = start + 1;
    while (end < ids.length && ids[end] === ids[end - 1] + 1) end++;
    const isRun = end - start > 1;
    writer.flagged(zigzag(ids[start] - last), isRun);
    if (isRun) writer.uint(end - start);
    last = ids[end - 1];
    start = end;
  }
}

export function readIds(reader: ByteReader, count: number): number[] {
  const ids: number[] = [];
  while (ids.length < count) {
    const { value: distance, flag: isRun } = reader.flagged();
    const first = (ids.at(-1) ?? 0) + unzigzag(distance);
    const length = isRun ? reader.uint() : 1;
    if (length === 0 || ids.length + length > count) reader.refuse('a run of ids does not fit');
    for (let i = 0; i < length; i++) ids.push(first + i);
  }
  return ids;
}

/** Writes one field of each row, in the smallest form that loses nothing. */
export function writeColumn(
  writer: ByteWriter,
  rows: Rows,
  field: number,
  precision: number | undefined,
): void {
  if (precision !== undefined && tryWriteSteps(writer, rows, field, precision)) return;
  if (tryWriteSteps(writer, rows, field, 1)) return;
  if (rows.every((row) => Math.fround(row[field]) === row[field])) {
    writer.uint(FLOAT_32);
    for (let i = 0; i < rows.length; i++) writer.float32(rows[i][field]);
  } else {
    writer.uint(FLOAT_64);
    for (let i = 0; i < rows.length; i++) writer.float64(rows[i][field]);
  }
}

export function readColumn(reader: ByteReader, count: number): number[] {
  const readCell = cellReader(reader);
  const column: number[] = [];
  for (let i = 0; i < count; i++) {
    const cell = readCell();
    if (!Number.isFinite(cell)) reader.refuse('a column holds a number that is not finite');
    column.push(cell);
  }
  return column;
}

/** Writes nothing, and returns false, unless all cells are whole steps that lie close enough together. */
function tryWriteSteps(writer: ByteWriter, rows: Rows, field: number, precision: number): boolean {
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < rows.length; i++) {
    const cell = rows[i][field];
    const steps = toSteps(cell, precision);
    if (fromSteps(steps, precision) !== cell || Math.abs(steps) > MAX_INTEGER) return false;
    least = Math.min(least, steps);
    greatest = Math.max(greatest, steps);
  }
  let width = 1;
  while (greatest - least >= 0x100 ** width) width++;
  if (width > MAX_CELL_WIDTH) return false;

  writer.uint(precision === 1 ? INTEGERS : STEPS);
  if (precision !== 1) writer.float64(precision);
  writer.uint(zigzag(least));
  writer.uint(width);
  for (let i = 0; i < rows.length; i++)
    writer.fixed(toSteps(rows[i][field], precision) - least, width);
  return true;
}

/** Reads the head of a column, and returns the function that reads its next cell. */
function cellReader(reader: ByteReader): () => number {
  const form = reader.uint();
  if (form === FLOAT_64) return () => reader.float64();
  if (form === FLOAT_32) return () => reader.float32();
  if (form !== INTEGERS && form !== STEPS) reader.refuse('a column has an unknown form');
  const precision = form === STEPS ? reader.float64() : 1;
  const least = unzigzag(reader.uint());
  const width = reader.uint();
  if (!(precision > 0)) reader.refuse('the precision of a column is not above 0');
  if (width < 1 || width > MAX_CELL_WIDTH) reader.refuse('a column has an unknown width');
  return () => fromSteps(least + reader.fixed(width), precision);
}

/** Maps 0, -1, 1, -2 … to 0, 1, 2, 3 …, so that a number near zero is small whatever its sign. */
function zigzag(value: number): number {
  return value < 0 ? -2 * value - 1 : 2 * value;
}

function unzigzag(value: number): number {
  return value % 2 === 1 ? -(value + 1) / 2 : value / 2;
}
