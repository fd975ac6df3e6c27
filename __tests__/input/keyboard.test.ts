import { expect, it } from '@jest/globals';
import { createKeyboard } from 'rx-world/input';
import { record } from '../support';
import { down, element, fire, up, usePage, world } from './page';

usePage();

it('knows a key by code and by character, even if Shift changes it before it comes up', () => {
  const keyboard = createKeyboard(world);
  const presses = record(keyboard.press$);
  down('KeyW', 'z');
  down('ShiftLeft', 'Shift');
  down('KeyW', 'Z', { repeat: true });
  const held = () => ['KeyW', 'Z', 'w', 'Shift'].filter((name) => keyboard.pressed(name));
  expect(held()).toEqual(['KeyW', 'Z', 'Shift']);
  up('KeyW', 'Z');
  expect(held()).toEqual(['Shift']);
  expect(presses).toEqual(['KeyW', 'ShiftLeft']);
});

it('ignores typing, in a shadow root too, but hears a held key come up there', () => {
  const log = record(createKeyboard(world).pressed$('KeyA'));
  const field = element()
    .attachShadow({ mode: 'open' })
    .appendChild(document.createElement('input'));
  for (const target of [field, element('textarea')]) fire('keydown', { code: 'KeyA' }, target);
  down('KeyA', 'a', { isComposing: true });
  expect(log).toEqual([false]);
  down('KeyA');
  fire('keyup', { code: 'KeyA' }, field);
  expect(log).toEqual([false, true, false]);
});

it('releases a held key on blur, with one event', () => {
  const releases = record(createKeyboard(world).release$);
  down('KeyA', 'a');
  fire('blur');
  expect(releases).toEqual(['KeyA']);
  up('KeyA', 'a');
  expect(releases).toEqual(['KeyA']);
});

it('makes up for the key-ups that macOS drops while Command is held', () => {
  const keyboard = createKeyboard(world);
  const log = record(keyboard.pressed$('KeyZ'));
  down('ShiftLeft', 'Shift');
  down('MetaLeft', 'Meta');
  down('KeyZ', 'z');
  down('KeyZ', 'z');
  up('MetaLeft', 'Meta');
  expect(log).toEqual([false, true, false, true, false]);
  expect(keyboard.pressed('Shift')).toBe(true);
});

it('prevents the default of the listed keys, and leaves shortcuts alone', () => {
  createKeyboard(world, { preventDefault: ['KeyR'] });
  const events = [down('KeyR'), down('KeyT'), down('KeyR', 'r', { ctrlKey: true })];
  expect(events.map((event) => event.defaultPrevented)).toEqual([true, false, false]);
});
