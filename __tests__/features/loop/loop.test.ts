import { describe, expect, it } from '@jest/globals';
import { createLoop, DisposeBag, World, worldScheduler, type LoopOptions } from 'rx-world';
import { BehaviorSubject, NEVER, of, range, Subject, timer } from 'rxjs';
import { DONE, record, refusal, throwing, unhandledErrors } from '../../helpers';

function setUp(options?: LoopOptions) {
  const world = new World();
  const clock$ = new Subject<number>();
  const loop = createLoop(world, { clock: clock$, ...options });
  const deltas: number[] = [];
  world.addSystem((_world, delta) => deltas.push(delta));
  const tick = (...times: number[]): number[] => {
    for (const time of times) clock$.next(time);
    return deltas.splice(0);
  };
  return { world, clock$, loop, tick };
}

describe('a loop', () => {
  it('runs from start to stop, with a first frame of no time', () => {
    const { loop, clock$, tick } = setUp();
    expect(tick(0)).toEqual([]);
    loop.start().start();
    expect(tick(1000, 1100, 1300)).toEqual([0, 0.1, 0.2]);
    new DisposeBag().add(loop).dispose();
    expect([tick(1400), clock$.observed, loop.status]).toEqual([[], false, 'stopped']);
  });

  it('keeps the time of a pause from the world', () => {
    const { loop, clock$, tick } = setUp();
    expect([loop.pause().status, loop.resume().status]).toEqual(['stopped', 'stopped']);
    loop.start();
    tick(0);
    loop.pause();
    expect([tick(100), clock$.observed]).toEqual([[], false]);
    loop.resume();
    expect(tick(9000, 9100)).toEqual([0, 0.1]);
  });

  it('pauses to step once, by the fixed step or by what it is given', () => {
    const { world, loop, tick } = setUp({ timeScale: 0 });
    expect(loop.step().status).toBe('stopped');
    expect(refusal(() => loop.start().step(-1)).code).toBe('INVALID_TICK');
    expect([loop.status, world.time.fixedSteps]).toEqual(['running', 1]);
    expect([loop.step(2).status, tick(0)]).toEqual(['paused', [1 / 60, 2]]);
  });

  it('refuses a step during a frame, and goes on running', () => {
    const { world, loop, tick } = setUp();
    const codes: string[] = [];
    world.addSystem(() => codes.push(refusal(() => loop.step()).code));
    loop.start();
    tick(0);
    expect([codes, loop.status]).toEqual([['NESTED_UPDATE'], 'running']);
  });

  it('scales time, for timers on world time too', () => {
    const { world, loop, tick } = setUp({ timeScale: 0.5 });
    const fired = record(timer(200, worldScheduler(world)), () => world.time.frame);
    loop.start();
    expect(tick(0, 200)).toEqual([0, 0.1]);
    loop.timeScale = 0;
    expect(tick(400)).toEqual([0]);
    loop.timeScale = 2;
    expect([tick(450), fired]).toEqual([[0.1], [4, DONE]]);
  });

  it.each([
    [0.1, 1],
    [1, 8],
    [1000, 8],
  ])('makes few fixed steps of an hour between frames at time scale %d', (timeScale, steps) => {
    const { world, loop, tick } = setUp({ timeScale });
    loop.start();
    expect(tick(0, 3_600_000, 3_600_000)).toEqual([0, 0.25 * timeScale, 0]);
    expect(world.time.fixedSteps).toBe(steps);
  });

  it('takes its own bound on a frame, and a clock that jumps back', () => {
    const { loop, tick } = setUp({ maxDelta: 2 });
    loop.start();
    expect(tick(0, 1000, 9000, 500, 600)).toEqual([0, 1, 2, 0, 0.1]);
  });

  it.each([
    [144, 60, 600],
    [60, 60, 600],
    [60, 30, 300],
    [30, 60, 300],
    [60, 1, 10],
  ])('on a rounded %d Hz clock capped at %d runs %d frames in ten seconds', (hz, maxFps, count) => {
    const { world, loop, tick } = setUp({ maxFps });
    loop.start();
    tick(...Array.from({ length: hz * 10 + 1 }, (_, i) => Math.floor((i * 1000) / hz)));
    expect(world.time.frame).toBe(count + 1);
    expect(world.time.elapsed).toBeCloseTo(10);
  });

  it('shows its state as a stream, which ends with the world', () => {
    const { world, clock$, loop, tick } = setUp();
    const log = record(loop.state$, (state) => Object.values(state).join(' '));
    loop.start();
    tick(0, 250, 500, 750, 1000);
    loop.timeScale = 2;
    loop.timeScale = 2;
    loop.pause().maxFps = 30;
    loop.resume();
    world.dispose();
    expect(log).toEqual([
      'stopped 1 Infinity 0',
      'running 1 Infinity 0',
      'running 1 Infinity 4',
      'running 2 Infinity 4',
      'paused 2 Infinity 0',
      'paused 2 30 0',
      'running 2 30 0',
      'stopped 2 30 0',
      DONE,
    ]);
    expect(clock$.observed).toBe(false);
    expect(refusal(() => loop.start()).code).toBe('WORLD_DISPOSED');
  });

  it('stops when a system disposes the world, and when it is disposed while paused', () => {
    const { world, loop, tick } = setUp();
    const paused = createLoop(world, { clock: NEVER }).start().pause();
    world.addSystem(() => world.dispose());
    loop.start();
    expect([tick(0, 100), loop.status, paused.status]).toEqual([[0], 'stopped', 'stopped']);
  });

  it('obeys a subscriber that stops it as it starts', () => {
    const { loop, clock$ } = setUp();
    loop.state$.subscribe(({ status }) => status === 'running' && loop.stop());
    expect([loop.start().status, clock$.observed]).toEqual(['stopped', false]);
  });

  it('stops at an error in a frame, reports it, and can start again', async () => {
    const { world, loop, tick } = setUp();
    const error = new Error('broken');
    const broken = throwing(error);
    world.addSystem(broken);
    loop.start();
    expect(await unhandledErrors(() => expect(tick(0, 100)).toEqual([0]))).toEqual([error]);
    expect(loop.status).toBe('stopped');
    world.removeSystem(broken);
    loop.start();
    expect(tick(200, 300)).toEqual([0, 0.1]);
  });

  it('stops and reports a clock that gives no time', async () => {
    const { loop, tick } = setUp();
    loop.start();
    expect(await unhandledErrors(() => tick(NaN))).toMatchObject([{ code: 'INVALID_ARGUMENT' }]);
    expect(loop.status).toBe('stopped');
  });

  it('follows a synchronous clock until that ends or the loop is paused', () => {
    const world = new World();
    const { status } = createLoop(world, { clock: of({ timestamp: 0 }, 100) }).start();
    expect([status, world.time.elapsed]).toEqual(['stopped', 0.1]);
    const loop = createLoop(world, { clock: range(0, 1e9) });
    world.addSystem(() => world.time.frame === 5 && loop.pause());
    expect([loop.start().status, world.time.frame]).toEqual(['paused', 5]);
  });

  it('can be restarted from a frame on a clock that replays', () => {
    const clock$ = new BehaviorSubject(0);
    const { world, loop, tick } = setUp({ clock: clock$ });
    world.addSystem(() => loop.stop().start());
    loop.start();
    clock$.next(100);
    expect(tick()).toEqual([0, 0.1]);
  });

  it.each([
    { timeScale: -1 },
    { timeScale: Infinity },
    { maxFps: 0 },
    { maxDelta: '1' },
    { clock: 1 },
  ])('refuses the options %p', (options) => {
    expect(refusal(() => setUp(options as LoopOptions)).code).toBe('INVALID_ARGUMENT');
  });
});
