import type { World } from 'rx-world';
import {
  createControls,
  createGamepad,
  createJoystick,
  createKeyboard,
  createPointer,
} from 'rx-world/input';
import { splitInput, type Input } from '../common/movement';
import { oriented } from './orientation';

const WASD = {
  up: 'keyboard:KeyW',
  left: 'keyboard:KeyA',
  down: 'keyboard:KeyS',
  right: 'keyboard:KeyD',
} as const;

/** Calls `move` in each frame in which the player steers. A drag may begin anywhere on `surface`. */
export function steerWithControls(
  world: World,
  surface: HTMLElement,
  move: (input: Input) => void,
): void {
  const pointer = createPointer(world, { target: surface });
  const stick = createJoystick(world, { pointer, follow: true });
  const controls = createControls(world, [createKeyboard(world), createGamepad(world), stick], {
    vectors: { move: ['keyboard:Arrow', WASD, 'gamepad:leftStick', 'joystick:stick'] },
  });
  world.addSystem((_world, seconds) => {
    const { x, y } = oriented(controls.vector('move'));
    if (x === 0 && y === 0) return;
    for (const input of splitInput({ x, y, seconds })) move(input);
  });
}
