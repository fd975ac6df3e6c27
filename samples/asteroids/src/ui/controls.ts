import { Helm } from '../game/components';
import type { Game } from '../game/game';
import { element } from './element';

const STICK_RADIUS = 60;
const DEAD_ZONE = 0.2;
const PAD = { a: 0, trigger: 7, start: 9, left: 14, right: 15 };

/** Turns the keyboard, the touch controls and the first pad into orders for the helm. */
export function attachControls(game: Game): void {
  const helm = game.world.resources.require(Helm);
  const keys = watchKeys(game);
  const touch = watchTouch();
  let wasStart = false;

  function steer(): void {
    const pad = navigator.getGamepads?.().find((candidate) => candidate?.connected);
    const button = (index: number): number => pad?.buttons[index]?.value ?? 0;
    const held = (...codes: string[]): number => Number(codes.some((code) => keys.has(code)));

    const isStart = button(PAD.start) > 0;
    if (isStart && !wasStart) game.playOrPause();
    wasStart = isStart;

    const [x = 0, y = 0] = touch.stick ?? pad?.axes ?? [];
    const reach = Math.min(1, Math.hypot(x, y));
    helm.heading = reach > DEAD_ZONE ? Math.atan2(y, x) : undefined;
    helm.turn =
      (held('ArrowRight', 'KeyD') || button(PAD.right)) -
      (held('ArrowLeft', 'KeyA') || button(PAD.left));
    helm.thrust = Math.max(held('ArrowUp', 'KeyW'), button(PAD.trigger), (reach - 0.6) / 0.4);
    helm.fire = touch.fire || held('Space') + button(PAD.a) > 0;
  }

  game.world.addSystem(steer, { phase: 'input' });
}

function watchKeys(game: Game): ReadonlySet<string> {
  const keys = new Set<string>();
  addEventListener('keydown', ({ code, repeat }) => {
    keys.add(code);
    if (repeat) return;
    if (code === 'Enter') game.play();
    if (code === 'KeyP' || code === 'Escape') game.togglePause();
  });
  addEventListener('keyup', ({ code }) => keys.delete(code));
  addEventListener('blur', () => {
    keys.clear();
    game.pause();
  });
  return keys;
}

function watchTouch(): { stick?: number[]; fire: boolean } {
  const touch: { stick?: number[]; fire: boolean } = { fire: false };
  const [steering, stick, knob, fire] = ['steering', 'stick', 'knob', 'fire'].map(element);
  let origin: PointerEvent | undefined;

  addEventListener('pointerdown', ({ pointerType }) => {
    document.body.classList.toggle('touch', pointerType !== 'mouse');
  });
  steering.onpointerdown = (event) => {
    origin ??= event;
    Object.assign(stick.style, { left: `${origin.x}px`, top: `${origin.y}px` });
  };
  steering.onpointermove = ({ pointerId, x, y }) => {
    if (pointerId !== origin?.pointerId) return;
    const offset = [x - origin.x, y - origin.y];
    touch.stick = offset.map((part) => part / Math.max(STICK_RADIUS, Math.hypot(...offset)));
    knob.style.translate = touch.stick.map((part) => `${part * STICK_RADIUS}px`).join(' ');
  };
  steering.onpointerup = steering.onpointercancel = ({ pointerId }) => {
    if (pointerId !== origin?.pointerId) return;
    origin = touch.stick = undefined;
    stick.style.cssText = knob.style.cssText = '';
  };
  fire.onpointerdown =
    fire.onpointerup =
    fire.onpointercancel =
      ({ type }) => {
        touch.fire = fire.classList.toggle('held', type === 'pointerdown');
      };
  return touch;
}
