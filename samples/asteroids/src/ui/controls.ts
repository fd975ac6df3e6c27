import type { World } from 'rx-world';
import {
  createControls,
  createGamepad,
  createJoystick,
  createKeyboard,
  createPointer,
  createVirtualButtons,
  pageFocused$,
  type InputDevice,
} from 'rx-world/input';
import { Helm } from '../game/components';
import { pause, play, playOrPause, togglePause } from '../game/states';
import { element } from './element';

/** Turns the keyboard, the touch controls and the first pad into orders for the helm. */
export function attachControls(world: World): void {
  const helm = world.resources.require(Helm);
  const devices = [createKeyboard(world), createGamepad(world), ...touchControls(world)];
  const controls = createControls(world, devices, {
    actions: {
      thrust: ['keyboard:ArrowUp', 'keyboard:KeyW', 'gamepad:rightTrigger'],
      fire: ['keyboard:Space', 'gamepad:south', 'touch:fire'],
      play: ['keyboard:Enter'],
      pause: ['keyboard:KeyP', 'keyboard:Escape'],
      playOrPause: ['gamepad:start'],
    },
    axes: {
      turn: [
        'keyboard:ArrowX',
        'gamepad:dpadX',
        { negative: 'keyboard:KeyA', positive: 'keyboard:KeyD' },
      ],
    },
    vectors: { aim: ['gamepad:leftStick', 'joystick:stick'] },
  });

  controls.press$.subscribe((action) => {
    if (action === 'play') play(world);
    if (action === 'pause') togglePause(world);
    if (action === 'playOrPause') playOrPause(world);
  });
  pageFocused$().subscribe((isFocused) => isFocused || pause(world));

  function steer(): void {
    const { x, y } = controls.vector('aim');
    const reach = Math.hypot(x, y);
    helm.heading = reach > 0 ? Math.atan2(y, x) : undefined;
    helm.turn = controls.axis('turn');
    helm.thrust = Math.max(controls.value('thrust'), (reach - 0.6) / 0.4);
    // A tap that is over before the step begins still fires.
    helm.fire = controls.pressed('fire') || controls.justPressed('fire');
  }

  world.addSystem(steer, { phase: 'fixed', before: 'pilot' });
}

/** The on-screen stick and fire button. The devices keep the state, and this draws it. */
function touchControls(world: World): InputDevice[] {
  const [steering, base, knob, fire] = ['steering', 'stick', 'knob', 'fire'].map(element);
  createPointer(world).down$.subscribe(({ type }) => {
    document.body.classList.toggle('touch', type !== 'mouse');
  });

  const stick = createJoystick(world, {
    radius: 60,
    pointer: createPointer(world, { target: steering }),
  });
  stick.state$.subscribe(({ isActive, origin, knob: { x, y } }) => {
    base.style.cssText = isActive ? `left: ${origin.x}px; top: ${origin.y}px` : '';
    knob.style.translate = `${x - origin.x}px ${y - origin.y}px`;
  });

  const buttons = createVirtualButtons<'fire'>(world, { name: 'touch' });
  buttons.attach('fire', fire);
  buttons.pressed$('fire').subscribe((isHeld) => fire.classList.toggle('held', isHeld));
  return [stick, buttons];
}
