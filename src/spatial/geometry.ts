/** Spheres are kept in a `Float64Array`: x, y, z and radius for each slot. An x of `NaN` is nowhere. */
export const STRIDE = 4;
export const RADIUS = 3;

export interface Sphere {
  x: number;
  y: number;
  z: number;
  radius: number;
}

export interface Box {
  minX: number;
  minY: number;
  minZ: number;
  maxX: number;
  maxY: number;
  maxZ: number;
}

/** Squares below this have lost digits. */
const SMALLEST_EXACT_SQUARE = 1e-290;

export function isFinitePoint(x: number, y: number, z: number): boolean {
  return Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z);
}

/**
 * 1 if a vector is no longer than `limit`, and otherwise 0. A number lets a caller filter without a
 * branch. It is right where squares overflow or vanish, too.
 */
export function countIfNoLongerThan(x: number, y: number, z: number, limit: number): number {
  const squaredLimit = limit * limit;
  if (squaredLimit > SMALLEST_EXACT_SQUARE && squaredLimit < Infinity)
    return +(x * x + y * y + z * z <= squaredLimit);
  return +(Math.abs(x) <= limit && Math.abs(y) <= limit && lengthOf(x, y, z) <= limit);
}

export function lengthOf(x: number, y: number, z: number): number {
  const squared = x * x + y * y + z * z;
  if (squared > SMALLEST_EXACT_SQUARE && squared < Infinity) return Math.sqrt(squared);
  return Math.hypot(x, y, z);
}
