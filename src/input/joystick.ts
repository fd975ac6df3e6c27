import { Subject, type Observable } from 'rxjs';
import type { World } from '../index';
import { warnIfPromise } from '../internal';
import { Device, watchValue$ } from './buttons';
import { checkArgument, checkDeadZone, checkDeviceOptions } from './check';
import { interruptions$, windowOf } from './dom';
import type { PointerContact, PointerDevice } from './pointer';
import type { DeviceOptions, InputDevice, InputVector } from './types';
import { applyDeadZone, vectorToButtons, ZERO, type Directions } from './vector';

/** Settings for {@link createJoystick}. */
export interface JoystickOptions extends DeviceOptions {
  /** How far the knob can go from the origin, in pixels. The default is 50. */
  readonly radius?: number;
  /** The part of the radius that does not count, from 0 to below 1. The default is 0.1. */
  readonly deadZone?: number;
  /** A fixed centre. By default, the centre is where each touch begins. */
  readonly origin?: InputVector;
  /** Whether a finger that goes past the radius drags the centre along. The default is `false`. */
  readonly follow?: boolean;
  /** A pointer to drive it, one contact at a time. Without one, call `start`, `move` and `end`. */
  readonly pointer?: PointerDevice;
  /** Which of the pointer's contacts may take hold of it. By default, any. */
  readonly accepts?: (contact: PointerContact) => boolean;
}

/** What is needed to draw a joystick. */
export interface JoystickState {
  /** Whether it is held. */
  readonly isActive: boolean;
  /** Its centre. */
  readonly origin: InputVector;
  /** Where its knob is, within the radius of the centre. */
  readonly knob: InputVector;
  /** Where it points, no longer than 1. */
  readonly vector: InputVector;
}

/** An on-screen stick that draws nothing. Bind it as `joystick:stick`, `stickX` or `stickY`. */
export interface JoystickDevice extends InputDevice<`stick${'Left' | 'Right' | 'Up' | 'Down'}`> {
  /** How it stands now. */
  readonly state: JoystickState;
  /** The state on subscribe, then each new one. Completes at disposal. */
  readonly state$: Observable<JoystickState>;
  /** Takes hold of it at a point. */
  start(point: InputVector): void;
  /** Moves the hold. Does nothing unless it is held. */
  move(point: InputVector): void;
  /** Lets it spring back. */
  end(): void;
}

/** Makes a virtual joystick that lasts until the world ends. Its name in bindings is `joystick`. */
export function createJoystick(world: World, options: JoystickOptions = {}): JoystickDevice {
  return new Joystick(world, options);
}

function toPoint(operation: string, point: InputVector): InputVector {
  const isValid = Number.isFinite(point?.x) && Number.isFinite(point?.y);
  checkArgument(isValid, operation, 'the point is not two finite numbers', 'Pass { x, y }');
  return { x: point.x, y: point.y };
}

class Joystick extends Device<Directions<'stick'>> implements JoystickDevice {
  state: JoystickState;
  readonly #moved$ = new Subject<void>();
  readonly state$ = watchValue$(this.untilDisposed$(this.#moved$), () => this.state);
  readonly #radius: number;
  readonly #deadZone: number;
  readonly #fixedOrigin: InputVector | undefined;
  readonly #follows: boolean;
  #contactId: number | undefined;

  constructor(world: World, options: JoystickOptions) {
    const operation = 'create a joystick';
    checkDeviceOptions(operation, options, [
      'name',
      'radius',
      'deadZone',
      'origin',
      'follow',
      'pointer',
      'accepts',
    ]);
    const { name = 'joystick', radius = 50, deadZone = 0.1, origin, pointer, accepts } = options;
    super(world, operation, name);
    const isRadius = Number.isFinite(radius) && radius > 0;
    checkArgument(isRadius, operation, `its radius is ${String(radius)}`, 'Pass a positive number');
    checkArgument(
      !pointer || pointer.down$,
      operation,
      'its pointer is not one',
      'Use createPointer',
    );
    checkDeadZone(operation, deadZone);
    this.#radius = radius;
    this.#deadZone = deadZone;
    this.#follows = options.follow ?? false;
    this.#fixedOrigin = origin && toPoint(operation, origin);
    const centre = this.#fixedOrigin ?? ZERO;
    this.state = { isActive: false, origin: centre, knob: centre, vector: ZERO };

    const { bag } = this;
    if (pointer) {
      const grab = (contact: PointerContact): void => {
        if (this.state.isActive) return;
        if (accepts && !warnIfPromise(accepts(contact), 'The accepts function of a joystick'))
          return;
        this.#contactId = contact.id;
        this.start(contact);
      };
      bag.add(pointer.down$.subscribe(grab));
      bag.add(
        pointer.move$.subscribe((contact) => {
          if (contact.id === this.#contactId) this.move(contact);
        }),
      );
      bag.add(
        pointer.up$.subscribe((contact) => {
          if (contact.id === this.#contactId) this.end();
        }),
      );
    }
    bag.add(interruptions$(windowOf()).subscribe(() => this.end()));
    this.disposeWithWorld();
  }

  start(point: InputVector): void {
    const position = toPoint('start a joystick', point);
    if (!this.bag.isDisposed) this.#moveKnob(this.#fixedOrigin ?? position, position);
  }

  move(point: InputVector): void {
    const position = toPoint('move a joystick', point);
    if (this.state.isActive) this.#moveKnob(this.state.origin, position);
  }

  end(): void {
    if (!this.state.isActive) return;
    this.#contactId = undefined;
    const origin = this.#fixedOrigin ?? this.state.origin;
    this.#setState({ isActive: false, origin, knob: origin, vector: ZERO });
  }

  protected override releaseAll(): void {
    this.end();
  }

  #moveKnob(from: InputVector, to: InputVector): void {
    const radius = this.#radius;
    const tilt = applyDeadZone({ x: (to.x - from.x) / radius, y: (to.y - from.y) / radius });
    const isDragged = this.#follows && Math.hypot(to.x - from.x, to.y - from.y) > radius;
    const origin = isDragged ? { x: to.x - tilt.x * radius, y: to.y - tilt.y * radius } : from;
    const knob = { x: origin.x + tilt.x * radius, y: origin.y + tilt.y * radius };
    this.#setState({ isActive: true, origin, knob, vector: applyDeadZone(tilt, this.#deadZone) });
  }

  #setState(state: JoystickState): void {
    this.state = state;
    this.setValues(vectorToButtons('stick', state.vector));
    this.#moved$.next();
  }
}
