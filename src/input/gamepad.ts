import { Subject, type Observable } from 'rxjs';
import { atPhase, type World } from '../index';
import { Device } from './buttons';
import { checkArgument, checkDeadZone, checkDeviceOptions } from './check';
import { checkTarget, events$, interruptions$, windowOf, type BrowserWindow } from './dom';
import { checkMappings, readPad, type GamepadControl, type GamepadMapping } from './gamepad-layout';
import type { DeviceOptions, InputDevice, InputVector } from './types';
import { buttonsToVector } from './vector';

/** Settings for {@link createGamepad}. */
export interface GamepadOptions extends DeviceOptions {
  /** The one pad to read, by the browser's index. By default all pads act as one. */
  readonly index?: number;
  /** How far a stick must lean to count, from 0 to below 1. The default is 0.15. */
  readonly deadZone?: number;
  /** Layouts for pads that are not standard. The first that fits is used. */
  readonly mappings?: readonly GamepadMapping[];
  /** The window whose pads to read. The default is the global one. */
  readonly target?: Window;
}

/** A pad that is or was connected. */
export interface GamepadInfo {
  /** The browser's number for it. */
  readonly index: number;
  /** The browser's description of it. */
  readonly id: string;
  /** Whether the browser knows its layout. If not, it may need a mapping. */
  readonly isStandard: boolean;
}

/** One pad or all of them, read at the start of each frame's input phase. */
export interface GamepadDevice extends InputDevice<GamepadControl> {
  /** The connected pads. A browser shows none until a button has been pressed on one. */
  readonly pads: readonly GamepadInfo[];
  /** Nothing on subscribe, then each pad that is found. Completes at disposal. */
  readonly connect$: Observable<GamepadInfo>;
  /** Nothing on subscribe, then each pad that is lost. Completes at disposal. */
  readonly disconnect$: Observable<GamepadInfo>;
  /** Where a stick or the d-pad points, no longer than 1. */
  vector(name: 'leftStick' | 'rightStick' | 'dpad'): InputVector;
  /** Shakes the pads, each motor from 0 to 1. Resolves to whether any of them played to the end. */
  rumble(seconds: number, strong?: number, weak?: number): Promise<boolean>;
  /** Reads the pads now. It is needed only while no frames run, as in a paused loop. */
  poll(): void;
}

/** Reads gamepads until the world ends. Its name in bindings is `gamepad`. */
export function createGamepad(world: World, options: GamepadOptions = {}): GamepadDevice {
  return new Gamepads(world, options);
}

/** Chromium refuses a longer effect, so a longer rumble is played in parts. */
const MAX_EFFECT_MILLISECONDS = 5000;

class Gamepads extends Device<GamepadControl> implements GamepadDevice {
  readonly #connect$ = new Subject<GamepadInfo>();
  readonly #disconnect$ = new Subject<GamepadInfo>();
  readonly connect$ = this.untilDisposed$(this.#connect$);
  readonly disconnect$ = this.untilDisposed$(this.#disconnect$);
  pads: readonly GamepadInfo[] = [];
  readonly #options: GamepadOptions;
  readonly #page: BrowserWindow | undefined;
  #isBlurred = false;

  constructor(world: World, options: GamepadOptions) {
    const operation = 'create a gamepad';
    checkDeviceOptions(operation, options, ['name', 'index', 'deadZone', 'mappings', 'target']);
    const { name = 'gamepad', index = 0, deadZone = 0, mappings = [], target } = options;
    super(world, operation, name);
    const isIndex = Number.isInteger(index) && index >= 0;
    checkArgument(
      isIndex,
      operation,
      `its index is ${String(index)}`,
      'Pass a whole number from 0',
    );
    checkDeadZone(operation, deadZone);
    checkMappings(operation, mappings);
    checkTarget(operation, target);
    this.#options = { ...options };
    const page = windowOf(target);
    this.#page = page;

    // Polling is not a system, so that it runs before every system and outlives `removeAllSystems`.
    const pollRequest$ = new Subject<void>();
    const { bag } = this;
    bag.add(
      pollRequest$.pipe(atPhase(world, 'input')).subscribe(() => {
        pollRequest$.next();
        if (!world.isDisposed) this.poll();
      }),
    );
    pollRequest$.next();
    for (const type of ['gamepadconnected', 'gamepaddisconnected'])
      bag.add(events$(page, type).subscribe(() => this.poll()));
    bag.add(
      events$(page, 'focus').subscribe(() => {
        this.#isBlurred = false;
      }),
    );
    bag.add(
      events$(page, 'blur').subscribe(() => {
        this.#isBlurred = true;
      }),
    );
    bag.add(interruptions$(page).subscribe(() => this.releaseAll()));
    bag.add(() => {
      this.pads = [];
    });
    this.disposeWithWorld();
  }

  vector(name: 'leftStick' | 'rightStick' | 'dpad'): InputVector {
    return buttonsToVector(name, (control) => this.value(control as GamepadControl));
  }

  rumble(seconds: number, strong = 1, weak = strong): Promise<boolean> {
    checkArgument(
      Number.isFinite(seconds) && seconds >= 0 && [strong, weak].every((n) => n >= 0 && n <= 1),
      'rumble',
      `got ${seconds} seconds at ${strong} and ${weak}`,
      'Pass zero or more seconds, and strengths from 0 to 1',
    );
    const strengths = { strongMagnitude: strong, weakMagnitude: weak };
    const plays = this.#connectedPads().map((pad) => this.#play(pad, seconds * 1000, strengths));
    return Promise.allSettled(plays).then((results) =>
      results.some((result) => result.status === 'fulfilled' && result.value),
    );
  }

  poll(): void {
    const { deadZone = 0.15, mappings = [] } = this.#options;
    const connected = this.#connectedPads();
    const before = this.pads;
    const after = connected.map(
      ({ index, id, mapping }) =>
        before.find((pad) => pad.index === index && pad.id === id) ??
        Object.freeze({ index, id, isStandard: mapping === 'standard' }),
    );
    const lost = before.filter((pad) => !after.includes(pad));
    const gained = after.filter((pad) => !before.includes(pad));
    if (lost.length + gained.length > 0) this.pads = after;

    const active = this.#isBlurred || this.#page?.document?.hidden ? [] : connected;
    const mappingOf = (pad: Gamepad) => mappings.find(({ id }) => pad.id.includes(id));
    this.setValues(active.flatMap((pad) => [...readPad(pad, deadZone, mappingOf(pad))]));
    for (const pad of lost) this.#disconnect$.next(pad);
    for (const pad of gained) this.#connect$.next(pad);
  }

  /** Resolves to whether every part played. A later effect, or disposal, drops the remaining parts. */
  async #play(
    pad: Gamepad,
    milliseconds: number,
    strengths: GamepadEffectParameters,
  ): Promise<boolean> {
    let remaining = milliseconds;
    while (!this.bag.isDisposed) {
      const duration = Math.min(remaining, MAX_EFFECT_MILLISECONDS);
      const result = await pad.vibrationActuator?.playEffect('dual-rumble', {
        duration,
        ...strengths,
      });
      if (result !== 'complete') return false;
      remaining -= duration;
      if (remaining <= 0) return true;
    }
    return false;
  }

  /** Pads are snapshots in some browsers, so they are fetched anew each time. */
  #connectedPads(): Gamepad[] {
    if (this.bag.isDisposed) return [];
    const { index } = this.#options;
    try {
      return [...(this.#page?.navigator.getGamepads?.() ?? [])].filter(
        (pad): pad is Gamepad => !!pad?.connected && pad.index === (index ?? pad.index),
      );
    } catch (error) {
      // A permissions policy forbids pads, as in some frames.
      if ((error as Error).name === 'SecurityError') return [];
      throw error;
    }
  }
}
