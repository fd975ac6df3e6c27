import { EMPTY, type Observable } from 'rxjs';
import { stream } from '../../core/delivery/queued-subscriber';
import { derivations, derivationsByError } from './derivation';

/**
 * Tells a binding when to subscribe again to a `state$` that has just failed with `error`. Nothing on
 * subscribe; it emits when the derived value that threw has another outcome, and completes with the
 * world. It is empty if no derived value threw. Subscribe inside the error handler, while the
 * derived value still holds its outcome, so that its function does not run twice.
 */
export function recovery$(state$: Observable<unknown>, error: unknown): Observable<void> {
  const derivation = derivations.get(state$) ?? derivationsByError.get(error as object);
  if (!derivation) return EMPTY;
  return stream(derivation.store.queue, (output) => {
    output.addTeardown(derivation.listen(() => output.invalidate()));
    const failure = derivation.current();
    output.refresh = () => {
      if (!derivation.store.isDisposed && derivation.current() !== failure) output.emit();
    };
  });
}
