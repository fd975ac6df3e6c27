import { distinctUntilChanged, EMPTY, Observable, Subject } from 'rxjs';
import { DisposeBag, type World } from '../index';
import { check, checkWorld } from './check';
import { Edges } from './timing';
import type { ButtonSource, InputDevice } from './types';

const PRESS_AT = 0.5;
/** Lower than `PRESS_AT`, so that a trigger which rests on the threshold does not chatter. */
export const RELEASE_BELOW = 0.4;

/** The state, edges and streams that all devices share. A device only says what is down now. */
export class Buttons<Name extends string> implements ButtonSource<Name> {
  protected readonly bag = new DisposeBag();
  readonly #press$ = new Subject<Name>();
  readonly #release$ = new Subject<Name>();
  readonly #change$ = new Subject<void>();
  readonly press$ = this.expose$(this.#press$);
  readonly release$ = this.expose$(this.#release$);
  readonly change$ = this.expose$(this.#change$);
  readonly #down = new Set<string>();
  readonly #presses = new Map<string, Edges>();
  readonly #releases = new Map<string, Edges>();
  /** Events wait here, so that all subscribers hear one order even if one of them presses. */
  readonly #events: (() => void)[] = [];
  #values = new Map<string, number>();
  readonly #queuedChange$ = new Subject<void>();
  #isEnding = false;

  /**
   * Emits at once for a change that a subscriber of `source` makes. By the time that `change$`
   * tells of such a change, the subscriber may have taken it back.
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

  /** Keeps it from being wrapped in a framework's proxy, which private fields would not survive. */
  get [Symbol.toStringTag](): string {
    return 'Input';
  }

  pressed(name: Name): boolean {
    return this.#down.has(this.resolve(name));
  }

  justPressed(name: Name): boolean {
    return this.#presses.get(this.resolve(name))?.isDue(this.world.time) ?? false;
  }

  justReleased(name: Name): boolean {
    return this.#releases.get(this.resolve(name))?.isDue(this.world.time) ?? false;
  }

  value(name: Name): number {
    return this.#values.get(this.resolve(name)) ?? 0;
  }

  pressed$(name: Name): Observable<boolean> {
    this.resolve(name);
    return watch$(this.change$, () => this.pressed(name));
  }

  flush(): void {
    this.#presses.clear();
    this.#releases.clear();
  }

  dispose(): void {
    if (this.#isEnding) return;
    this.#isEnding = true;
    this.releaseAll();
    this.#emit([() => this.bag.dispose()]);
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  /** The last call of each constructor: it disposes at once if the world is over. */
  protected endWithWorld(): void {
    if (this.world.isDisposed) this.dispose();
    else this.bag.add(this.world.frame$.subscribe({ complete: () => this.dispose() }));
  }

  protected expose$<T>(source$: Observable<T>): Observable<T> {
    return this.bag.completable$(source$);
  }

  /** The name under which a button is kept. A device with a closed set of names throws here. */
  protected resolve(name: string): string {
    return name;
  }

  /** Whether a name only stands for another button, and so has no events of its own. */
  protected isAlias(_name: string): boolean {
    return false;
  }

  protected releaseAll(): void {
    this.write([]);
  }

  /** Replaces all values in one step. Names that are left out are 0; of repeats, the greatest counts. */
  protected write(entries: Iterable<readonly [string, number]>): void {
    const before = this.#values;
    const values = (this.#values = new Map<string, number>());
    for (const [name, value] of this.#isEnding ? [] : entries) {
      if (value > (values.get(name) ?? 0)) values.set(name, Math.min(value, 1));
    }
    const changed = [...new Set([...before.keys(), ...values.keys()])].filter(
      (name) => before.get(name) !== values.get(name),
    );
    if (changed.length === 0) return;

    const events = [() => this.#change$.next()];
    for (const name of changed) {
      const wasDown = this.#down.has(name);
      const isDown = (values.get(name) ?? 0) >= (wasDown ? RELEASE_BELOW : PRESS_AT);
      if (isDown === wasDown) continue;
      this.#down[isDown ? 'add' : 'delete'](name);
      const edges = isDown ? this.#presses : this.#releases;
      if (!edges.has(name)) edges.set(name, new Edges());
      edges.get(name)!.add(this.world.time);
      if (!this.isAlias(name))
        events.push(() => (isDown ? this.#press$ : this.#release$).next(name as Name));
    }
    const isQueued = this.#events.length > 0;
    this.#emit(events);
    if (isQueued) this.#queuedChange$.next();
  }

  #emit(events: (() => void)[]): void {
    const queue = this.#events;
    if (queue.push(...events) > events.length) return;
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
    check(isValid, operation, `its name is "${String(name)}"`, 'Pass some text without a colon');
  }
}

/** What `read` gives on subscribe, then after each trigger if it differs. It ends with the trigger. */
export function watch$<T>(
  trigger$: Observable<unknown>,
  read: () => T,
  isSame?: (a: T, b: T) => boolean,
): Observable<T> {
  return new Observable<T>((subscriber) => {
    // Listening comes first, so that a change made in answer to the first value is not missed.
    const next = (): void => subscriber.next(read());
    let isOver = false;
    let hasBegun = false;
    const complete = (): void => (hasBegun ? subscriber.complete() : void (isOver = true));
    subscriber.add(trigger$.subscribe({ next, complete }));
    hasBegun = true;
    next();
    if (isOver) subscriber.complete();
  }).pipe(distinctUntilChanged(isSame));
}
