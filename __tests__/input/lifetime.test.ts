import { describe, expect, it, jest } from '@jest/globals';
import { World } from 'rx-world';
import * as input from 'rx-world/input';
import type { Observable } from 'rxjs';
import { DONE, record } from '../helpers';
import { down, element, fire, usePage, world } from './page';

const factories = [
  input.createKeyboard,
  input.createPointer,
  input.createGamepad,
  input.createJoystick,
  input.createVirtualButtons,
];

describe('without a DOM', () => {
  it.each(factories)('%p is silent, and ends with its world', (create) => {
    const world = new World();
    const log = record(create(world).change$);
    world.update(1);
    world.dispose();
    expect([log, record(create(world).change$)]).toEqual([[DONE], [DONE]]);
  });

  it('gives defaults for the browser state', async () => {
    const streams: Observable<unknown>[] = [
      input.pageVisible$(),
      input.fullscreen$(),
      input.viewSize$(),
    ];
    expect(streams.flatMap((state$) => record(state$))).toEqual([
      true,
      DONE,
      false,
      DONE,
      { width: 0, height: 0 },
      DONE,
    ]);
    expect(await input.enterFullscreen()).toBe(false);
  });
});

describe('in a page', () => {
  usePage();

  it('releases, completes and removes every listener when the world ends', () => {
    const spies = [window, document].map((target: EventTarget) => [
      jest.spyOn(target, 'addEventListener'),
      jest.spyOn(target, 'removeEventListener'),
    ]);
    for (const create of factories) create(world);
    input.createVirtualButtons(world).attach('a', element());
    const log = record(input.createKeyboard(world).pressed$('KeyA'));
    down('KeyA');
    world.dispose();
    expect(log).toEqual([false, true, false, DONE]);
    for (const [added, removed] of spies) {
      expect(added).toHaveBeenCalled();
      for (const call of added.mock.calls) expect(removed.mock.calls).toContainEqual(call);
    }
  });

  it('follows size, visibility and orientation', () => {
    const list = Object.assign(new window.EventTarget(), { matches: false });
    Object.assign(window, { innerWidth: 1, matchMedia: () => list });
    const log = record(input.viewSize$(), ({ width }) => width);
    record(input.pageVisible$(), undefined, log);
    record(input.orientation$(), undefined, log);
    Object.assign(window, { innerWidth: 2 });
    fire('resize');
    fire('resize');
    Object.defineProperty(document, 'hidden', { value: true });
    fire('visibilitychange', {}, document);
    fire('change', {}, Object.assign(list, { matches: true }));
    expect(log).toEqual([1, true, 'landscape', 2, false, 'portrait']);
  });

  it('says whether pointer lock was refused or granted', async () => {
    const target = element();
    target.requestPointerLock = () => Promise.reject(new Error('No gesture'));
    expect(await input.enterPointerLock(target)).toBe(false);
    Object.assign(target, { requestPointerLock: () => {} });
    const answer = input.enterPointerLock(target);
    fire('pointerlockchange', {}, Object.assign(document, { pointerLockElement: target }));
    expect([await answer, input.createPointer(world, { target }).isLocked]).toEqual([true, true]);
  });
});
