import { state$, type World } from 'rx-world';
import { combineLatest, distinctUntilChanged, map } from 'rxjs';
import { POWERS, Score, Session } from '../game/components';
import { POWER_SECONDS, secondsLeft } from '../game/powers';
import { Clock, pause, play, Screen } from '../game/states';
import { element } from './element';

const MENUS = {
  title: ['Asteroids', 'Play'],
  paused: ['Paused', 'Resume'],
  over: ['Game over', 'Play again'],
};

/** Binds the page to the world. Each part is written only when its value changes. */
export function showHud(world: World): void {
  const { resources } = world;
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
  combineLatest([state$(world, Screen), state$(world, Clock)]).subscribe(([screen, clock]) => {
    const shown = clock === 'paused' ? clock : (screen ?? 'title');
    document.body.dataset.screen = shown;
    if (shown === 'playing') return;
    write('heading', MENUS[shown][0]);
    write('play', MENUS[shown][1]);
  });
  for (const power of POWERS) {
    const left$ = world.frame$.pipe(map(() => secondsLeft(world, power)));
    left$.pipe(distinctUntilChanged()).subscribe((left) => {
      element(power).hidden = left <= 0;
      element(power).style.setProperty('--left', `${left / POWER_SECONDS}`);
    });
  }

  element('play').addEventListener('click', () => play(world));
  // Not `click`, which a second finger does not send while the first is steering.
  element('pause').addEventListener('pointerdown', () => pause(world));
}
