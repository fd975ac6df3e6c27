import type { Change } from '../../core/changes/change';
import type { Entity } from '../../core/entity/entity';
import type { Store } from '../../core/storage/store';
import type { Fields } from '../../support/values/fields';
import { differs, netWrites } from '../transaction/net-writes';
import type { Write } from '../transaction/write-log';
import { appliedWrites } from './unapply';

/** What a write to the base comes to, once the pending changes are on again. */
export interface Outcome {
  /** The net writes that lead from the new base to what the world shows. */
  readonly applied: readonly Write[];
  /** The net writes that lead from what the world showed to what it shows. */
  readonly net: readonly Write[];
}

/**
 * Reads the log of a write to the base, in which the pending changes go on again from `start`.
 *
 * Most entities only make a round trip: their whole log is one edit that takes some fields off, and
 * one that puts the same values back. They add no net write, so `netWrites` is spared them.
 */
export function outcomeOf(store: Store, log: readonly Write[], start: number): Outcome {
  const isInRoundTrip = findRoundTrips(log, start);
  const returns: Write[] = [];
  const others: Write[] = [];
  const othersFromStart: Write[] = [];
  for (let i = 0; i < log.length; i++) {
    if (!isInRoundTrip[i]) others.push(log[i]);
    if (i >= start) (isInRoundTrip[i] ? returns : othersFromStart).push(log[i]);
  }
  const applied =
    othersFromStart.length === 0 ? returns : [...appliedWrites(store, othersFromStart), ...returns];
  return { applied, net: netWrites(store, others) };
}

/** Marks, by position in the log, both writes of each round trip. */
function findRoundTrips(log: readonly Write[], start: number): boolean[] {
  const isInRoundTrip = log.map(() => false);
  if (start === log.length) return isInRoundTrip;
  const firstPositions = new Map<Entity, number>();
  /** By the position of an entity's first write: the position of its latest write. */
  const latestPositions = log.map((_write, position) => position);
  for (let i = 0; i < log.length; i++) {
    const first = firstPositions.get(log[i].entity);
    if (first === undefined) {
      firstPositions.set(log[i].entity, i);
      continue;
    }
    const previous = latestPositions[first];
    latestPositions[first] = i;
    const isPair = previous === first && first < start && i >= start;
    const isMatch = isPair && isRoundTrip(log[first], log[i]);
    isInRoundTrip[first] = isMatch;
    isInRoundTrip[previous] = isMatch;
    isInRoundTrip[i] = isMatch;
  }
  return isInRoundTrip;
}

function isRoundTrip(off: Write, on: Write): boolean {
  if (!isFieldEdit(off) || !isFieldEdit(on)) return false;
  if (off.value !== on.value || off.edits.length !== on.edits.length) return false;
  const fields = on.value as Fields;
  return off.edits.every(
    (edit, i) =>
      edit.key === on.edits[i].key && !differs(fields, edit) && differs(fields, on.edits[i]),
  );
}

function isFieldEdit(write: Write): write is Change & Required<Pick<Change, 'edits'>> {
  return write.op === 'change' && !!write.edits && !write.items && !write.isAfterRemoval;
}
