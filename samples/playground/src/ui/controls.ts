import type { World } from 'rx-world';
import {
  createControls,
  createGamepad,
  createJoystick,
  createKeyboard,
  createPointer,
  createVirtualButtons,
} from 'rx-world/input';
import { exhaustMap, filter, pairwise, startWith, takeUntil } from 'rxjs';
import { Intent } from '../entities/player/components';
import { Orbit } from '../stage/components';

export type TouchDevices = ReturnType<typeof attachControls>;

/** Turns every device into the player's `Intent` and the camera's `Orbit`. */
export function attachControls(world: World) {
  const keyboard = createKeyboard(world, { preventDefault: ['Space'] });
  const pointer = createPointer(world, { preventDefault: true });
  const stick = createJoystick(world, { radius: 44 });
  const buttons = createVirtualButtons<'jump'>(world);
  const controls = createControls(world, [keyboard, createGamepad(world), stick, buttons], {
    actions: {
      jump: ['keyboard:Space', 'gamepad:south', 'virtual:jump'],
      run: ['keyboard:Shift', 'gamepad:rightTrigger'],
    },
    axes: {
      orbit: [{ negative: 'keyboard:KeyQ', positive: 'keyboard:KeyE' }, 'gamepad:rightStickX'],
    },
    vectors: {
      move: [
        {
          left: 'keyboard:KeyA',
          right: 'keyboard:KeyD',
          up: 'keyboard:KeyW',
          down: 'keyboard:KeyS',
        },
        'keyboard:Arrow',
        'gamepad:leftStick',
        'joystick:stick',
      ],
    },
  });
  const orbit = world.resources.require(Orbit);

  function look(_world: World, delta: number): void {
    orbit.yaw -= 2.2 * controls.axis('orbit') * delta;
  }

  // A drag is followed by its id, since another finger may be on the stick.
  pointer.down$
    .pipe(
      exhaustMap((down) =>
        pointer.move$.pipe(
          filter(({ id }) => id === down.id),
          startWith(down),
          pairwise(),
          takeUntil(pointer.up$.pipe(filter(({ id }) => id === down.id))),
        ),
      ),
    )
    .subscribe(([from, to]) => (orbit.yaw -= 0.006 * (to.x - from.x)));

  function steer(): void {
    const { x, y } = controls.vector('move');
    const [sin, cos] = [Math.sin(orbit.yaw), Math.cos(orbit.yaw)];
    const isStickAtRim = Math.hypot(stick.state.vector.x, stick.state.vector.y) > 0.95;
    world.query(Intent).each((_entity, intent) => {
      intent.x = x * cos + y * sin;
      intent.z = y * cos - x * sin;
      intent.run = controls.pressed('run') || isStickAtRim;
      intent.jump = controls.justPressed('jump');
    });
  }

  world.addSystem(look, { name: 'look', phase: 'input' });
  world.addSystem(steer, { name: 'steer', phase: 'fixed', before: 'player' });
  return { stick, buttons };
}
