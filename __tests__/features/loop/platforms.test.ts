import { afterEach, beforeEach, describe, expect, it, jest } from '@jest/globals';
import { createLoop, World } from 'rx-world';
import { record } from '../../helpers';

const PAGE_GLOBALS = ['document', 'requestAnimationFrame', 'cancelAnimationFrame'];

/** Installs a page whose frames and visibility the test drives. */
function openPage() {
  const requests = new Map<number, FrameRequestCallback>();
  const document = Object.assign(new EventTarget(), { visibilityState: 'visible' });
  let lastId = 0;
  Object.assign(globalThis, {
    document,
    requestAnimationFrame: (run: FrameRequestCallback) => (requests.set(++lastId, run), lastId),
    cancelAnimationFrame: (id: number) => requests.delete(id),
  });
  return {
    requests,
    paint(...times: number[]): void {
      for (const time of times)
        for (const [id, run] of [...requests]) if (requests.delete(id)) run(time);
    },
    become(visibilityState: string): void {
      Object.assign(document, { visibilityState }).dispatchEvent(new Event('visibilitychange'));
    },
  };
}

beforeEach(() => void jest.useFakeTimers());
afterEach(() => {
  jest.useRealTimers();
  for (const name of PAGE_GLOBALS) Reflect.deleteProperty(globalThis, name);
});

describe('a loop without a page', () => {
  it.each([
    [undefined, 60],
    [144, 144],
    [2, 2],
  ])('with maxFps %p keeps to %d frames a second for a minute', (maxFps, fps) => {
    const world = new World();
    const loop = createLoop(world, { maxFps }).start();
    jest.advanceTimersByTime(60_002);
    expect(world.time.frame).toBe(fps * 60 + 1);
    expect(world.time.elapsed).toBeCloseTo(60);
    expect(Math.round(loop.fps)).toBe(fps);
  });

  it('does not drift when its frames take time, nor rush after a stall', () => {
    const world = new World();
    const now = performance.now.bind(performance);
    let spent = 0;
    performance.now = () => now() + spent;
    world.addSystem(() => (spent += world.time.frame === 4 ? 1000 : 30));
    const starts = record(world.frame$, () => performance.now() - 30);
    createLoop(world, { maxFps: 10 }).start();
    for (let i = 0; i < 7; i++) jest.advanceTimersToNextTimer();
    expect(starts.slice(0, 3)).toEqual([0, 100, 200]);
    expect(starts.slice(-1)).toEqual([1400]);
  });

  it('leaves no timer when stopped, paused or disposed, even from a frame', () => {
    const world = new World();
    const loop = createLoop(world);
    const timers = [jest.getTimerCount()];
    world.addSystem(() => loop.stop());
    const frame = () => jest.advanceTimersByTime(1);
    for (const end of [() => loop.stop(), () => loop.pause(), frame, () => world.dispose()]) {
      loop.start();
      timers.push(jest.getTimerCount());
      end();
      timers.push(jest.getTimerCount());
    }
    expect(timers).toEqual([0, 1, 0, 1, 0, 1, 0, 1, 0]);
  });
});

describe('a loop in a page', () => {
  it('ticks once a frame when one loop is stopped and another started from inside a frame', () => {
    const page = openPage();
    const log: string[] = [];
    const [a, b, c] = ['a', 'b', 'c'].map((name) => {
      const world = new World().addSystem(() => {
        log.push(name);
        if (name === 'a') a.stop();
        if (name === 'a') b.start();
        if (name === 'c') c.stop().start();
      });
      return createLoop(world);
    });
    a.start();
    c.start();
    const frames = [0, 16, 32].map((time) => (page.paint(time), log.splice(0).join(' ')));
    expect(frames).toEqual(['a c', 'b c', 'b c']);
    b.stop();
    c.stop();
    expect([page.requests.size, jest.getTimerCount()]).toEqual([0, 0]);
  });

  it('waits while the page is hidden, and keeps that time from the world', () => {
    const page = openPage();
    const world = new World();
    const deltas = record(world.frame$, ({ delta }) => delta);
    const loop = createLoop(world).start();
    page.paint(0, 100);
    page.become('hidden');
    expect([loop.status, page.requests.size, jest.getTimerCount()]).toEqual(['hidden', 0, 0]);
    page.become('visible');
    page.paint(9000, 9100);
    expect([loop.status, deltas]).toEqual(['running', [0, 0.1, 0, 0.1]]);
  });

  it('is not resumed or started by the page being shown', () => {
    const page = openPage();
    page.become('hidden');
    const loops = [1, 2, 3].map(() => createLoop(new World()).start());
    loops[0].pause();
    loops[1].stop();
    page.become('visible');
    expect(loops.map(({ status }) => status)).toEqual(['paused', 'stopped', 'running']);
  });

  it('goes on by timer in a hidden page if told not to pause', () => {
    const page = openPage();
    const world = new World();
    createLoop(world, { pauseWhenHidden: false, maxFps: 10 }).start();
    page.become('hidden');
    jest.advanceTimersByTime(250);
    page.become('visible');
    expect([world.time.frame, page.requests.size, jest.getTimerCount()]).toEqual([3, 1, 0]);
  });
});
