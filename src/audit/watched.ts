import type { Kind } from '../component/kind';
import { Entity } from '../entity/entity';
import type { Change } from '../record/change';
import type { Tap, Untap } from '../record/taps';
import type { Store } from '../storage/store';

/** Whether something listens to a kind on every entity. The journal cannot tell for one with hooks. */
export function isWatched({ journal }: Store, kind: Kind): boolean {
  // An entity's own taps do not say which kinds they are for, so ask about one that has none.
  return !kind.hasHooks && journal.observes((untapped ??= new Entity()), kind);
}

let untapped: Entity | undefined;

/** Hears the kinds that others listen to, and so makes nothing more observed. */
export function tapWatched(store: Store, listener: Tap<Change>): Untap {
  let isAsking = false;
  return store.journal.tap((kind) => {
    if (isAsking) return false;
    isAsking = true;
    const wants = isWatched(store, kind);
    isAsking = false;
    return wants;
  }, listener);
}
