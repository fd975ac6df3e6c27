import { distinctUntilChanged, filter, merge, Subject, type Observable } from 'rxjs';
import type { World } from '../index';
import { Device } from './buttons';
import { checkDeviceOptions } from './check';
import {
  checkTarget,
  disableTouchScrolling,
  contextMenus$,
  events$,
  interruptions$,
  windowOf,
  type BrowserWindow,
} from './dom';
import { captureOverFrames } from './pointer-capture';
import { MovementSum } from './timing';
import type { DeviceOptions, InputDevice, InputVector } from './types';
import { ZERO } from './vector';

/** A pointer's button. A touch and a pen's tip are `primary`; a turn of the wheel is a press and a release. */
export type PointerButton =
  'primary' | 'secondary' | 'middle' | 'back' | 'forward' | 'eraser' | 'wheelUp' | 'wheelDown';

/** One mouse, pen or finger, in CSS pixels from the target's top left corner. */
export interface PointerContact extends InputVector {
  /** The same from down to up. */
  readonly id: number;
  /** `'mouse'`, `'pen'` or `'touch'`. */
  readonly type: string;
  /** From 0 to 1. */
  readonly pressure: number;
}

/** Settings for {@link createPointer}. */
export interface PointerOptions extends DeviceOptions {
  /** Where presses must begin, and what positions are measured from. The default is the window. */
  readonly target?: EventTarget;
  /** Whether to keep the context menu and wheel scrolling off the target. The default is `false`. */
  readonly preventDefault?: boolean;
}

/** The mouse, pens and fingers. Its streams give nothing on subscribe, and complete at disposal. */
export interface PointerDevice extends InputDevice<PointerButton> {
  /** Where the mouse, the pen or the first finger was last. */
  readonly position: InputVector;
  /** How far it moved for this frame or fixed step, in pixels. It works under pointer lock. */
  readonly movement: InputVector;
  /** How far the wheel turned for this frame or fixed step, in pixels. */
  readonly wheel: InputVector;
  /** The pointers that are down, oldest first. */
  readonly contacts: readonly PointerContact[];
  /** Whether the pointer is locked: to the target, if that is an element. */
  readonly isLocked: boolean;
  /** Each pointer that goes down. */
  readonly down$: Observable<PointerContact>;
  /** Each move over the target, or of a pointer that went down on it. */
  readonly move$: Observable<PointerContact>;
  /** Each pointer that goes up, is cancelled or is interrupted. */
  readonly up$: Observable<PointerContact>;
  /** Each turn of the wheel, in pixels. */
  readonly wheel$: Observable<InputVector>;
}

/** Listens to the mouse, pens and fingers until the world ends. Its name in bindings is `pointer`. */
export function createPointer(world: World, options: PointerOptions = {}): PointerDevice {
  return new Pointer(world, options);
}

/** In the order of the bits of `PointerEvent.buttons`. */
const BUTTON_NAMES = ['primary', 'secondary', 'middle', 'back', 'forward', 'eraser'];
const PIXELS_PER_LINE = 16;

class Pointer extends Device<PointerButton> implements PointerDevice {
  readonly #down$ = new Subject<PointerContact>();
  readonly #move$ = new Subject<PointerContact>();
  readonly #up$ = new Subject<PointerContact>();
  readonly #wheel$ = new Subject<InputVector>();
  readonly down$ = this.untilDisposed$(this.#down$);
  readonly move$ = this.untilDisposed$(this.#move$);
  readonly up$ = this.untilDisposed$(this.#up$);
  readonly wheel$ = this.untilDisposed$(this.#wheel$);
  position = ZERO;
  readonly #held = new Map<number, { contact: PointerContact; buttons: number }>();
  readonly #movement = new MovementSum();
  readonly #wheel = new MovementSum();
  readonly #page: BrowserWindow | undefined;
  readonly #element: Element | undefined;

  constructor(world: World, options: PointerOptions) {
    const operation = 'create a pointer';
    checkDeviceOptions(operation, options, ['name', 'target', 'preventDefault']);
    const { name = 'pointer', target, preventDefault = false } = options;
    super(world, operation, name);
    checkTarget(operation, target);
    const page = windowOf(target);
    this.#page = page;
    this.#element = target && 'getBoundingClientRect' in target ? (target as Element) : undefined;
    const area = target ?? page;
    const on = <T>(source$: Observable<T>, handle: (event: T) => void): void => {
      this.bag.add(source$.subscribe(handle));
    };

    on(events$<PointerEvent>(area, 'pointerdown'), (event) => this.#press(event));
    // A drag goes on outside the target, so its moves and its end are taken from the window.
    const windowEvents$ = (type: string): Observable<PointerEvent> =>
      events$(page ?? area, type, { capture: true });
    const drags$ = windowEvents$('pointermove').pipe(
      filter(({ pointerId }) => this.#held.has(pointerId)),
    );
    // A drag over the target arrives through both listeners, and must count once.
    const moves$ = merge(drags$, events$<PointerEvent>(area, 'pointermove'));
    on(moves$.pipe(distinctUntilChanged()), (event) => this.#move(event));
    on(windowEvents$('pointerup'), (event) => this.#release(event.pointerId, event));
    on(windowEvents$('pointercancel'), (event) => this.#release(event.pointerId));
    on(events$<WheelEvent>(area, 'wheel', { passive: !preventDefault }), (event) => {
      if (preventDefault) event.preventDefault();
      this.#scroll(event);
    });
    if (preventDefault) on(events$(area, 'contextmenu'), (event) => event.preventDefault());
    on(interruptions$(page), () => this.releaseAll());
    on(contextMenus$(page), () => this.#releaseAllButTouches());
    this.bag.add(captureOverFrames(target, (id) => this.#held.has(id)));
    this.bag.add(disableTouchScrolling(target));
    this.disposeWithWorld();
  }

  get movement(): InputVector {
    return this.#movement.read(this.world.time);
  }

  get wheel(): InputVector {
    return this.#wheel.read(this.world.time);
  }

  get contacts(): readonly PointerContact[] {
    return [...this.#held.values()].map(({ contact }) => contact);
  }

  get isLocked(): boolean {
    const root = (this.#element?.getRootNode() ?? this.#page?.document) as Document | undefined;
    const locked = root?.pointerLockElement;
    return this.#element ? locked === this.#element : Boolean(locked);
  }

  override flush(): void {
    super.flush();
    this.#movement.clear();
    this.#wheel.clear();
  }

  protected override releaseAll(): void {
    for (const id of [...this.#held.keys()]) this.#release(id);
  }

  /** A long touch fires `contextmenu` even where no menu opens, and is cancelled where one does. */
  #releaseAllButTouches(): void {
    for (const { id, type } of this.contacts) if (type !== 'touch') this.#release(id);
  }

  /** Makes the contact for an event, and updates `position` if the pointer is the primary one. */
  #track(event: PointerEvent): PointerContact {
    const { left = 0, top = 0 } = this.#element?.getBoundingClientRect() ?? {};
    const point = { x: event.clientX - left, y: event.clientY - top };
    if (event.isPrimary) this.position = point;
    return { ...point, id: event.pointerId, type: event.pointerType, pressure: event.pressure };
  }

  #press(event: PointerEvent): void {
    this.#release(event.pointerId);
    const contact = this.#track(event);
    this.#held.set(contact.id, { contact, buttons: event.buttons || 1 });
    this.#updateValues();
    this.#down$.next(contact);
  }

  #move(event: PointerEvent): void {
    const { pointerId: id, buttons } = event;
    const last = this.#held.get(id)?.contact;
    const contact = this.#track(event);
    if (event.isPrimary) {
      // Not every browser gives a finger's `movementX`.
      const step =
        last && contact.type === 'touch'
          ? { x: contact.x - last.x, y: contact.y - last.y }
          : { x: event.movementX || 0, y: event.movementY || 0 };
      this.#movement.add(this.world.time, step);
    }
    // A second button fires no down or up event, only a move with other `buttons`.
    if (last && buttons) {
      this.#held.set(id, { contact, buttons });
      this.#updateValues();
    }
    this.#move$.next(contact);
    if (!buttons) this.#release(id, event);
  }

  #release(id: number, event?: PointerEvent): void {
    const held = this.#held.get(id);
    if (!held) return;
    const contact = event ? this.#track(event) : held.contact;
    this.#held.delete(id);
    this.#updateValues();
    this.#up$.next(contact);
  }

  #scroll(event: WheelEvent): void {
    // Firefox picks its unit by whether `deltaMode` is read before the deltas.
    const { deltaMode, deltaX, deltaY } = event;
    const width = this.#element?.clientWidth || this.#page?.innerWidth || 0;
    const height = this.#element?.clientHeight || this.#page?.innerHeight || 0;
    const delta = {
      x: deltaX * [1, PIXELS_PER_LINE, width][deltaMode],
      y: deltaY * [1, PIXELS_PER_LINE, height][deltaMode],
    };
    this.#wheel.add(this.world.time, delta);
    if (delta.y) this.#updateValues(delta.y < 0 ? 'wheelUp' : 'wheelDown');
    this.#updateValues();
    this.#wheel$.next(delta);
  }

  #updateValues(...momentaryButtons: string[]): void {
    const bits = [...this.#held.values()].reduce((all, { buttons }) => all | buttons, 0);
    const down = BUTTON_NAMES.filter((_name, bit) => bits & (1 << bit));
    this.setValues([...down, ...momentaryButtons].map((name) => [name, 1]));
  }
}
