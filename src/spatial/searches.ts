import type { Entity } from '../index';
import { isEntityCenter } from './arguments';
import type { Sphere } from './geometry';
import type { MemberSpheres } from './member-spheres';
import type { NearestOptions, Point } from './types';

/** After this many doublings of its reach, `nearest` looks as far as it may. */
const MAX_DOUBLINGS = 10;

export function findWithin(
  members: MemberSpheres,
  center: Point | Entity,
  distance: number,
): Entity[] {
  members.update();
  const { spheres } = members;
  if (!isEntityCenter(center))
    return members.entitiesIn(spheres.within(sphereAt(center), distance));
  const slot = members.slotOf(center);
  if (slot === undefined) return [];
  const found = spheres.within(spheres.get(slot), distance);
  found.remove(slot);
  return members.entitiesIn(found);
}

/** Searches ever farther, until enough members are found. */
export function findNearest(
  members: MemberSpheres,
  center: Point | Entity,
  options: Required<NearestOptions>,
): Entity[] {
  const { count, within } = options;
  if (count === 0) return [];
  members.update();
  let reach = count < members.query.size ? members.spheres.spacing : within;
  for (let doublings = 0; reach < within && doublings < MAX_DOUBLINGS; doublings++) {
    const nearest = pickNearest(members, center, { ...options, within: reach });
    if (nearest.length === count) return nearest;
    reach *= 2;
  }
  return pickNearest(members, center, options);
}

/** Calls `visit` for each pair that touches, in the order of the first query and then of the second. */
export function forEachContact(
  members: MemberSpheres,
  others: MemberSpheres,
  visit: (a: Entity, b: Entity) => void,
): void {
  const isOneSet = members === others;
  members.entities.forEach((entity, slot) => {
    if (!entity) return;
    const { slots, length } = others.spheres.within(members.spheres.get(slot), 0);
    for (let i = 0; i < length; i++) {
      const other = others.entities[slots[i]]!;
      if (isOneSet ? slots[i] > slot : other !== entity) visit(entity, other);
    }
  });
}

function pickNearest(
  members: MemberSpheres,
  center: Point | Entity,
  { count, within, where }: Required<NearestOptions>,
): Entity[] {
  const { spheres } = members;
  const ownSlot = isEntityCenter(center) ? members.slotOf(center) : -1;
  if (ownSlot === undefined) return [];
  const origin = isEntityCenter(center) ? spheres.get(ownSlot) : sphereAt(center);
  const { slots, length } = spheres.within(origin, within);
  // The slots are copied out first, because `where` may make a search of its own.
  const candidates: Candidate[] = [];
  for (let i = 0; i < length; i++) {
    const slot = slots[i];
    if (slot === ownSlot) continue;
    candidates.push({
      entity: members.entities[slot]!,
      distance: spheres.distanceTo(slot, origin),
    });
  }

  const best: Candidate[] = [];
  for (const candidate of candidates) {
    if (best.length === count && candidate.distance >= best[count - 1].distance) continue;
    if (!where(candidate.entity)) continue;
    best.splice(placeAmong(best, candidate.distance), 0, candidate);
    if (best.length > count) best.pop();
  }
  return best.map(({ entity }) => entity);
}

interface Candidate {
  readonly entity: Entity;
  readonly distance: number;
}

/** The place after all candidates that are no farther. */
function placeAmong(sorted: readonly Candidate[], distance: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle].distance <= distance) low = middle + 1;
    else high = middle;
  }
  return low;
}

function sphereAt({ x, y, z = 0 }: Point): Sphere {
  return { x, y, z, radius: 0 };
}
