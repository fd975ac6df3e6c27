import { createLoop, During, state$ } from 'rx-world';
import { animationFrames, EMPTY, switchMap, tap } from 'rxjs';
import * as components from './game/components';
import { createGame } from './game/game';
import { Clock, Screen } from './game/states';
import { keepBestScore } from './ui/best-score';
import { attachControls } from './ui/controls';
import { element } from './ui/element';
import { showHud } from './ui/hud';
import { showStage } from './view/stage';

async function main(): Promise<void> {
  const world = createGame();
  await showStage(world, element('stage'));
  keepBestScore(world);
  showHud(world);
  attachControls(world);

  // A pause has frames of no length, so that a pad is still polled and can end it.
  const loop = createLoop(world).start();
  state$(world, Clock)
    .pipe(
      tap((clock) => (clock === 'paused' ? loop.pause() : loop.resume())),
      switchMap((clock) => (clock === 'paused' ? animationFrames() : EMPTY)),
    )
    .subscribe(() => world.update(0));

  // For the browser's console.
  Object.assign(window, { asteroids: { world, loop, During, Screen, ...components } });
}

main().catch((error: unknown) => {
  element('menu').textContent = `The game could not start. ${String(error)}`;
  throw error;
});
