import { defer, finalize, map, merge, skipUntil, Subject, take, type Observable } from 'rxjs';
import type { World } from '../index';
import {
  compileBindings,
  type AxisBinding,
  type Binding,
  type Bindings,
  type Readers,
  type VectorBinding,
} from './bindings';
import { Buttons, RELEASE_BELOW, watchValue$ } from './buttons';
import { checkArgument, isRecord } from './check';
import type { ButtonSource, InputDevice, InputVector } from './types';
import { isSameVector, ZERO } from './vector';

/** Named actions, axes and vectors over several devices. Of a name's bindings, the strongest counts. */
export interface Controls<
  Action extends string = string,
  Axis extends string = string,
  Vector extends string = string,
> extends ButtonSource<Action> {
  /** The present bindings: a copy, ready to store. */
  readonly bindings: Required<Bindings<Action, Axis, Vector>>;
  /** An axis now, from -1 to 1. */
  axis(name: Axis): number;
  /** A vector now, no longer than 1. */
  vector(name: Vector): InputVector;
  /** An axis on subscribe, then each new value. Completes at disposal. */
  axis$(name: Axis): Observable<number>;
  /** A vector on subscribe, then each new value. Completes at disposal. */
  vector$(name: Vector): Observable<InputVector>;
  /** Replaces the bindings of the names given, and keeps the rest. If any is bad, none changes. */
  rebind(bindings: {
    readonly actions?: { readonly [Name in Action]?: readonly Binding[] };
    readonly axes?: { readonly [Name in Axis]?: readonly AxisBinding[] };
    readonly vectors?: { readonly [Name in Vector]?: readonly VectorBinding[] };
  }): void;
  /**
   * Nothing on subscribe, then the next button pressed on any device, as a binding, and then it
   * completes. While it waits, the controls are at rest, and that press triggers no action.
   */
  readonly capture$: Observable<Binding>;
}

/** Gives names to what the devices do, until the world ends. Disposing it does not dispose the devices. */
export function createControls<
  Action extends string = never,
  Axis extends string = never,
  Vector extends string = never,
>(
  world: World,
  devices: readonly InputDevice[],
  bindings: Bindings<Action, Axis, Vector>,
): Controls<Action, Axis, Vector> {
  return new NamedControls(world, devices, bindings) as Controls as Controls<Action, Axis, Vector>;
}

const KINDS = ['actions', 'axes', 'vectors'] as const;

const copyJson = <T>(data: T): T => JSON.parse(JSON.stringify(data)) as T;

function strongest<T>(readers: (() => T)[], neutral: T, magnitude: (value: T) => number): T {
  return readers
    .map((read) => read())
    .reduce((a, b) => (magnitude(b) > magnitude(a) ? b : a), neutral);
}

class NamedControls extends Buttons<string> implements Controls {
  readonly #devices: readonly InputDevice[];
  readonly #updated$ = new Subject<void>();
  /** Actions that a capture or a rebinding found held. They count again once they are let go. */
  readonly #mutedActions = new Set<string>();
  #bindings: Required<Bindings> = { actions: {}, axes: {}, vectors: {} };
  #readers!: Readers;
  #activeCaptures = 0;
  #isReleased = false;

  readonly capture$ = this.untilDisposed$(
    defer(() => {
      this.#activeCaptures++;
      this.#update();
      // Waiting for a change first skips the press that began the capture, if it is being delivered.
      const presses = this.#devices.map(({ name, change$, press$ }) =>
        press$.pipe(
          skipUntil(change$),
          map((button) => `${name}:${button}`),
        ),
      );
      return merge(...presses).pipe(
        take(1),
        finalize(() => {
          this.#activeCaptures--;
          this.#muteHeld();
        }),
      );
    }),
  );

  constructor(world: World, devices: readonly InputDevice[], bindings: Bindings) {
    const operation = 'create controls';
    super(world, operation);
    const areDevices =
      Array.isArray(devices) && devices.every((device) => device?.change$ && device.name);
    checkArgument(
      areDevices,
      operation,
      'its devices are not a list of devices',
      'Pass an array of them',
    );
    const areDistinct = new Set(devices.map(({ name }) => name)).size === devices.length;
    checkArgument(areDistinct, operation, 'two devices have one name', 'Give one a name option');
    this.#devices = [...devices];
    this.#bind(bindings, { allowNewNames: true });
    for (const device of this.#devices) {
      const changes$ = merge(device.change$, Buttons.queuedChanges$(device));
      this.bag.add(changes$.subscribe(() => this.#update()));
    }
    this.disposeWithWorld();
  }

  get bindings(): Required<Bindings> {
    return copyJson(this.#bindings);
  }

  axis(name: string): number {
    return strongest(this.#unlessSuspended(this.#readersOf('axes', name)), 0, Math.abs);
  }

  vector(name: string): InputVector {
    return strongest(this.#unlessSuspended(this.#readersOf('vectors', name)), ZERO, ({ x, y }) =>
      Math.hypot(x, y),
    );
  }

  axis$(name: string): Observable<number> {
    this.#readersOf('axes', name);
    return watchValue$(this.untilDisposed$(this.#updated$), () => this.axis(name));
  }

  vector$(name: string): Observable<InputVector> {
    this.#readersOf('vectors', name);
    return watchValue$(this.untilDisposed$(this.#updated$), () => this.vector(name), isSameVector);
  }

  rebind(bindings: Parameters<Controls['rebind']>[0]): void {
    this.#bind(bindings as Bindings, { allowNewNames: false });
  }

  protected override canonicalName(name: string): string {
    this.#readersOf('actions', name);
    return name;
  }

  /** Called at disposal. From then on every action, axis and vector reads as 0. */
  protected override releaseAll(): void {
    this.#isReleased = true;
    this.#update();
  }

  #readersOf<Kind extends keyof Readers>(kind: Kind, name: string) {
    const known = this.#readers[kind];
    if (!known.has(name)) {
      const remedy = `Use one of those that it was created with (${[...known.keys()].join(', ')})`;
      checkArgument(false, `use ${String(name)}`, `it is not among the ${kind}`, remedy);
    }
    return known.get(name) as NonNullable<ReturnType<Readers[Kind]['get']>>;
  }

  /** No binding is read during a capture, or after disposal. */
  #unlessSuspended<T>(readers: T[]): T[] {
    return this.#isReleased || this.#activeCaptures > 0 ? [] : readers;
  }

  #bind(changes: Bindings, { allowNewNames }: { allowNewNames: boolean }): void {
    const isValid =
      isRecord(changes) &&
      Object.entries(changes).every(
        ([kind, names = {}]) => KINDS.some((known) => known === kind) && isRecord(names),
      );
    checkArgument(
      isValid,
      'bind controls',
      'the bindings are malformed',
      'Pass { actions, axes, vectors }',
    );
    const next = this.bindings;
    for (const kind of KINDS) {
      const given = copyJson(changes[kind] ?? {});
      if (!allowNewNames) for (const name of Object.keys(given)) this.#readersOf(kind, name);
      Object.assign(next[kind], given);
    }
    this.#readers = compileBindings(next, this.#devices);
    this.#bindings = next;
    this.#muteHeld();
  }

  #muteHeld(): void {
    for (const name of this.#readers.actions.keys())
      if (!this.pressed(name)) this.#mutedActions.add(name);
    this.#update();
  }

  #update(): void {
    const values = [...this.#readers.actions].map(([name, readers]) => {
      const value = strongest(this.#unlessSuspended(readers), 0, Math.abs);
      if (value < RELEASE_BELOW) this.#mutedActions.delete(name);
      return [name, this.#mutedActions.has(name) ? 0 : value] as const;
    });
    this.setValues(values);
    this.#updated$.next();
  }
}
