import { it } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import { World } from 'rx-world';
import {
  createControls,
  createGamepad,
  createVirtualButtons,
  XboxButtons,
  type InputVector,
} from 'rx-world/input';
import type { Observable } from 'rxjs';

it('takes the names of controls from their bindings', () => {
  const world = new World();
  const gamepad = createGamepad(world);
  const controls = createControls(world, [gamepad, createVirtualButtons<'fire'>(world)], {
    actions: { fire: [`gamepad:${XboxButtons.A}`], jump: [] },
    axes: { turn: ['gamepad:leftStickX'] },
    vectors: { move: ['gamepad:dpad'] },
  });
  expectTypeOf(controls.press$).toEqualTypeOf<Observable<'fire' | 'jump'>>();
  expectTypeOf(controls.axis).parameter(0).toEqualTypeOf<'turn'>();
  expectTypeOf(controls.vector('move')).toEqualTypeOf<InputVector>();
  // @ts-expect-error: a pad's buttons are named by place.
  gamepad.pressed('A');
});
