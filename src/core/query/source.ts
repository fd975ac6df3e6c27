import type { RemoveListener } from '../../support/listeners';
import { concerns, type Change } from '../changes/change';
import type { ComponentType } from '../component/types';
import type { MemberList } from '../storage/member-list';
import type { Store } from '../storage/store';
import type { Filter } from './filter';

/** What a query is made of. */
export interface QuerySource {
  readonly store: Store;
  readonly filter: Filter;
  readonly members: MemberList;
}

/**
 * Listens to the components that a query names, or to `only` those, on any entity. `counts` is
 * false where a type in `anyOf` came or went, which is no change to a member that stays.
 */
export function listenToQueriedComponents(
  { store, filter }: QuerySource,
  listener: (change: Change, counts: boolean) => void,
  only?: readonly ComponentType[],
  followsFields = true,
): RemoveListener {
  const read = only ?? [...filter.required, ...filter.optional];
  const named = only ?? filter.named;
  return store.changes.listen({
    wants: (kind) => named.some((type) => kind.matchesType(type)),
    onChange(change) {
      const isAbout = (type: ComponentType): boolean => concerns(change, type);
      if (change.target && (change.moved || !named.some(isAbout))) return;
      listener(change, change.op === 'change' || read.some(isAbout));
    },
    followsFields,
    wantsEnterAndLeave: true,
  });
}
