import loadMujoco from '@mujoco/mujoco';
import { createLoop } from 'rx-world';
import * as readings from './sim/readings';
import { Robot, Transport } from './sim/robot';
import { attachControls } from './ui/controls';
import { showHud } from './ui/hud';
import { showStage } from './view/stage';

async function main(): Promise<void> {
  const robot = new Robot(await loadMujoco());
  const camera = showStage(robot, document.querySelector('canvas')!);
  showHud(robot);
  attachControls(robot, camera);

  const loop = createLoop(robot.world, { maxDelta: 0.1 }).start();
  robot.world.resources
    .field$(Transport, 'speed')
    .subscribe((speed = 1) => (loop.timeScale = speed));

  // For the browser's console.
  Object.assign(window, { lab: { robot, loop, camera, ...readings } });
}

main().catch((error: unknown) => {
  document.getElementById('status')!.textContent = `Could not start. ${String(error)}`;
  throw error;
});
