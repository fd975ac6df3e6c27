import assert from 'node:assert';
import type { Observable, Subscription } from 'rxjs';
import type { Probe, Simulation } from '../simulation';

/** What a probe is given. */
export interface Context {
  readonly simulation: Simulation;
  /** The probe's entry in the simulation, on which it sets its checks. */
  readonly probe: Probe;
  /** Runs the subscriber's next script, if it has one left. */
  readonly react: () => void;
}

/** Subscribes so that the probe can be unsubscribed even while it hears its first value. */
export function listen<T>(
  { simulation, probe }: Context,
  source$: Observable<T>,
  next: (value: T) => void,
  mayComplete = () => simulation.disposed,
): Subscription {
  let subscribing = true;
  const inner = source$.subscribe({
    next: (value) => {
      if (!probe.subscription.closed) next(value);
      else if (!subscribing)
        simulation.handle(() => assert.fail('a value came after unsubscribing'));
    },
    error: (error: unknown) => simulation.handle(() => assert.ifError(error)),
    complete: () =>
      simulation.handle(() =>
        assert(probe.subscription.closed || mayComplete(), 'a stream completed too early'),
      ),
  });
  subscribing = false;
  probe.subscription.add(inner);
  simulation.finalChecks.push(() => assert(inner.closed, 'a stream outlived its world'));
  return inner;
}
