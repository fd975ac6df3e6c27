import { expect, it, jest } from '@jest/globals';
import { createKeyboard, createPointer } from 'rx-world/input';
import { record } from '../helpers';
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

it('releases a key without a code, even if Shift comes up first', () => {
  const keyboard = createKeyboard(world);
  down('', 'Z');
  expect(keyboard.pressed('z')).toBe(true);
  up('', 'z');
  expect(keyboard.pressed('z')).toBe(false);
});

it('releases both Shift keys when a key-up says that neither is held', () => {
  const keyboard = createKeyboard(world);
  const releases = record(keyboard.release$);
  for (const code of ['ShiftLeft', 'ShiftRight']) down(code, 'Shift');
  fire('keyup', { code: 'ShiftLeft', key: 'Shift', shiftKey: true });
  expect(releases.splice(0)).toEqual(['ShiftLeft']);
  down('ShiftLeft', 'Shift');
  fire('keyup', { code: 'ShiftRight', key: 'Shift', shiftKey: false });
  expect([releases, keyboard.pressed('Shift')]).toEqual([['ShiftRight', 'ShiftLeft'], false]);
});

it('releases its keys when the context menu opens, but not when that is prevented', () => {
  jest.useFakeTimers({ doNotFake: ['Date', 'nextTick'] });
  const keyboard = createKeyboard(world);
  const heldAfterMenu = () => {
    down('KeyW');
    fire('contextmenu', {}, element());
    jest.runOnlyPendingTimers();
    return keyboard.pressed('KeyW');
  };
  const afterOpened = heldAfterMenu();
  createPointer(world, { preventDefault: true });
  const afterPrevented = heldAfterMenu();
  jest.useRealTimers();
  expect([afterOpened, afterPrevented]).toEqual([false, true]);
});

it('knows a dead key by its code, and hears it come up in the composition that it began', () => {
  const log = record(createKeyboard(world).pressed$('Quote'));
  down('Quote', 'Dead');
  fire('keyup', { code: 'Quote', key: 'Dead', isComposing: true });
  expect(log).toEqual([false, true, false]);
});
