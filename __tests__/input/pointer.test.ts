import { expect, it } from '@jest/globals';
import { createJoystick, createPointer, createVirtualButtons } from 'rx-world/input';
import { DONE, record } from '../helpers';
import { element, fire, point, seenIn, usePage, world } from './page';

usePage();

it('measures from its target, and follows a drag that leaves it', () => {
  const target = element();
  target.getBoundingClientRect = () => ({ left: 10, top: 20 }) as DOMRect;
  const pointer = createPointer(world, { target });
  const moves = record(pointer.move$, ({ x }) => x);
  const steps = seenIn('fixed', () => pointer.movement.x);
  point('down', 10, 20, {}, target);
  point('move', 13, 20, {}, target);
  world.update(0);
  point('move', 17, 21);
  point('up', 17, 21);
  point('move', 99, 99);
  world.update(2);
  expect([moves, steps, pointer.position, pointer.contacts]).toEqual([
    [3, 7],
    [7, 0],
    { x: 7, y: 1 },
    [],
  ]);
});

it('finds a second button in a move, and releases each once on blur', () => {
  const pointer = createPointer(world);
  const log = record(pointer.release$, (name) => `-${name}`, record(pointer.press$));
  point('down', 0, 0);
  point('move', 0, 0, { buttons: 3 });
  fire('blur');
  expect(log).toEqual(['primary', 'secondary', '-primary', '-secondary']);
  point('up', 0, 0);
  expect(log).toHaveLength(4);
});

it('turns every delta mode into pixels', () => {
  const pointer = createPointer(world);
  for (const deltaMode of [0, 1, 2]) fire('wheel', { deltaMode, deltaX: 0, deltaY: 1 });
  world.update();
  expect(pointer.wheel).toEqual({ x: 0, y: 1 + 16 + window.innerHeight });
  expect([pointer.justPressed('wheelDown'), pointer.pressed('wheelDown')]).toEqual([true, false]);
});

it('gives a joystick one finger, and a button another', () => {
  const pointer = createPointer(world);
  const stick = createJoystick(world, { pointer, deadZone: 0, accepts: ({ x }) => x < 200 });
  const buttons = createVirtualButtons(world);
  const button = element();
  buttons.attach('fire', button);
  point('down', 300, 0, { pointerId: 2, isPrimary: false }, button);
  point('down', 100, 100);
  point('move', 125, 100);
  expect([pointer.contacts.length, buttons.pressed('fire')]).toEqual([2, true]);
  point('cancel', 0, 0, { pointerId: 2 });
  expect([stick.state.vector, buttons.pressed('fire')]).toEqual([{ x: 0.5, y: 0 }, false]);
  point('up', 125, 100);
  expect(stick.value('stickRight')).toBe(0);
});

it.each([
  [{}, 10, 60],
  [{ origin: { x: 0, y: 0 } }, 0, 50],
  [{ follow: true }, 150, 200],
])('places the origin and knob of a joystick with %j', (options, origin, knob) => {
  const stick = createJoystick(world, options);
  stick.start({ x: 10, y: 0 });
  stick.move({ x: 200, y: 0 });
  expect(stick.state.origin.x).toBeCloseTo(origin);
  expect(stick.state.knob.x).toBeCloseTo(knob);
});

it('counts each move of a drag once in a closed shadow root', () => {
  const root = element().attachShadow({ mode: 'closed' });
  const target = root.appendChild(document.createElement('canvas'));
  const pointer = createPointer(world, { target });
  const moves = record(pointer.move$, ({ x }) => x);
  point('down', 0, 0, { pointerType: 'mouse' }, target);
  point('move', 5, 0, { pointerType: 'mouse', movementX: 5 }, target);
  world.update();
  expect([moves, pointer.movement.x]).toEqual([[5], 5]);
});

it('follows a drag over an element that stops its moves', () => {
  const pointer = createPointer(world);
  const overlay = element();
  overlay.addEventListener('pointermove', (event) => event.stopPropagation());
  point('down', 0, 0, { buttons: 3 });
  point('move', 5, 0, { buttons: 1 }, overlay);
  expect([pointer.position.x, pointer.pressed('secondary')]).toEqual([5, false]);
});

it('keeps touches from scrolling an element until its last device is disposed', () => {
  const target = element();
  const [first, second] = [createPointer(world, { target }), createPointer(world, { target })];
  first.dispose();
  expect(target.style.touchAction).toBe('none');
  second.dispose();
  expect(target.style.touchAction).toBe('');
  target.style.touchAction = 'pan-y';
  createPointer(world, { target }).dispose();
  expect(target.style.touchAction).toBe('pan-y');
});

it('has a joystick’s values up to date when it emits its state', () => {
  const stick = createJoystick(world, { deadZone: 0 });
  const seen = record(stick.state$, () => stick.value('stickRight'));
  stick.start({ x: 0, y: 0 });
  stick.move({ x: 25, y: 0 });
  stick.dispose();
  expect(seen).toEqual([0, 0, 0.5, 0, DONE]);
});
