import { defer, finalize, map, merge, skipUntil, Subject, take, type Observable } from 'rxjs';
import type { World } from '../index';
import {
  compile,
  type AxisBinding,
  type Binding,
  type Bindings,
  type Readers,
  type VectorBinding,
} from './bindings';
import { Buttons, RELEASE_BELOW, watch$ } from './buttons';
import { check, isRecord } from './check';
import type { ButtonSource, InputDevice, InputVector } from './types';
import { isSame, ZERO } from './vector';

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

/** Gives names to what the devices do, until the world ends. Disposing it leaves the devices be. */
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

const copy = <T>(data: T): T => JSON.parse(JSON.stringify(data)) as T;

function strongest<T>(readers: (() => T)[], rest: T, size: (value: T) => number): T {
  return readers.map((read) => read()).reduce((a, b) => (size(b) > size(a) ? b : a), rest);
}

class NamedControls extends Buttons<string> implements Controls {
  readonly #devices: readonly InputDevice[];
  readonly #updated$ = new Subject<void>();
  /** Actions that a capture or a rebinding found held. They count again once they are let go. */
  readonly #muted = new Set<string>();
  #bindings: Required<Bindings> = { actions: {}, axes: {}, vectors: {} };
  #readers!: Readers;
  #captures = 0;

  readonly capture$ = this.expose$(
    defer(() => {
      this.#captures++;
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
          this.#captures--;
          this.#muteHeld();
        }),
      );
    }),
  );

  constructor(world: World, devices: readonly InputDevice[], bindings: Bindings) {
    const operation = 'create controls';
    super(world, operation);
    const areDevices = Array.isArray(devices) && devices.every((it) => it?.change$ && it.name);
    check(areDevices, operation, 'its devices are not a list of devices', 'Pass an array of them');
    const areDistinct = new Set(devices.map(({ name }) => name)).size === devices.length;
    check(areDistinct, operation, 'two devices have one name', 'Give one a name option');
    this.#devices = [...devices];
    this.#bind(bindings, false);
    for (const device of this.#devices) {
      const changes$ = merge(device.change$, Buttons.queuedChanges$(device));
      this.bag.add(changes$.subscribe(() => this.#update()));
    }
    this.endWithWorld();
  }

  get bindings(): Required<Bindings> {
    return copy(this.#bindings);
  }

  axis(name: string): number {
    return strongest(this.#live(this.#find('axes', name)), 0, Math.abs);
  }

  vector(name: string): InputVector {
    return strongest(this.#live(this.#find('vectors', name)), ZERO, ({ x, y }) => Math.hypot(x, y));
  }

  axis$(name: string): Observable<number> {
    this.#find('axes', name);
    return watch$(this.expose$(this.#updated$), () => this.axis(name));
  }

  vector$(name: string): Observable<InputVector> {
    this.#find('vectors', name);
    return watch$(this.expose$(this.#updated$), () => this.vector(name), isSame);
  }

  rebind(bindings: Parameters<Controls['rebind']>[0]): void {
    this.#bind(bindings as Bindings, true);
  }

  protected override resolve(name: string): string {
    this.#find('actions', name);
    return name;
  }

  /** Rests for good, as if in a capture without end, so that axes and vectors are 0 too. */
  protected override releaseAll(): void {
    this.#captures = Infinity;
    this.#update();
  }

  #find<Kind extends keyof Readers>(kind: Kind, name: string) {
    const known = this.#readers[kind];
    if (!known.has(name)) {
      const remedy = `Use one of those that it was created with (${[...known.keys()].join(', ')})`;
      check(false, `use ${String(name)}`, `it is not among the ${kind}`, remedy);
    }
    return known.get(name) as NonNullable<ReturnType<Readers[Kind]['get']>>;
  }

  #live<T>(readers: T[]): T[] {
    return this.#captures > 0 ? [] : readers;
  }

  #bind(changes: Bindings, mustExist: boolean): void {
    const isValid =
      isRecord(changes) &&
      Object.entries(changes).every(
        ([kind, names = {}]) => KINDS.some((known) => known === kind) && isRecord(names),
      );
    check(
      isValid,
      'bind controls',
      'the bindings are malformed',
      'Pass { actions, axes, vectors }',
    );
    const next = this.bindings;
    for (const kind of KINDS) {
      const given = copy(changes[kind] ?? {});
      if (mustExist) for (const name of Object.keys(given)) this.#find(kind, name);
      Object.assign(next[kind], given);
    }
    this.#readers = compile(next, this.#devices);
    this.#bindings = next;
    this.#muteHeld();
  }

  #muteHeld(): void {
    for (const name of this.#readers.actions.keys()) if (!this.pressed(name)) this.#muted.add(name);
    this.#update();
  }

  #update(): void {
    const values = [...this.#readers.actions].map(([name, readers]) => {
      const value = strongest(this.#live(readers), 0, Math.abs);
      if (value < RELEASE_BELOW) this.#muted.delete(name);
      return [name, this.#muted.has(name) ? 0 : value] as const;
    });
    this.write(values);
    this.#updated$.next();
  }
}
