import { createLoop } from 'rx-world';
import * as components from './game/components';
import { Game } from './game/game';
import { keepBestScore } from './ui/best-score';
import { attachControls } from './ui/controls';
import { element } from './ui/element';
import { showHud } from './ui/hud';
import { showStage } from './view/stage';

async function main(): Promise<void> {
  const game = new Game();
  const { world } = game;
  await showStage(game, element('stage'));
  keepBestScore(world);
  showHud(game);
  attachControls(game);

  // A pause stops time but not frames, so that a pad is still polled and can end it.
  const loop = createLoop(world).start();
  world.resources.field$(components.Session, 'screen').subscribe((screen) => {
    loop.timeScale = screen === 'paused' ? 0 : 1;
  });

  // For the browser's console.
  Object.assign(window, { asteroids: { world, loop, ...components } });
}

main().catch((error: unknown) => {
  element('menu').textContent = `The game could not start. ${String(error)}`;
  throw error;
});
