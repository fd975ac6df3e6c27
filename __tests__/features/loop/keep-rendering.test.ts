import { describe, expect, it } from '@jest/globals';
import { createLoop, Lifetime, World } from 'rx-world';
import { Subject } from 'rxjs';
import { throwing, unhandledErrors, warningsOf } from '../../helpers';

function setUp() {
  const log: string[] = [];
  const world = new World();
  for (const phase of ['update', 'render'] as const)
    world.addSystem(({ time }, delta) => log.push(`${phase} ${time.frame} ${delta}`), { phase });
  const clock$ = new Subject<number>();
  const loop = createLoop(world, { clock: clock$ }).start();
  let now = 0;
  const tick = () => {
    now += 100;
    clock$.next(now);
    return log.splice(0);
  };
  tick();
  return { world, log, loop, clock$, tick };
}

describe('a pause that keeps rendering', () => {
  it('runs the render phase alone, and lets no time pass', () => {
    const { world, log, loop, tick } = setUp();
    const spark = world.spawn(new Lifetime(0));
    world.frame$.subscribe(() => log.push('frame'));
    loop.pause({ keepRendering: true });
    expect([tick(), tick()]).toEqual([['render 1 0'], ['render 1 0']]);
    expect([loop.status, spark.isAlive, world.time.elapsed]).toEqual(['paused', true, 0]);
    loop.resume();
    expect(tick()).toEqual(['update 2 0', 'render 2 0', 'frame']);
  });

  it('goes on after a step, and runs a render system that is added meanwhile', () => {
    const { world, log, loop, tick } = setUp();
    loop.pause({ keepRendering: true }).step(1);
    world.addSystem(() => log.push('added'), { phase: 'render' });
    expect(tick()).toEqual(['update 2 1', 'render 2 1', 'render 2 0', 'added']);
    expect(world.time).toMatchObject({ delta: 1, phase: undefined });
  });

  it('does not outlast its pause or its world', () => {
    const { world, loop, clock$, tick } = setUp();
    loop.pause({ keepRendering: true }).resume().pause();
    expect([tick(), clock$.observed]).toEqual([[], false]);
    loop.pause({ keepRendering: true });
    expect(tick()).toEqual(['render 1 0']);
    world.dispose();
    expect([loop.status, clock$.observed]).toEqual(['stopped', false]);
  });

  it('stops the loop when a render system throws', async () => {
    const { world, loop, tick } = setUp();
    loop.pause({ keepRendering: true });
    world.addSystem(throwing('lost context'), { phase: 'render' });
    expect([await unhandledErrors(tick), loop.status]).toEqual([['lost context'], 'stopped']);
  });

  it('warns of an unknown option, but not of an event', () => {
    const { loop } = setUp();
    expect(warningsOf(() => loop.pause(new Event('blur') as never))).toEqual([]);
    expect(warningsOf(() => loop.pause({ render: true } as never))).toHaveLength(1);
  });
});
