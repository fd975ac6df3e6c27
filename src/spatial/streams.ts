import { map, type Observable } from 'rxjs';
import type { Entity } from '../index';
import type { DifferenceOutput } from '../internal';
import { isEntityCenter } from './arguments';
import type { MemberSpheres } from './member-spheres';
import { PairTracker, type PairChange } from './pair-tracker';
import { findWithin, forEachContact } from './searches';
import type { ContactEvent, NearEvent, Point } from './types';

/** The pairs that a stream reports. */
interface PairSource<First> {
  /** The indexes that the pairs come from. */
  readonly sets: readonly MemberSpheres[];
  readonly isUnordered: boolean;
  /** Whether the pairs can differ while no sphere does. */
  readonly hasOtherInput: boolean;
  readonly findPairs: (visit: (a: First, b: Entity) => void) => void;
}

export function nearEvents(
  members: MemberSpheres,
  center: Point | Entity,
  distance: number,
): Observable<NearEvent> {
  return pairChanges<Point | Entity>({
    sets: [members],
    isUnordered: false,
    hasOtherInput: !isEntityCenter(center),
    findPairs(visit) {
      for (const entity of findWithin(members, center, distance)) visit(center, entity);
    },
  }).pipe(
    map(({ type, pair }) => ({ type: type === 'start' ? 'enter' : 'leave', entity: pair.b })),
  );
}

export function contactEvents(
  members: MemberSpheres,
  others: MemberSpheres,
): Observable<ContactEvent> {
  return pairChanges<Entity>({
    sets: [...new Set([members, others])],
    isUnordered: members === others,
    hasOtherInput: false,
    findPairs: (visit) => forEachContact(members, others, visit),
  }).pipe(map(({ type, pair: { a, b } }) => ({ type, a, b })));
}

function pairChanges<First>(source: PairSource<First>): Observable<PairChange<First>> {
  const { sets } = source;
  return sets[0].internals.differences((output) => {
    const tracker = new PairTracker<First>(source);
    let comparedVersion = -1;
    for (const set of sets) follow(set, output);
    return () => {
      if (sets.some((set) => set.isDisposed)) return output.complete();
      for (const set of sets) set.update();
      const version = sets.reduce((sum, set) => sum + set.spheres.version, 0);
      if (version === comparedVersion && !source.hasOtherInput) return;
      for (const change of tracker.compare(source.findPairs)) output.emit(change);
      comparedVersion = version;
    };
  });
}

function follow<T>(set: MemberSpheres, output: DifferenceOutput<T>): void {
  output.addTeardown(
    set.listeners.add((cause) => {
      // A failed transaction drops what was queued, but the invalidation stays.
      output.invalidate();
      if (cause !== 'write') output.compare();
    }),
  );
}
