import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { World } from 'rx-world';
import { createControls, createKeyboard, createVirtualButtons } from 'rx-world/input';
import { seenIn, tap, usePage, world } from './page';

usePage();

it.each([
  ['no fixed step', [0.5, 0.5, 1], [true, false]],
  ['one', [1, 1, 0], [true, false]],
  ['three', [3, 1, 0], [true, false, false, false]],
])('shows a tap once to each phase when its frame has %s', (_title, frames, steps) => {
  const keyboard = createKeyboard(world);
  const controls = createControls(world, [keyboard], { actions: { jump: ['keyboard:Space'] } });
  const reads = [
    () => keyboard.justPressed('Space'),
    () => keyboard.justReleased('Space'),
    () => controls.justPressed('jump'),
    () => controls.justReleased('jump'),
  ];
  const fixed = reads.map((read) => seenIn('fixed', read));
  const once = (['input', 'update', 'cleanup'] as const).flatMap((phase) =>
    reads.map((read) => seenIn(phase, read)),
  );
  tap('Space');
  for (const seconds of frames) world.update(seconds);
  for (const seen of fixed) expect(seen).toEqual(steps);
  for (const seen of once) expect(seen).toEqual([true, false, false]);
});

it('counts every tap once, whatever the frames and however taps bunch up', () => {
  const frame = fc.record({ taps: fc.nat(1), seconds: fc.constantFrom(0, 0.3, 1, 3) });
  fc.assert(
    fc.property(fc.array(fc.tuple(frame, frame, frame)), fc.nat(1), (groups, extra) => {
      const world = new World({ fixedStep: 1 });
      const buttons = createVirtualButtons(world);
      const counts = { taps: 0, fixed: 0, update: 0 };
      for (const phase of ['fixed', 'update'] as const)
        world.addSystem(() => void (counts[phase] += +buttons.justPressed('a')), { phase });
      for (const group of groups) {
        for (const [at, { taps, seconds }] of group.entries()) {
          for (let left = taps + (at ? 0 : extra); left > 0; left--, counts.taps++) {
            buttons.press('a');
            buttons.release('a');
          }
          world.update(seconds);
        }
        world.update(4);
      }
      expect(counts).toEqual({ taps: counts.taps, fixed: counts.taps, update: counts.taps });
    }),
    { seed: 5 },
  );
});

it('keeps four taps from a pause at most, and none after a flush', () => {
  const keyboard = createKeyboard(world);
  const seen = seenIn('fixed', () => +keyboard.justPressed('Space'));
  for (let taps = 0; taps < 20; taps++) tap('Space');
  world.update(6);
  tap('Space');
  keyboard.flush();
  world.update(1);
  expect(seen).toEqual([1, 1, 1, 1, 0, 0, 0]);
});

it('shows a press made late in a frame to the whole of the next', () => {
  const buttons = createVirtualButtons(world);
  const early = seenIn('update', () => buttons.justPressed('a'));
  world.addSystem(() => buttons.press('a'));
  const late = seenIn('update', () => buttons.justPressed('a'));
  for (let frames = 0; frames < 3; frames++) world.update();
  expect([early, late]).toEqual([
    [false, true, false],
    [false, true, false],
  ]);
});
