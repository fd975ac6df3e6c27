import type { Observable } from 'rxjs';

/** A position or a direction. As on the screen, `x` grows to the right and `y` downwards. */
export interface InputVector {
  /** Rightwards. */
  readonly x: number;
  /** Downwards. */
  readonly y: number;
}

/** Named buttons, to poll or to watch. Every stream completes at disposal, or with the world. */
export interface ButtonSource<Name extends string = string> extends Disposable {
  /** Whether it is down now. An analog one goes down at 0.5, and up again below 0.4. */
  pressed(name: Name): boolean;
  /** True for one frame per press; in the fixed phase, for one step per press. */
  justPressed(name: Name): boolean;
  /** True for one frame per release; in the fixed phase, for one step per release. */
  justReleased(name: Name): boolean;
  /** How far it is down now, from 0 to 1. */
  value(name: Name): number;
  /** Nothing on subscribe, then the name of each button as it goes down. */
  readonly press$: Observable<Name>;
  /** Nothing on subscribe, then the name of each button as it goes up. */
  readonly release$: Observable<Name>;
  /** Nothing on subscribe, then once whenever any values have changed. */
  readonly change$: Observable<void>;
  /** Whether it is down on subscribe, then each time that changes. */
  pressed$(name: Name): Observable<boolean>;
  /** Forgets presses and releases that systems have yet to see, such as those made in a pause. */
  flush(): void;
  /** Releases what is held, removes every listener and completes every stream. */
  dispose(): void;
}

/** A source of input that bindings can refer to. */
export interface InputDevice<Name extends string = string> extends ButtonSource<Name> {
  /** What its bindings begin with: the `keyboard` of `keyboard:Space`. */
  readonly name: string;
}

/** What every device takes. */
export interface DeviceOptions {
  /** Its name in bindings, to tell two devices of a kind apart. */
  readonly name?: string;
}
