import { Powers, POWERS, Score, Session } from '../game/components';
import type { Game } from '../game/game';
import { POWER_SECONDS } from '../game/powers';
import { element } from './element';

const MENUS = {
  title: ['Asteroids', 'Play'],
  paused: ['Paused', 'Resume'],
  over: ['Game over', 'Play again'],
};

/** Binds the page to the world's resources. Each part is written only when its field changes. */
export function showHud(game: Game): void {
  const { resources } = game.world;
  const write = (id: string, text: string): void => void (element(id).textContent = text);
  const figure = (value: number): string => value.toLocaleString('en');

  resources.field$(Score, 'points').subscribe((points = 0) => {
    write('score', figure(points));
    write('final', `${figure(points)} points`);
  });
  resources.field$(Score, 'best').subscribe((best = 0) => write('best', figure(best)));
  resources
    .field$(Score, 'combo')
    .subscribe((combo = 0) => write('combo', combo > 1 ? `×${combo}` : ''));
  resources.field$(Session, 'wave').subscribe((wave) => write('wave', `${wave}`));
  resources.field$(Session, 'banner').subscribe((banner = '') => write('banner', banner));
  resources.field$(Session, 'lives').subscribe((lives = 0) => {
    write('lives', '▲'.repeat(lives));
    element('lives').ariaLabel = `Lives: ${lives}`;
  });
  resources.field$(Session, 'screen').subscribe((screen = 'title') => {
    document.body.dataset.screen = screen;
    if (screen === 'playing') return;
    write('heading', MENUS[screen][0]);
    write('play', MENUS[screen][1]);
  });
  for (const power of POWERS) {
    resources.field$(Powers, power).subscribe((left = 0) => {
      element(power).hidden = left <= 0;
      element(power).style.setProperty('--left', `${left / POWER_SECONDS}`);
    });
  }

  element('play').addEventListener('click', () => game.play());
  // Not `click`, which a second finger does not send while the first is steering.
  element('pause').addEventListener('pointerdown', () => game.pause());
}
