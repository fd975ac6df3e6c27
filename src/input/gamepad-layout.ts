import { check, isRecord } from './check';
import { shape, split, type Directions } from './vector';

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
const STANDARD = [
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
  const isPlace = (place: unknown): boolean =>
    isRecord(place)
      ? Number.isInteger(place.axis) && Number.isFinite(place.to) && place.to !== (place.from ?? 0)
      : Number.isInteger(place);
  const isMapping = (mapping: GamepadMapping): boolean =>
    typeof mapping?.id === 'string' &&
    isRecord(mapping.controls) &&
    Object.values(mapping.controls).every(isPlace);
  check(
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
  const valueOf = (index: number): number => buttons[index]?.value || +!!buttons[index]?.pressed;
  const places = Object.values(controls);
  // A button or an axis that a mapping uses no longer has its standard meaning.
  const freeAxis = (axis: number): number =>
    places.some((place) => typeof place === 'object' && place.axis === axis) ? 0 : axes[axis] || 0;

  const values = new Map<string, number>(
    STICKS.flatMap((stick, at) => split(stick, { x: freeAxis(at * 2), y: freeAxis(at * 2 + 1) })),
  );
  for (const index of buttons.keys()) {
    if (!places.includes(index)) values.set(STANDARD[index] ?? `button${index}`, valueOf(index));
  }
  for (const [name, place] of Object.entries(controls)) {
    if (typeof place === 'number') values.set(name, valueOf(place));
    else if (place) {
      const { axis, from = 0, to } = place;
      values.set(name, ((axes[axis] ?? from) - from) / (to - from));
    }
  }
  for (const stick of STICKS) {
    const half = (side: Directions<''>): number => Math.max(0, values.get(stick + side) ?? 0);
    const raw = { x: half('Right') - half('Left'), y: half('Down') - half('Up') };
    for (const [name, value] of split(stick, shape(raw, deadZone))) values.set(name, value);
  }
  return values;
}
