export type { AxisBinding, Binding, Bindings, VectorBinding } from './bindings';
export { enterFullscreen, enterPointerLock } from './browser-requests';
export {
  fullscreen$,
  orientation$,
  pageFocused$,
  pageVisible$,
  pointerLocked$,
  pointerPrecision$,
  viewSize$,
  type ViewSize,
} from './browser-state';
export { createControls, type Controls } from './controls';
export {
  createGamepad,
  type GamepadDevice,
  type GamepadInfo,
  type GamepadOptions,
} from './gamepad';
export {
  PlayStationButtons,
  SwitchButtons,
  XboxButtons,
  type GamepadControl,
  type GamepadMapping,
} from './gamepad-layout';
export {
  createJoystick,
  type JoystickDevice,
  type JoystickOptions,
  type JoystickState,
} from './joystick';
export { createKeyboard, type KeyboardDevice, type KeyboardOptions } from './keyboard';
export {
  createPointer,
  type PointerButton,
  type PointerContact,
  type PointerDevice,
  type PointerOptions,
} from './pointer';
export type { ButtonSource, DeviceOptions, InputDevice, InputVector } from './types';
export { createVirtualButtons, type VirtualButtons } from './virtual-buttons';
