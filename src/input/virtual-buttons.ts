import { Subscription, type Observable } from 'rxjs';
import type { World } from '../index';
import { withDispose } from '../internal';
import { Device } from './buttons';
import { checkArgument, checkDeviceOptions } from './check';
import {
  checkTarget,
  disableTouchScrolling,
  contextMenus$,
  events$,
  interruptions$,
  windowOf,
} from './dom';
import { captureOverFrames } from './pointer-capture';
import type { DeviceOptions, InputDevice } from './types';

/** Buttons with names of your own, pressed by code or by elements. */
export interface VirtualButtons<Name extends string = string> extends InputDevice<Name> {
  /** Holds a button down, by a value from 0 to 1. The default is 1. */
  press(name: Name, value?: number): void;
  /** Undoes `press`. */
  release(name: Name): void;
  /** Holds a button while any pointer that went down on an element stays down, until unsubscribed. */
  attach(name: Name, element: EventTarget): Subscription & Disposable;
}

/** Makes virtual buttons that last until the world ends. Their name in bindings is `virtual`. */
export function createVirtualButtons<Name extends string = string>(
  world: World,
  options: DeviceOptions = {},
): VirtualButtons<Name> {
  return new VirtualButtonDevice<Name>(world, options);
}

class VirtualButtonDevice<Name extends string>
  extends Device<Name>
  implements VirtualButtons<Name>
{
  readonly #pressedByCode = new Map<Name, number>();
  /** For each attached element, its button and the pointers that are on it: their types by id. */
  readonly #attachments = new Map<Map<number, string>, Name>();

  constructor(world: World, options: DeviceOptions) {
    const operation = 'create virtual buttons';
    checkDeviceOptions(operation, options, ['name']);
    const { name = 'virtual' } = options;
    super(world, operation, name);
    this.bag.add(interruptions$(windowOf()).subscribe(() => this.releaseAll()));
    this.disposeWithWorld();
  }

  press(name: Name, value = 1): void {
    const isValid = typeof value === 'number' && value >= 0 && value <= 1;
    checkArgument(
      isValid,
      `press ${name}`,
      `its value is ${String(value)}`,
      'Pass a number from 0 to 1',
    );
    this.#pressedByCode.set(name, value);
    this.#updateValues();
  }

  release(name: Name): void {
    this.#pressedByCode.delete(name);
    this.#updateValues();
  }

  attach(name: Name, element: EventTarget): Subscription & Disposable {
    checkTarget(`attach ${name}`, element ?? null);
    const pointers = new Map<number, string>();
    this.#attachments.set(pointers, name);
    const attachment = new Subscription(() => {
      this.#attachments.delete(pointers);
      this.#updateValues();
    });
    const on = <T>(source$: Observable<T>, changePointers: (event: T) => unknown): void =>
      attachment.add(
        source$.subscribe((event) => {
          changePointers(event);
          this.#updateValues();
        }),
      );
    const page = windowOf(element);
    const pointerEvents$ = (target: EventTarget, type: string): Observable<PointerEvent> =>
      events$(target, type, { capture: true });
    on(pointerEvents$(element, 'pointerdown'), (event) =>
      pointers.set(event.pointerId, event.pointerType),
    );
    for (const type of ['pointerup', 'pointercancel'])
      on(pointerEvents$(page ?? element, type), (event) => pointers.delete(event.pointerId));
    on(contextMenus$(page), () => {
      for (const [id, type] of pointers) if (type !== 'touch') pointers.delete(id);
    });
    attachment.add(captureOverFrames(element, (id) => pointers.has(id)));
    // A long touch would open the menu, and cancel the pointer.
    attachment.add(events$(element, 'contextmenu').subscribe((event) => event.preventDefault()));
    attachment.add(disableTouchScrolling(element));
    return withDispose(this.bag.add(attachment));
  }

  protected override releaseAll(): void {
    this.#pressedByCode.clear();
    for (const pointers of this.#attachments.keys()) pointers.clear();
    this.#updateValues();
  }

  #updateValues(): void {
    const touched = [...this.#attachments].map(
      ([pointers, name]) => [name, pointers.size] as const,
    );
    this.setValues([...this.#pressedByCode, ...touched]);
  }
}
