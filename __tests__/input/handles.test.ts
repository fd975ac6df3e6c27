import { expect, it } from '@jest/globals';
import {
  createControls,
  createGamepad,
  createJoystick,
  createKeyboard,
  createPointer,
  createVirtualButtons,
} from 'rx-world/input';
import { config } from 'rxjs';
import { reactive } from 'vue';
import { warningsOf } from '../helpers';
import { element, point, usePage, world } from './page';

usePage();

const DEVICES = [
  createKeyboard,
  createPointer,
  createGamepad,
  createJoystick,
  createVirtualButtons,
];
const codesOf = (action: () => unknown) => warningsOf(action).map(({ code }) => code);

it('devices and controls work inside reactive state, and end by Symbol.dispose', () => {
  const handles = [...DEVICES.map((create) => create(world)), createControls(world, [], {})];
  let completions = 0;
  for (const handle of reactive(handles)) {
    handle.change$.subscribe({ complete: () => completions++ });
    handle[Symbol.dispose]();
  }
  expect(completions).toBe(6);
});

it('an attachment inside reactive state ends by Symbol.dispose', () => {
  const buttons = createVirtualButtons(world);
  const target = element();
  const state = reactive({ attachment: buttons.attach('fire', target) });
  point('down', 0, 0, {}, target);
  expect(buttons.pressed('fire')).toBe(true);
  state.attachment[Symbol.dispose]();
  point('down', 0, 0, {}, target);
  expect([buttons.pressed('fire'), state.attachment.closed]).toEqual([false, true]);
});

it.each(DEVICES)('%p warns of an unknown option, and of what is not options', (create) => {
  expect(codesOf(() => create(world, { name: 'known' }))).toEqual([]);
  expect(codesOf(() => create(world, { nmae: 'typo' } as never))).toEqual(['UNKNOWN_OPTION']);
  for (const misplaced of [0, element()])
    expect(codesOf(() => create(world, misplaced as never))).toEqual(['SUSPECT_ARGUMENT']);
});

it('an async accepts function gets a warning, and its rejection is reported', async () => {
  const reported = new Promise((resolve) => (config.onUnhandledError = resolve));
  const accepts = () => Promise.reject(new Error('late')) as never;
  createJoystick(world, { pointer: createPointer(world), accepts });
  expect(codesOf(() => point('down', 0, 0))).toEqual(['ASYNC_CALLBACK']);
  expect(await reported).toEqual(new Error('late'));
  config.onUnhandledError = null;
});
