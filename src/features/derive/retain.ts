import type { Observable } from 'rxjs';
import type { RemoveListener } from '../../support/listeners';
import { derivations } from './derivation';

/**
 * Makes a derived value keep its dependencies between subscriptions, until the returned function is
 * called. Meanwhile a write only marks it stale. Gives `undefined` for any other stream.
 */
export function retainDerived(state$: Observable<unknown>): RemoveListener | undefined {
  return derivations.get(state$)?.listen(() => {});
}
