import { merge, Subject, type Observable } from 'rxjs';
import type { World } from '../index';
import { Device } from './buttons';
import { checkArgument, checkDeviceOptions } from './check';
import { checkTarget, contextMenus$, events$, interruptions$, windowOf } from './dom';
import { isTyping, operatesControl } from './focused-element';
import type { DeviceOptions, InputDevice } from './types';

/** Settings for {@link createKeyboard}. */
export interface KeyboardOptions extends DeviceOptions {
  /** Where keys must be pressed to count. The default is the window. */
  readonly target?: EventTarget;
  /** Keys that the browser must not act on, unless they are part of a shortcut or operate a focused control. */
  readonly preventDefault?: readonly string[];
}

/**
 * A keyboard. A button is a physical code (`KeyW`, `Space`), a single character as the layout types
 * it (`z`, `?`; case is ignored), or `Shift`, `Control`, `Alt` or `Meta` for either side. `press$`
 * and `release$` emit codes.
 */
export interface KeyboardDevice extends InputDevice {
  /** Nothing on subscribe, then each key-down that is game input, repeats too. Completes at disposal. */
  readonly keyDown$: Observable<KeyboardEvent>;
}

/** Listens to the keyboard until the world ends. Its name in bindings is `keyboard`. */
export function createKeyboard(world: World, options: KeyboardOptions = {}): KeyboardDevice {
  return new Keyboard(world, options);
}

const MODIFIER = /^(Shift|Control|Alt|Meta)$/;

const isCharacter = (name: string): boolean => /^.$/u.test(name);

class Keyboard extends Device<string> implements KeyboardDevice {
  readonly #keyDown$ = new Subject<KeyboardEvent>();
  readonly keyDown$ = this.untilDisposed$(this.#keyDown$);
  /** Each held code, with the names that it had on the way down: Shift may change them since. */
  readonly #held = new Map<string, string[]>();
  readonly #preventedKeys: readonly string[];

  constructor(world: World, options: KeyboardOptions) {
    const operation = 'create a keyboard';
    checkDeviceOptions(operation, options, ['name', 'target', 'preventDefault']);
    const { name = 'keyboard', target, preventDefault = [] } = options;
    super(world, operation, name);
    checkTarget(operation, target);
    const isList = Array.isArray(preventDefault);
    checkArgument(isList, operation, 'preventDefault is not a list', "Pass keys, as in ['Space']");
    this.#preventedKeys = preventDefault.map((key) => this.canonicalName(key));

    const page = windowOf(target);
    const { bag } = this;
    bag.add(
      events$<KeyboardEvent>(target ?? page, 'keydown').subscribe((event) => this.#press(event)),
    );
    // A key comes up wherever the focus is by then, and a handler there may stop the event.
    for (const scope of new Set([page, target])) {
      const up$ = events$<KeyboardEvent>(scope, 'keyup', { capture: true });
      bag.add(up$.subscribe((event) => this.#release(event)));
    }
    bag.add(merge(interruptions$(page), contextMenus$(page)).subscribe(() => this.releaseAll()));
    this.disposeWithWorld();
  }

  protected override canonicalName(name: string): string {
    return isCharacter(name) ? name.toLowerCase() : name;
  }

  protected override isAlias(name: string): boolean {
    return isCharacter(name) || MODIFIER.test(name);
  }

  protected override releaseAll(): void {
    this.#held.clear();
    this.#updateValues();
  }

  /** On-screen keyboards may give no code, and autofill gives no key either. */
  #codeOf({ code, key = '' }: KeyboardEvent): string {
    return this.canonicalName(code || key);
  }

  #press(event: KeyboardEvent): void {
    const { key = '' } = event;
    const code = this.#codeOf(event);
    if (!code || isTyping(event)) return;
    const names = [code, ...(this.isAlias(key) ? [this.canonicalName(key)] : [])];
    const isShortcut = event.ctrlKey || event.altKey || event.metaKey;
    const isListed = names.some((name) => this.#preventedKeys.includes(name));
    if (isListed && !isShortcut && !operatesControl(event)) event.preventDefault();
    // A fresh press of a held key means that its release was never sent.
    if (!event.repeat && this.#held.has(code)) {
      this.#held.delete(code);
      this.#updateValues();
    }
    if (!this.#held.has(code)) this.#held.set(code, names);
    this.#updateValues();
    this.#keyDown$.next(event);
  }

  #release(event: KeyboardEvent): void {
    const { key, shiftKey } = event;
    this.#held.delete(this.#codeOf(event));
    for (const [heldCode, names] of this.#held) {
      // macOS sends no key-up for other keys while Command is held.
      if (key === 'Meta' && !names.some((name) => MODIFIER.test(name))) this.#held.delete(heldCode);
      // Windows sends one key-up for both Shift keys.
      if (key === 'Shift' && !shiftKey && names.includes('Shift')) this.#held.delete(heldCode);
    }
    this.#updateValues();
  }

  #updateValues(): void {
    this.setValues([...this.#held.values()].flat().map((name) => [name, 1]));
  }
}
