import { expect, it, jest } from '@jest/globals';
import { createGamepad, PlayStationButtons, SwitchButtons, XboxButtons } from 'rx-world/input';
import { record } from '../helpers';
import { fakePad, fire, pads, seenIn, usePage, world } from './page';

usePage();

function plug(index = 0, id?: string) {
  return (pads[index] = fakePad(index, id));
}

it('is read before any system, and shows a press once', () => {
  const seen = (['input', 'fixed'] as const).map((phase) =>
    seenIn(phase, () => gamepad.justPressed('south')),
  );
  const gamepad = createGamepad(world);
  plug().buttons[0].value = 1;
  world.update(1);
  world.update(1);
  expect(seen).toEqual([
    [true, false],
    [true, false],
  ]);
  expect([XboxButtons.A, PlayStationButtons.Cross, SwitchButtons.B]).toEqual([
    'south',
    'south',
    'south',
  ]);
});

it.each(['gamepaddisconnected', 'blur'])('releases once on %s', (type) => {
  const gamepad = createGamepad(world);
  const log = record(
    gamepad.release$,
    undefined,
    record(gamepad.connect$, () => 'found'),
  );
  record(gamepad.disconnect$, () => 'lost', log);
  plug().buttons[9].value = 1;
  world.update();
  if (type !== 'blur') pads[0] = null;
  fire(type);
  world.update();
  expect(log).toEqual(type === 'blur' ? ['found', 'start'] : ['found', 'start', 'lost']);
  expect(gamepad.pressed('start')).toBe(false);
});

it('has a round dead zone, and triggers that do not chatter', () => {
  const gamepad = createGamepad(world, { deadZone: 0.2 });
  const pad = plug();
  pad.axes = [0.1, 0.1, 0, -0.6];
  const log = record(gamepad.pressed$('rightTrigger'));
  for (const value of [0.45, 0.5, 0.45, 0.5, 0.3]) {
    pad.buttons[7].value = value;
    world.update();
  }
  expect(log).toEqual([false, true, false]);
  expect(gamepad.vector('leftStick')).toEqual({ x: 0, y: 0 });
  expect(gamepad.vector('rightStick').y).toBeCloseTo(-0.5);
});

it('reads only its own pad, through a custom mapping', () => {
  const controls = { south: 2, leftTrigger: { axis: 2, from: -1, to: 1 } };
  const gamepad = createGamepad(world, { index: 1, mappings: [{ id: 'Odd', controls }] });
  const presses = record(gamepad.press$);
  plug(0).buttons[1].value = 1;
  Object.assign(plug(1, 'An Odd Pad'), { axes: [0, 0, 1] }).buttons[2].value = 1;
  world.update();
  expect(presses.sort()).toEqual(['leftTrigger', 'south']);
});

it('rumbles where it can, and says whether it did', async () => {
  const gamepad = createGamepad(world);
  const pad = plug();
  expect(await gamepad.rumble(1)).toBe(false);
  const playEffect = jest.fn(async (..._args: unknown[]) => 'complete');
  Object.assign(pad, { vibrationActuator: { playEffect } });
  expect(await gamepad.rumble(0.25, 1, 0.5)).toBe(true);
  expect(playEffect.mock.calls).toEqual([
    ['dual-rumble', { duration: 250, strongMagnitude: 1, weakMagnitude: 0.5 }],
  ]);
});

it('plays a long rumble in parts of five seconds, until it is preempted or disposed', async () => {
  const gamepad = createGamepad(world);
  const durations: number[] = [];
  let result = 'complete';
  const playEffect = async (_type: string, { duration }: { duration: number }) => {
    durations.push(duration);
    return result;
  };
  Object.assign(plug(), { vibrationActuator: { playEffect } });
  expect([await gamepad.rumble(12), durations.splice(0)]).toEqual([true, [5000, 5000, 2000]]);
  result = 'preempted';
  expect([await gamepad.rumble(12), durations.splice(0)]).toEqual([false, [5000]]);
  result = 'complete';
  const played = gamepad.rumble(12);
  gamepad.dispose();
  expect([await played, durations]).toEqual([false, [5000]]);
});

it('stays released while the page is hidden, even if frames go on', () => {
  const log = record(createGamepad(world).pressed$('south'));
  plug().buttons[0].value = 1;
  const setHidden = (value: boolean) => {
    Object.defineProperty(document, 'hidden', { value, configurable: true });
    fire('visibilitychange', {}, document);
    world.update();
  };
  world.update();
  setHidden(true);
  expect(log).toEqual([false, true, false]);
  setHidden(false);
  expect(log).toEqual([false, true, false, true]);
});
