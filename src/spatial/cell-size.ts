import { STRIDE } from './geometry';

const PROBE_COUNT = 5;
/** A cell that reaches to this neighbour holds about two spheres in a plane, and one in space. */
const NEIGHBOUR_RANK = 8;

/**
 * A cell size that suits the density around a typical sphere. Unlike one from the bounding box, it
 * is not misled by outliers or by the gaps between clusters. It affects speed alone.
 */
export function estimateCellSize(spheres: Float64Array, slots: Int32Array): number {
  if (slots.length === 0) return 1;
  const distances = Array.from({ length: PROBE_COUNT }, (_, probe) => {
    const slot = slots[Math.floor(((probe + 0.5) / PROBE_COUNT) * slots.length)];
    return neighbourDistance(spheres, slots, slot);
  }).filter((distance) => distance > 0);
  distances.sort((a, b) => a - b);
  return distances[distances.length >> 1] ?? 1;
}

/** The distance along an axis to the neighbour of that rank, or to the last. Those on the same spot do not count. */
function neighbourDistance(spheres: Float64Array, slots: Int32Array, probe: number): number {
  const [x, y, z] = spheres.subarray(probe * STRIDE);
  const nearest: number[] = [];
  let limit = Infinity;
  for (let i = 0; i < slots.length; i++) {
    const at = slots[i] * STRIDE;
    const alongX = Math.abs(spheres[at] - x);
    if (alongX >= limit) continue;
    const distance = Math.max(alongX, Math.abs(spheres[at + 1] - y), Math.abs(spheres[at + 2] - z));
    if (distance === 0 || distance >= limit) continue;
    let place = Math.min(nearest.length, NEIGHBOUR_RANK - 1);
    for (; place > 0 && nearest[place - 1] > distance; place--) nearest[place] = nearest[place - 1];
    nearest[place] = distance;
    if (nearest.length === NEIGHBOUR_RANK) limit = nearest[NEIGHBOUR_RANK - 1];
  }
  return nearest.at(-1) ?? 0;
}
