import { checkArgument, isRecord } from './check';
import type { InputDevice, InputVector } from './types';
import { buttonsToVector } from './vector';

/** A button, as `device:button`. With `+`, several that are held together: `keyboard:Shift+KeyA`. */
export type Binding = string;

/** One direction of a stick, such as `gamepad:leftStickX`, or two buttons. */
export type AxisBinding = string | { readonly negative?: Binding; readonly positive?: Binding };

/** A stick, such as `gamepad:leftStick` or `keyboard:Arrow`, or four buttons. */
export type VectorBinding =
  | string
  | {
      readonly left?: Binding;
      readonly right?: Binding;
      readonly up?: Binding;
      readonly down?: Binding;
    };

/** What each name is bound to. It is plain data, and survives JSON. */
export interface Bindings<
  Action extends string = string,
  Axis extends string = string,
  Vector extends string = string,
> {
  /** Things that are pressed. */
  readonly actions?: { readonly [Name in Action]: readonly Binding[] };
  /** Numbers from -1 to 1. */
  readonly axes?: { readonly [Name in Axis]: readonly AxisBinding[] };
  /** Directions in two dimensions, no longer than 1. */
  readonly vectors?: { readonly [Name in Vector]: readonly VectorBinding[] };
}

/** Bindings, checked and turned into functions that read the devices. */
export interface Readers {
  readonly actions: Map<string, (() => number)[]>;
  readonly axes: Map<string, (() => number)[]>;
  readonly vectors: Map<string, (() => InputVector)[]>;
}

type Devices = readonly InputDevice[];

export function compileBindings(bindings: Required<Bindings>, devices: Devices): Readers {
  const compileAll = <T>(
    kind: keyof Bindings,
    compileOne: (binding: unknown, operation: string, devices: Devices) => T,
  ): Map<string, T[]> =>
    new Map(
      Object.entries<unknown>(bindings[kind]).map(([name, list]) => {
        const operation = `bind ${name}`;
        checkArgument(
          Array.isArray(list),
          operation,
          'its bindings are not a list',
          'Pass an array',
        );
        return [name, list.map((binding) => compileOne(binding, operation, devices))];
      }),
    );
  return {
    actions: compileAll('actions', compileButton),
    axes: compileAll('axes', compileAxis),
    vectors: compileAll('vectors', compileVector),
  };
}

/** The groups that `pattern` captures. There are none unless `binding` is a string that matches. */
function matchGroups(binding: unknown, pattern: RegExp): string[] {
  if (typeof binding !== 'string') return [];
  return pattern.exec(binding)?.slice(1) ?? [];
}

function compileButton(binding: unknown, operation: string, devices: Devices): () => number {
  const [name, buttons] = matchGroups(binding, /^([^:]+):(.+)$/);
  const remedy = "Write it as device:button, as in 'keyboard:Space'";
  checkArgument(name && buttons, operation, `${JSON.stringify(binding)} is not a binding`, remedy);
  const device = devices.find((device) => device.name === name);
  const names = devices.map((device) => device.name).join(', ');
  checkArgument(
    device,
    operation,
    `no device is named "${name}"`,
    `Add it to the devices (${names})`,
  );
  // A plus at the end is the character itself.
  const chord = buttons.split(/\+(?!$)/);
  return () => Math.min(...chord.map((button) => device.value(button)));
}

/** Reads the buttons of an object with some of these keys, and no others. */
function compileDirections(binding: unknown, keys: string[], operation: string, devices: Devices) {
  checkArgument(
    isRecord(binding) && Object.keys(binding).every((key) => keys.includes(key)),
    operation,
    `${JSON.stringify(binding)} is not a binding of this kind`,
    `Name a stick, or pass { ${keys.join(', ')} }`,
  );
  return keys.map((key) =>
    binding[key] === undefined ? () => 0 : compileButton(binding[key], operation, devices),
  );
}

function compileAxis(binding: unknown, operation: string, devices: Devices): () => number {
  const [stick, axisLetter] = matchGroups(binding, /^(.+)([XY])$/);
  const [negativeSuffix, positiveSuffix] = axisLetter === 'X' ? ['Left', 'Right'] : ['Up', 'Down'];
  const pair = stick
    ? { negative: stick + negativeSuffix, positive: stick + positiveSuffix }
    : binding;
  const [negative, positive] = compileDirections(
    pair,
    ['negative', 'positive'],
    operation,
    devices,
  );
  return () => positive() - negative();
}

function compileVector(binding: unknown, operation: string, devices: Devices): () => InputVector {
  const suffixes = ['Left', 'Right', 'Up', 'Down'];
  // Checks the text as it was given, so that an error quotes it without a suffix.
  if (typeof binding === 'string') compileButton(binding, operation, devices);
  const readers =
    typeof binding === 'string'
      ? suffixes.map((suffix) => compileButton(binding + suffix, operation, devices))
      : compileDirections(binding, ['left', 'right', 'up', 'down'], operation, devices);
  return () => buttonsToVector('', (suffix) => readers[suffixes.indexOf(suffix)]());
}
