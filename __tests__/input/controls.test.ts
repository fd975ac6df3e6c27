import { expect, it } from '@jest/globals';
import { createControls, createJoystick, createKeyboard, type Bindings } from 'rx-world/input';
import { switchMap, take } from 'rxjs';
import { DONE, record, refusal } from '../helpers';
import { down, tap, up, usePage, world } from './page';

usePage();

function setUp() {
  const stick = createJoystick(world, { deadZone: 0 });
  const controls = createControls(world, [createKeyboard(world), stick], {
    actions: { fire: ['keyboard:Space', 'keyboard:Enter'], zoom: ['keyboard:Shift++'] },
    axes: { turn: [{ negative: 'keyboard:KeyA', positive: 'keyboard:KeyD' }, 'joystick:stickX'] },
    vectors: { move: ['keyboard:Arrow', 'joystick:stick'] },
  });
  return { stick, controls };
}

it('holds an action while any binding is down, and a chord while all its keys are', () => {
  const { controls } = setUp();
  const log = record(controls.release$, (name) => `-${name}`, record(controls.press$));
  down('Space');
  tap('Enter');
  up('Space');
  down('Equal', '+');
  expect(log).toEqual(['fire', '-fire']);
  down('ShiftLeft', 'Shift');
  expect(log).toEqual(['fire', '-fire', 'zoom']);
});

it('takes the strongest binding, and keeps diagonals at length 1', () => {
  const { stick, controls } = setUp();
  const turns = record(controls.axis$('turn'));
  stick.start({ x: 0, y: 0 });
  stick.move({ x: 25, y: 0 });
  for (const code of ['KeyA', 'ArrowUp', 'ArrowRight']) down(code);
  expect(controls.vector('move').x).toBeCloseTo(Math.SQRT1_2);
  expect(controls.vector('move').y).toBeCloseTo(-Math.SQRT1_2);
  controls.dispose();
  expect(turns).toEqual([0, 0.5, -1, 0, DONE]);
});

it('captures the press after the one that asked, and triggers nothing with it', () => {
  const { controls } = setUp();
  const presses = record(controls.press$);
  controls.press$
    .pipe(
      take(1),
      switchMap(() => controls.capture$),
    )
    .subscribe((binding) => controls.rebind({ actions: { zoom: [binding] } }));
  tap('Enter');
  down('KeyQ', 'q');
  up('KeyQ', 'q');
  expect([presses, controls.bindings.actions.zoom]).toEqual([['fire'], ['keyboard:KeyQ']]);
  tap('KeyQ');
  expect(presses).toEqual(['fire', 'zoom']);
});

it('restores bindings from JSON', () => {
  const first = setUp().controls;
  first.rebind({ axes: { turn: ['keyboard:ArrowY'] } });
  const { controls } = setUp();
  controls.rebind(JSON.parse(JSON.stringify(first.bindings)));
  down('ArrowUp');
  expect(controls.axis('turn')).toBe(-1);
});

it.each<unknown>([
  null,
  { action: {} },
  { actions: { fly: [] } },
  { actions: { fire: 'keyboard:KeyF' } },
  { actions: { fire: ['Space'] } },
  { actions: { fire: ['mouse:primary'] } },
  { actions: { fire: [] }, axes: { turn: ['keyboard:KeyA'] } },
  { vectors: { move: [{ north: 'keyboard:KeyW' }] } },
])('refuses %j and changes nothing', (bindings) => {
  const { controls } = setUp();
  const before = controls.bindings;
  expect(refusal(() => controls.rebind(bindings as Bindings)).code).toBe('INVALID_ARGUMENT');
  expect(controls.bindings).toEqual(before);
});
