import { signal, type Signal } from '@angular/core';
import { derive$, type DeriveOptions, type Read } from '../../index';
import { checkOptions, expectFunction } from '../../internal';
import { worldOf } from './provide-world';
import { SignalTracker, trackedSignal } from './signal-tracker';
import { stateSignal, type SignalOptions } from './state-signal';

/**
 * A value derived from the injected world and from other signals. `compute` runs again when
 * something that it read has changed, whether through `read` or by calling a signal.
 */
export function derivedSignal<T>(
  compute: (read: Read) => T,
  options: SignalOptions & DeriveOptions<T> = {},
): Signal<T> {
  const operation = 'derive a signal';
  expectFunction(operation, compute);
  checkOptions(operation, options, ['equals', 'injector']);
  const { equals, injector } = options;
  const world = worldOf(injector);
  const tracker = new SignalTracker();
  const derive = () => derive$(world, tracker.track(compute), { equals });
  const derivedStream = signal(derive());
  return trackedSignal({
    trackers: [tracker],
    applyChanges: () => tracker.restartIfChanged(() => derivedStream.set(derive())),
    read: stateSignal(derivedStream, { injector }),
    equal: equals,
  });
}
