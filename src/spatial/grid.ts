import { RADIUS, STRIDE, type Box } from './geometry';
import type { SlotList } from './slot-list';

/** Widens a search, so that rounding cannot hide a sphere that the exact test accepts. */
export const ROUNDING_MARGIN = 1 + 1e-9;

/**
 * Spheres sorted into cells by their centres. The cells wrap around on each axis, so a table of
 * about one bucket per sphere covers all of space, and the buckets of a row are adjacent in memory.
 */
export class Grid {
  readonly #cellsPerUnit: number;
  readonly #largestRadius: number;
  /** The number of buckets along each axis: a power of two. */
  readonly #width: number;
  readonly #height: number;
  readonly #depth: number;
  /** Where each bucket starts in `#slots`, and then where the last ends. */
  readonly #starts: Int32Array;
  readonly #slots: Int32Array;

  constructor(spheres: Float64Array, slots: Int32Array, cellSize: number) {
    const { extents, largestRadius } = measure(spheres, slots);
    const spans = extents.map((extent) => extent / cellSize);
    const [width, height, depth] = tableShape(spans, slots.length);
    const scale = 1 / cellSize;
    this.#cellsPerUnit = scale;
    this.#largestRadius = largestRadius * ROUNDING_MARGIN;
    this.#width = width;
    this.#height = height;
    this.#depth = depth;

    const buckets = new Int32Array(slots.length);
    const starts = new Int32Array(width * height * depth + 1);
    for (let i = 0; i < slots.length; i++) {
      const at = slots[i] * STRIDE;
      const column = Math.floor(spheres[at] * scale) & (width - 1);
      const row = Math.floor(spheres[at + 1] * scale) & (height - 1);
      const layer = Math.floor(spheres[at + 2] * scale) & (depth - 1);
      buckets[i] = (layer * height + row) * width + column;
      starts[buckets[i]]++;
    }
    for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
    const sorted = new Int32Array(slots.length);
    for (let i = slots.length - 1; i >= 0; i--) sorted[--starts[buckets[i]]] = slots[i];
    this.#starts = starts;
    this.#slots = sorted;
  }

  /** Appends, once each, all spheres that may touch the box. */
  collect(box: Box, candidates: SlotList): void {
    const scale = this.#cellsPerUnit;
    const margin = this.#largestRadius;
    const width = this.#width;
    const height = this.#height;
    const depth = this.#depth;
    const firstColumn = Math.floor((box.minX - margin) * scale);
    const firstRow = Math.floor((box.minY - margin) * scale);
    const firstLayer = Math.floor((box.minZ - margin) * scale);
    const columns = countCells(firstColumn, (box.maxX + margin) * scale, width);
    const rows = countCells(firstRow, (box.maxY + margin) * scale, height);
    const layers = countCells(firstLayer, (box.maxZ + margin) * scale, depth);

    const left = firstColumn & (width - 1);
    const top = firstRow & (height - 1);
    const front = firstLayer & (depth - 1);
    const right = Math.min(left + columns, width);
    const wrappedColumns = left + columns - width;
    for (let layer = front; layer < front + layers; layer++) {
      for (let row = top; row < top + rows; row++) {
        const rowStart = ((layer & (depth - 1)) * height + (row & (height - 1))) * width;
        this.#append(rowStart + left, rowStart + right, candidates);
        if (wrappedColumns > 0) this.#append(rowStart, rowStart + wrappedColumns, candidates);
      }
    }
  }

  #append(firstBucket: number, endBucket: number, candidates: SlotList): void {
    const source = this.#slots;
    const target = candidates.slots;
    const end = this.#starts[endBucket];
    let { length } = candidates;
    for (let i = this.#starts[firstBucket]; i < end; i++) target[length++] = source[i];
    candidates.length = length;
  }
}

/** The number of cells from one up to a coordinate: the whole axis if it is more, or not a number. */
function countCells(firstCell: number, last: number, axisLength: number): number {
  const count = Math.floor(last) - firstCell + 1;
  return count < axisLength ? count | 0 : axisLength;
}

function measure(
  spheres: Float64Array,
  slots: Int32Array,
): { extents: number[]; largestRadius: number } {
  const lowest = new Float64Array(STRIDE).fill(Infinity);
  const highest = new Float64Array(STRIDE).fill(-Infinity);
  for (let i = 0; i < slots.length; i++) {
    for (let field = 0; field < STRIDE; field++) {
      const value = spheres[slots[i] * STRIDE + field];
      if (value < lowest[field]) lowest[field] = value;
      if (value > highest[field]) highest[field] = value;
    }
  }
  const extents = [0, 1, 2].map((axis) => highest[axis] - lowest[axis]);
  return { extents, largestRadius: highest[RADIUS] };
}

/** Doubles the axes in turn, each until it covers its span of cells, up to a bucket or two per sphere. */
function tableShape(spans: readonly number[], sphereCount: number): number[] {
  const shape = [1, 1, 1];
  for (let buckets = 1; buckets < sphereCount; buckets *= 2) {
    const shortAxes = [0, 1, 2].filter((axis) => shape[axis] < spans[axis]);
    if (shortAxes.length === 0) break;
    const shortest = shortAxes.reduce((best, axis) => (shape[axis] < shape[best] ? axis : best));
    shape[shortest] *= 2;
  }
  return shape;
}
