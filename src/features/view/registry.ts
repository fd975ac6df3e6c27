import type { Store } from '../../core/storage/store';
import type { Aggregator } from './aggregator';
import type { ViewState } from './view-state';

type LiveResult = ViewState | Aggregator;

/** Weak, because a view of a query that names a target is collected with that target. */
const resultsByStore = new WeakMap<Store, Set<WeakRef<LiveResult>>>();
let finalizer: FinalizationRegistry<() => void> | undefined;

/** Lets `checkWrites` find a view or an aggregate, until the returned function is called. */
export function registerLiveResult(store: Store, result: LiveResult): () => void {
  const refs = resultsByStore.get(store) ?? new Set();
  resultsByStore.set(store, refs);
  const ref = new WeakRef(result);
  const unregister = (): void => {
    refs.delete(ref);
    finalizer!.unregister(ref);
  };
  refs.add(ref);
  finalizer ??= new FinalizationRegistry((cleanUp) => cleanUp());
  finalizer.register(result, unregister, ref);
  return unregister;
}

export function liveResultsOf(store: Store): LiveResult[] {
  return [...(resultsByStore.get(store) ?? [])].flatMap((ref) => ref.deref() ?? []);
}
