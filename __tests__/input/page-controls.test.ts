import { expect, it } from '@jest/globals';
import { setTimeout } from 'node:timers/promises';
import {
  createControls,
  createKeyboard,
  createPointer,
  createVirtualButtons,
} from 'rx-world/input';
import { element, fire, point, usePage, world } from './page';

usePage();

it.each([
  ['<button></button>', ['Enter', ' ']],
  ['<input type="submit">', ['Enter', ' ']],
  ['<input type="checkbox">', [' ']],
  ['<input type="radio">', [' ', 'ArrowUp']],
  ['<input type="range">', ['ArrowUp']],
  ['<a href="#"></a>', ['Enter']],
  ['<canvas tabindex="0"></canvas>', []],
])('preventDefault leaves %s the keys %j', (html, expected) => {
  const codes = { Enter: 'Enter', Space: ' ', ArrowUp: 'ArrowUp' };
  createKeyboard(world, { preventDefault: Object.keys(codes) });
  document.body.innerHTML = html;
  const allowed = Object.entries(codes).filter(
    ([code, key]) => !fire('keydown', { code, key }, document.body.firstChild!).defaultPrevented,
  );
  expect(allowed.map(([, key]) => key)).toEqual(expected);
});

it.each([
  { pointerType: 'mouse', opens: true, staysDown: false },
  { pointerType: 'mouse', opens: false, staysDown: true },
  { pointerType: 'touch', opens: true, staysDown: true },
])(
  'a context menu releases the mouse alone, and only if it opens: %j',
  async ({ pointerType, opens, staysDown }) => {
    const target = element();
    const pointer = createPointer(world);
    const buttons = createVirtualButtons(world);
    buttons.attach('fire', target);
    point('down', 0, 0, { pointerType }, target);
    if (!opens) document.addEventListener('contextmenu', (event) => event.preventDefault());
    fire('contextmenu', {}, document.body);
    await setTimeout(5);
    expect([pointer.pressed('primary'), buttons.pressed('fire')]).toEqual([staysDown, staysDown]);
  },
);

it.each(['controls', 'device'])(
  'controls see a tap that a subscriber of the %s makes',
  (source) => {
    const buttons = createVirtualButtons(world);
    const controls = createControls(world, [buttons], {
      actions: { combo: ['virtual:combo'], fire: ['virtual:fire'] },
    });
    const log: string[] = [];
    controls.press$.subscribe((name) => log.push(`press ${name}`));
    controls.release$.subscribe((name) => log.push(`release ${name}`));
    (source === 'controls' ? controls : buttons).press$.subscribe((name: string) => {
      if (name !== 'combo') return;
      buttons.press('fire');
      buttons.release('fire');
    });
    buttons.press('combo');
    world.update(1);
    expect(log).toEqual(['press combo', 'press fire', 'release fire']);
    expect(controls.justPressed('fire')).toBe(true);
  },
);
