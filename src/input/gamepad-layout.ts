import { checkArgument, isRecord } from './check';
import { applyDeadZone, vectorToButtons, type Directions } from './vector';

/** A pad's button, named by its place. Each direction of a stick is an analog button too. */
export type GamepadControl =
  | 'south'
  | 'east'
  | 'west'
  | 'north'
  | 'leftBumper'
  | 'rightBumper'
  | 'leftTrigger'
  | 'rightTrigger'
  | 'select'
  | 'start'
  | 'leftStickPress'
  | 'rightStickPress'
  | 'home'
  | `button${number}`
  | `${'dpad' | 'leftStick' | 'rightStick'}${'Left' | 'Right' | 'Up' | 'Down'}`;

/** Where a pad that is not laid out as the standard says has its controls. */
export interface GamepadMapping {
  /** It applies to pads whose `id` contains this text. */
  readonly id: string;
  /** For each control that differs: a button's index, or an axis and its values at rest and fully down. */
  readonly controls: {
    readonly [Control in GamepadControl]?:
      number | { readonly axis: number; readonly from?: number; readonly to: number };
  };
}

/** The buttons of the standard mapping, by index. */
const STANDARD_BUTTONS = [
  'south',
  'east',
  'west',
  'north',
  'leftBumper',
  'rightBumper',
  'leftTrigger',
  'rightTrigger',
  'select',
  'start',
  'leftStickPress',
  'rightStickPress',
  'dpadUp',
  'dpadDown',
  'dpadLeft',
  'dpadRight',
  'home',
];
const STICKS = ['leftStick', 'rightStick'];

/** The controls, by what an Xbox pad prints on them. */
export const XboxButtons = {
  A: 'south',
  B: 'east',
  X: 'west',
  Y: 'north',
  LB: 'leftBumper',
  RB: 'rightBumper',
  LT: 'leftTrigger',
  RT: 'rightTrigger',
  View: 'select',
  Menu: 'start',
  LS: 'leftStickPress',
  RS: 'rightStickPress',
  Guide: 'home',
} as const;

/** The controls, by what a PlayStation pad prints on them. */
export const PlayStationButtons = {
  Cross: 'south',
  Circle: 'east',
  Square: 'west',
  Triangle: 'north',
  L1: 'leftBumper',
  R1: 'rightBumper',
  L2: 'leftTrigger',
  R2: 'rightTrigger',
  Share: 'select',
  Options: 'start',
  L3: 'leftStickPress',
  R3: 'rightStickPress',
  PS: 'home',
} as const;

/** The controls, by what a Switch pad prints on them. */
export const SwitchButtons = {
  B: 'south',
  A: 'east',
  Y: 'west',
  X: 'north',
  L: 'leftBumper',
  R: 'rightBumper',
  ZL: 'leftTrigger',
  ZR: 'rightTrigger',
  Minus: 'select',
  Plus: 'start',
  LS: 'leftStickPress',
  RS: 'rightStickPress',
  Home: 'home',
} as const;

export function checkMappings(operation: string, mappings: readonly GamepadMapping[]): void {
  const isLocation = (location: unknown): boolean =>
    isRecord(location)
      ? Number.isInteger(location.axis) &&
        Number.isFinite(location.to) &&
        location.to !== (location.from ?? 0)
      : Number.isInteger(location);
  const isMapping = (mapping: GamepadMapping): boolean =>
    typeof mapping?.id === 'string' &&
    isRecord(mapping.controls) &&
    Object.values(mapping.controls).every(isLocation);
  checkArgument(
    Array.isArray(mappings) && mappings.every(isMapping),
    operation,
    'a mapping is malformed',
    'Give each an id, and controls that are button indexes or { axis, from, to }',
  );
}

/** The value of each control of a pad. */
export function readPad(
  { buttons, axes }: Gamepad,
  deadZone: number,
  { controls }: Pick<GamepadMapping, 'controls'> = { controls: {} },
): Map<string, number> {
  const buttonValue = (index: number): number =>
    buttons[index]?.value || (buttons[index]?.pressed ? 1 : 0);
  const locations = Object.values(controls);
  // A button or an axis that a mapping uses no longer has its standard meaning.
  const unmappedAxisValue = (axis: number): number =>
    locations.some((location) => typeof location === 'object' && location.axis === axis)
      ? 0
      : axes[axis] || 0;

  const values = new Map<string, number>(
    STICKS.flatMap((stick, stickIndex) =>
      vectorToButtons(stick, {
        x: unmappedAxisValue(stickIndex * 2),
        y: unmappedAxisValue(stickIndex * 2 + 1),
      }),
    ),
  );
  for (const index of buttons.keys()) {
    if (!locations.includes(index))
      values.set(STANDARD_BUTTONS[index] ?? `button${index}`, buttonValue(index));
  }
  for (const [name, location] of Object.entries(controls)) {
    if (typeof location === 'number') values.set(name, buttonValue(location));
    else if (location) {
      const { axis, from = 0, to } = location;
      values.set(name, ((axes[axis] ?? from) - from) / (to - from));
    }
  }
  for (const stick of STICKS) {
    const directionValue = (side: Directions<''>): number =>
      Math.max(0, values.get(stick + side) ?? 0);
    const raw = {
      x: directionValue('Right') - directionValue('Left'),
      y: directionValue('Down') - directionValue('Up'),
    };
    for (const [name, value] of vectorToButtons(stick, applyDeadZone(raw, deadZone)))
      values.set(name, value);
  }
  return values;
}
