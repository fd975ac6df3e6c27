import { estimateCellSize } from './cell-size';
import {
  countIfNoLongerThan,
  isFinitePoint,
  lengthOf,
  RADIUS,
  STRIDE,
  type Box,
  type Sphere,
} from './geometry';
import { Grid, ROUNDING_MARGIN } from './grid';
import { SlotList } from './slot-list';

/** The cells of each grid are this many times as large as those of the one before. */
const LEVEL_FACTOR = 4;

/**
 * Numbered spheres, and searches among them. Spheres of like size share a grid, so a large one does
 * not widen the search for small ones. The grids are built when a search needs them. Spheres that
 * move afterwards are tested one by one, until there are so many that building again is cheaper.
 */
export class SphereSet {
  /** Rises whenever a sphere changes. */
  version = 0;
  #count = 0;
  #spheres = new Float64Array(0);
  #grids: Grid[] | undefined;
  #cellSize = 1;
  /** The slots that changed since the grids were built, and a flag for each slot. */
  readonly #moved: number[] = [];
  #hasMoved = new Uint8Array(0);
  readonly #found = new SlotList();
  readonly #bounds: Box = { minX: 0, minY: 0, minZ: 0, maxX: 0, maxY: 0, maxZ: 0 };

  /** A distance within which a typical sphere has a few neighbours. */
  get spacing(): number {
    this.#grids ??= this.#buildGrids();
    return this.#cellSize;
  }

  /** Sets the number of slots. New ones are nowhere. */
  resize(count: number): void {
    if (count === this.#count) return;
    if (count < this.#count) this.#grids = undefined;
    if (count > this.#hasMoved.length) this.#reserve(count * 2);
    this.#spheres.fill(NaN, this.#count * STRIDE, count * STRIDE);
    this.#count = count;
    this.version++;
  }

  set(slot: number, x: number, y: number, z: number, radius: number): void {
    if (!isFinitePoint(x, y, z)) return this.clear(slot);
    const spheres = this.#spheres;
    const at = slot * STRIDE;
    const isInPlace = spheres[at] === x && spheres[at + 1] === y && spheres[at + 2] === z;
    if (isInPlace && spheres[at + RADIUS] === radius) return;
    spheres[at] = x;
    spheres[at + 1] = y;
    spheres[at + 2] = z;
    spheres[at + RADIUS] = radius;
    this.#noteMove(slot);
  }

  /** Puts a sphere nowhere. */
  clear(slot: number): void {
    if (Number.isNaN(this.#spheres[slot * STRIDE])) return;
    this.#spheres[slot * STRIDE] = NaN;
    this.#noteMove(slot);
  }

  get(slot: number): Sphere {
    const spheres = this.#spheres;
    const at = slot * STRIDE;
    return { x: spheres[at], y: spheres[at + 1], z: spheres[at + 2], radius: spheres[at + RADIUS] };
  }

  /** The distance from a point to a sphere's surface, which is negative inside it. */
  distanceTo(slot: number, { x, y, z }: Sphere): number {
    const spheres = this.#spheres;
    const at = slot * STRIDE;
    const radius = spheres[at + RADIUS];
    if (radius === Infinity) return -Infinity;
    return lengthOf(spheres[at] - x, spheres[at + 1] - y, spheres[at + 2] - z) - radius;
  }

  /** The slots at most `distance` from a sphere, ascending. The list is valid until the next search. */
  within({ x, y, z, radius }: Sphere, distance: number): SlotList {
    const found = this.#found;
    found.length = 0;
    if (!isFinitePoint(x, y, z)) return found;
    const reach = radius + distance;
    const margin = reach * ROUNDING_MARGIN;
    const bounds = this.#bounds;
    bounds.minX = x - margin;
    bounds.minY = y - margin;
    bounds.minZ = z - margin;
    bounds.maxX = x + margin;
    bounds.maxY = y + margin;
    bounds.maxZ = z + margin;
    this.#collect(bounds);

    const spheres = this.#spheres;
    const { slots, length } = found;
    let kept = 0;
    for (let i = 0; i < length; i++) {
      const at = slots[i] * STRIDE;
      const limit = reach + spheres[at + RADIUS];
      slots[kept] = slots[i];
      kept += countIfNoLongerThan(spheres[at] - x, spheres[at + 1] - y, spheres[at + 2] - z, limit);
    }
    found.length = kept;
    found.sort();
    return found;
  }

  /** The slots that touch a box, ascending. The list is valid until the next search. */
  inBox(box: Box): SlotList {
    const found = this.#found;
    found.length = 0;
    if (!(box.minX <= box.maxX && box.minY <= box.maxY && box.minZ <= box.maxZ)) return found;
    this.#collect(box);

    const spheres = this.#spheres;
    const { slots, length } = found;
    let kept = 0;
    for (let i = 0; i < length; i++) {
      const at = slots[i] * STRIDE;
      const x = Math.max(box.minX - spheres[at], 0, spheres[at] - box.maxX);
      const y = Math.max(box.minY - spheres[at + 1], 0, spheres[at + 1] - box.maxY);
      const z = Math.max(box.minZ - spheres[at + 2], 0, spheres[at + 2] - box.maxZ);
      slots[kept] = slots[i];
      kept += countIfNoLongerThan(x, y, z, spheres[at + RADIUS]);
    }
    found.length = kept;
    found.sort();
    return found;
  }

  /** Fills `#found` with the spheres that may touch a box. */
  #collect(box: Box): void {
    this.#grids ??= this.#buildGrids();
    const grids = this.#grids;
    const found = this.#found;
    found.reset(this.#count);
    for (let i = 0; i < grids.length; i++) grids[i].collect(box, found);
    if (this.#moved.length === 0) return;
    const { slots, length } = found;
    let kept = 0;
    for (let i = 0; i < length; i++) if (!this.#hasMoved[slots[i]]) slots[kept++] = slots[i];
    for (const slot of this.#moved) slots[kept++] = slot;
    found.length = kept;
  }

  #noteMove(slot: number): void {
    this.version++;
    if (!this.#grids || this.#hasMoved[slot]) return;
    this.#hasMoved[slot] = 1;
    this.#moved.push(slot);
    // At this length, moves that alternate with searches spend as much on testing as on building.
    if (this.#moved.length > 3 * Math.sqrt(this.#count)) this.#grids = undefined;
  }

  #buildGrids(): Grid[] {
    for (const slot of this.#moved.splice(0)) this.#hasMoved[slot] = 0;
    const spheres = this.#spheres;
    const placed = this.#placedSlots();
    const cellSize = estimateCellSize(spheres, placed);
    this.#cellSize = cellSize;

    const largeByLevel = new Map<number, number[]>();
    let smallCount = 0;
    for (let i = 0; i < placed.length; i++) {
      const slot = placed[i];
      const radius = spheres[slot * STRIDE + RADIUS];
      if (radius <= cellSize) {
        placed[smallCount++] = slot;
        continue;
      }
      const level = Math.ceil(Math.log(radius / cellSize) / Math.log(LEVEL_FACTOR));
      if (!largeByLevel.has(level)) largeByLevel.set(level, []);
      largeByLevel.get(level)!.push(slot);
    }
    const grids = [...largeByLevel].map(
      ([level, slots]) =>
        new Grid(spheres, Int32Array.from(slots), cellSize * LEVEL_FACTOR ** level),
    );
    if (smallCount > 0) grids.push(new Grid(spheres, placed.subarray(0, smallCount), cellSize));
    return grids;
  }

  #placedSlots(): Int32Array {
    const slots = new Int32Array(this.#count);
    let length = 0;
    for (let slot = 0; slot < slots.length; slot++) {
      if (!Number.isNaN(this.#spheres[slot * STRIDE])) slots[length++] = slot;
    }
    return slots.subarray(0, length);
  }

  #reserve(capacity: number): void {
    const spheres = new Float64Array(capacity * STRIDE);
    spheres.set(this.#spheres);
    this.#spheres = spheres;
    const hasMoved = new Uint8Array(capacity);
    hasMoved.set(this.#hasMoved);
    this.#hasMoved = hasMoved;
  }
}
