import { distinctUntilChanged, EMPTY, Observable, Subject } from 'rxjs';
import { DisposeBag, type World } from '../index';
import { checkArgument, checkWorld } from './check';
import { ButtonEdges } from './timing';
import type { ButtonSource, InputDevice } from './types';

const PRESS_AT = 0.5;
/** Lower than `PRESS_AT`, so that a trigger which rests on the threshold does not chatter. */
export const RELEASE_BELOW = 0.4;

/** The state, edges and streams that all devices share. A subclass only calls `setValues`. */
export class Buttons<Name extends string> implements ButtonSource<Name> {
  protected readonly bag = new DisposeBag();
  readonly #press$ = new Subject<Name>();
  readonly #release$ = new Subject<Name>();
  readonly #change$ = new Subject<void>();
  readonly press$ = this.untilDisposed$(this.#press$);
  readonly release$ = this.untilDisposed$(this.#release$);
  readonly change$ = this.untilDisposed$(this.#change$);
  readonly #pressedNames = new Set<string>();
  readonly #presses = new Map<string, ButtonEdges>();
  readonly #releases = new Map<string, ButtonEdges>();
  /** Events are queued, so that all subscribers get the same order even if one presses a button. */
  readonly #eventQueue: (() => void)[] = [];
  #values = new Map<string, number>();
  readonly #queuedChange$ = new Subject<void>();
  #isDisposing = false;

  /**
   * Emits at once for a change that a subscriber of `source` makes. By the time that `change$`
   * emits for such a change, the subscriber may have reversed it.
   */
  static queuedChanges$(source: ButtonSource): Observable<void> {
    return #queuedChange$ in source ? source.#queuedChange$ : EMPTY;
  }

  constructor(
    protected readonly world: World,
    operation: string,
  ) {
    checkWorld(operation, world);
  }

  /** Keeps Vue from wrapping the object in a proxy, through which private fields cannot be read. */
  get [Symbol.toStringTag](): string {
    return 'Input';
  }

  pressed(name: Name): boolean {
    return this.#pressedNames.has(this.canonicalName(name));
  }

  justPressed(name: Name): boolean {
    return this.#presses.get(this.canonicalName(name))?.isDue(this.world.time) ?? false;
  }

  justReleased(name: Name): boolean {
    return this.#releases.get(this.canonicalName(name))?.isDue(this.world.time) ?? false;
  }

  value(name: Name): number {
    return this.#values.get(this.canonicalName(name)) ?? 0;
  }

  pressed$(name: Name): Observable<boolean> {
    this.canonicalName(name);
    return watchValue$(this.change$, () => this.pressed(name));
  }

  flush(): void {
    this.#presses.clear();
    this.#releases.clear();
  }

  dispose(): void {
    if (this.#isDisposing) return;
    this.#isDisposing = true;
    this.releaseAll();
    this.#emit([() => this.bag.dispose()]);
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  /** Call this last in a constructor: if the world is already disposed, it disposes at once. */
  protected disposeWithWorld(): void {
    if (this.world.isDisposed) this.dispose();
    else this.bag.add(this.world.frame$.subscribe({ complete: () => this.dispose() }));
  }

  protected untilDisposed$<T>(source$: Observable<T>): Observable<T> {
    return this.bag.completable$(source$);
  }

  /** The name under which a button is kept. A device with a closed set of names throws here. */
  protected canonicalName(name: string): string {
    return name;
  }

  /** Whether a name only stands for another button, and so has no events of its own. */
  protected isAlias(_name: string): boolean {
    return false;
  }

  protected releaseAll(): void {
    this.setValues([]);
  }

  /** Replaces all values in one step. Names that are left out are 0; of repeats, the greatest counts. */
  protected setValues(entries: Iterable<readonly [string, number]>): void {
    const before = this.#values;
    const values = new Map<string, number>();
    this.#values = values;
    for (const [name, value] of this.#isDisposing ? [] : entries) {
      if (value > (values.get(name) ?? 0)) values.set(name, Math.min(value, 1));
    }
    const changed = [...new Set([...before.keys(), ...values.keys()])].filter(
      (name) => before.get(name) !== values.get(name),
    );
    if (changed.length === 0) return;

    const events = [() => this.#change$.next()];
    for (const name of changed) {
      const wasDown = this.#pressedNames.has(name);
      const isDown = (values.get(name) ?? 0) >= (wasDown ? RELEASE_BELOW : PRESS_AT);
      if (isDown === wasDown) continue;
      if (isDown) this.#pressedNames.add(name);
      else this.#pressedNames.delete(name);
      const edges = isDown ? this.#presses : this.#releases;
      if (!edges.has(name)) edges.set(name, new ButtonEdges());
      edges.get(name)!.add(this.world.time);
      if (this.isAlias(name)) continue;
      const edge$ = isDown ? this.#press$ : this.#release$;
      events.push(() => edge$.next(name as Name));
    }
    const isQueued = this.#eventQueue.length > 0;
    this.#emit(events);
    if (isQueued) this.#queuedChange$.next();
  }

  #emit(events: (() => void)[]): void {
    const queue = this.#eventQueue;
    const isDelivering = queue.length > 0;
    queue.push(...events);
    if (isDelivering) return;
    for (const event of queue) event();
    queue.length = 0;
  }
}

/** Buttons with a name for bindings. */
export class Device<Name extends string> extends Buttons<Name> implements InputDevice<Name> {
  constructor(
    world: World,
    operation: string,
    readonly name: string,
  ) {
    super(world, operation);
    const isValid = typeof name === 'string' && /^[^:]+$/.test(name);
    checkArgument(
      isValid,
      operation,
      `its name is "${String(name)}"`,
      'Pass some text without a colon',
    );
  }
}

/** Emits the result of `read` on subscribe, then at each trigger if it differs. Completes with `trigger$`. */
export function watchValue$<T>(
  trigger$: Observable<unknown>,
  read: () => T,
  isSame?: (a: T, b: T) => boolean,
): Observable<T> {
  return new Observable<T>((subscriber) => {
    const next = (): void => subscriber.next(read());
    let isSubscribing = true;
    let hasTriggerCompleted = false;
    const complete = (): void => {
      hasTriggerCompleted = true;
      if (!isSubscribing) subscriber.complete();
    };
    // Subscribing comes first, so that a change made in reaction to the first value is not missed.
    subscriber.add(trigger$.subscribe({ next, complete }));
    isSubscribing = false;
    next();
    if (hasTriggerCompleted) subscriber.complete();
  }).pipe(distinctUntilChanged(isSame));
}
