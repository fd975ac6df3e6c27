import { map } from 'rxjs';
import { stream, type QueuedSubscriber } from '../../core/delivery/queued-subscriber';
import { storeOf, type World } from '../../core/world/world';
import type { DisposeBag } from '../../support/bag/dispose-bag';
import { expectFunction } from '../../support/errors/fail';
import { checkOptions } from '../../support/errors/options';
import { isPromise, warnIfPromise } from '../../support/errors/promises';
import { warn } from '../../support/errors/warn';
import { Derivation, derivations, unwrap, type Outcome } from './derivation';
import { track, type Derived, type Read } from './read';

/** Settings for `derive$`. */
export interface DeriveOptions<T> {
  /** Whether a new result is as good as the last, and so is not emitted. The default is `Object.is`. */
  readonly equals?: (previous: T, next: T) => boolean;
}

/**
 * A state stream: what `compute` gives, on subscribe, and again when something that it read has
 * changed and the result differs. Subscribers share each run, and with none it holds nothing.
 * It errors if `compute` throws or writes, and completes when the world is disposed.
 */
export function derive$<T>(
  world: World,
  compute: (read: Read) => T,
  options: DeriveOptions<T> = {},
): Derived<T> {
  const store = storeOf(world, 'derive a value');
  expectFunction('derive a value', compute);
  checkOptions('derive a value', options, ['equals']);
  const { equals = Object.is } = options;
  expectFunction('compare derived values', equals);

  const derivation = new Derivation<T>(
    store,
    (tracker) => warnIfAsync(track(store, tracker, compute)),
    (previous, next) => warnIfPromise(equals(previous, next), 'The equals function of derive$'),
  );
  return streamOf(derivation);
}

/** The stream of a derivation, which `read` takes. `bag` completes the stream when it is disposed. */
export function streamOf<T>(derivation: Derivation<T>, bag?: DisposeBag): Derived<T> {
  const { store } = derivation;
  // An error travels as a value, so that it waits its turn in the queue.
  const values$ = stream<Outcome<T>>(store.queue, (output) => connect(derivation, output)).pipe(
    map(unwrap),
  );
  const derived$ = bag ? bag.completable$(values$) : values$;
  derivations.set(derived$, derivation as Derivation<unknown>);
  // `read` finds the derivation by the stream's identity, so Vue must not wrap the stream in a proxy.
  Object.defineProperty(derived$, Symbol.toStringTag, { value: 'Derived' });
  return derived$ as Derived<T>;
}

/** A promise is emitted as it is, so its rejection is for the subscribers to handle. */
function warnIfAsync<T>(value: T): T {
  if (isPromise(value)) {
    warn(
      'ASYNC_CALLBACK',
      'The function given to derive$ returned a promise, which is emitted as it is, and cannot ' +
        'read after an await. Derive the inputs, and do the async work in a switchMap.',
    );
  }
  return value;
}

function connect<T>(derivation: Derivation<T>, output: QueuedSubscriber<Outcome<T>>): void {
  output.addTeardown(derivation.listen(() => output.invalidate()));
  if (output.subscriber.closed) return;
  // An error is dropped after disposal: `compute` need not cope with the emptied world.
  const shouldEmit = (outcome: Outcome<T>): boolean =>
    !('error' in outcome && derivation.store.isDisposed);
  let last = derivation.current();
  let seenVersion = derivation.version;
  output.refresh = () => {
    let outcome = derivation.current();
    const newVersions = derivation.version - seenVersion;
    seenVersion = derivation.version;
    // Subscribing in the middle of a batch computes early, and the value may have changed back since.
    if (newVersions > 1) outcome = derivation.distinct(last, outcome);
    if (newVersions === 0 || outcome === last) return;
    if (!shouldEmit(outcome)) return;
    last = outcome;
    output.emit(outcome);
  };
  if (shouldEmit(last)) output.subscriber.next(last);
}
