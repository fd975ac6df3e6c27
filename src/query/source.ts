import type { Kind } from '../component/kind';
import type { ComponentType } from '../component/types';
import type { Change } from '../record/change';
import type { Untap } from '../record/taps';
import type { Members } from '../storage/members';
import type { Store } from '../storage/store';
import type { Filter } from './filter';

/** What a query is made of. */
export interface QuerySource {
  readonly store: Store;
  readonly filter: Filter;
  readonly members: Members;
}

/**
 * Listens to the components that a query names, on any entity. `counts` is false where a type in
 * `anyOf` came or went, which is no change to a member that stays.
 */
export function tapQueried(
  { store, filter }: QuerySource,
  listener: (change: Change, counts: boolean) => void,
): Untap {
  const read = [...filter.required, ...filter.optional];
  const named = read.concat(...filter.anyOf);
  return store.journal.tap(
    (kind) => answersAny(kind, named),
    (change) => listener(change, change.op === 'change' || answersAny(change.kind, read)),
  );
}

export function answersAny(kind: Kind, types: readonly ComponentType[]): boolean {
  return types.some((type) => kind.answers(type));
}
