import type { World } from 'rx-world';
import {
  createControls,
  createGamepad,
  createJoystick,
  createKeyboard,
  createPointer,
} from 'rx-world/input';
import { auditTime, type Observable } from 'rxjs';
import type { Direction } from '../common/protocol';

const WASD = {
  up: 'keyboard:KeyW',
  left: 'keyboard:KeyA',
  down: 'keyboard:KeyS',
  right: 'keyboard:KeyD',
} as const;

/** The direction asked for, then its changes, at most 30 a second. Completes with the world. */
export function direction$(world: World, surface: HTMLElement): Observable<Direction> {
  const pointer = createPointer(world, { target: surface });
  const stick = createJoystick(world, { pointer, follow: true });
  return createControls(world, [createKeyboard(world), createGamepad(world), stick], {
    vectors: { move: ['keyboard:Arrow', WASD, 'gamepad:leftStick', 'joystick:stick'] },
  })
    .vector$('move')
    .pipe(auditTime(1000 / 30));
}
