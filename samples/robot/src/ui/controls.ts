import { createControls, createKeyboard } from 'rx-world/input';
import { Vector3, type Camera } from 'three';
import { targetPosition } from '../sim/readings';
import { Mode, type Robot } from '../sim/robot';

const METRES_A_SECOND = 0.35;
const RADIANS_A_SECOND = 1.2;

/** Connects the keys, and the buttons whose ids are the names of commands. */
export function attachControls(robot: Robot, camera: Camera): void {
  const { world } = robot;
  const commands: Record<string, [key: string, run: () => void]> = {
    pause: ['KeyP', () => robot.togglePause()],
    slower: ['Minus', () => robot.changeSpeed(-1)],
    faster: ['Equal', () => robot.changeSpeed(1)],
    reset: ['Backspace', () => robot.reset()],
    record: ['KeyR', () => robot.toggleMode(Mode.recording)],
    replay: ['KeyT', () => robot.toggleMode(Mode.replay)],
  };
  const keyboard = createKeyboard(world);
  for (const [id, [key, run]] of Object.entries(commands)) {
    document.getElementById(id)!.addEventListener('click', run);
    // Shortcuts such as Ctrl+R are the browser's.
    keyboard.keyDown$.subscribe(({ code, repeat, ctrlKey, metaKey }) => {
      if (code === key && !repeat && !ctrlKey && !metaKey) run();
    });
  }
  keyboard.press$.subscribe((key) => {
    if (/^Digit[1-4]$/.test(key)) robot.selectJoint(Number(key.at(-1)) - 1);
  });

  const controls = createControls(world, [keyboard], {
    axes: {
      lift: [{ negative: 'keyboard:KeyQ', positive: 'keyboard:KeyE' }],
      jog: [{ negative: 'keyboard:KeyZ', positive: 'keyboard:KeyX' }],
    },
    vectors: {
      move: [
        'keyboard:Arrow',
        {
          left: 'keyboard:KeyA',
          right: 'keyboard:KeyD',
          up: 'keyboard:KeyW',
          down: 'keyboard:KeyS',
        },
      ],
    },
  });
  world.addSystem(
    (_world, seconds) => {
      const { x, y } = controls.vector('move');
      const right = new Vector3(1, 0, 0).applyQuaternion(camera.quaternion);
      const yaw = Math.atan2(right.y, right.x);
      const move = new Vector3(x, -y, controls.axis('lift')).applyAxisAngle(camera.up, yaw);
      if (move.lengthSq() > 0)
        robot.moveTarget(targetPosition(world).addScaledVector(move, METRES_A_SECOND * seconds));
      if (controls.axis('jog')) robot.jog(controls.axis('jog') * RADIANS_A_SECOND * seconds);
    },
    { name: 'keys', phase: 'fixed', before: 'simulation' },
  );
}
