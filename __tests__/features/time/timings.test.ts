import { afterEach, describe, expect, it, jest } from '@jest/globals';
import { SystemGroup, systemTimings$, type SystemTimings, type WorldOptions } from 'rx-world';
import { DONE, record } from '../../helpers';
import { scene } from '../../core/system/fixtures';

const line = (timings: SystemTimings) =>
  [...timings].map(([{ name }, ms]) => `${name}:${ms}`).join(' ');

function setUp(options?: WorldOptions) {
  const { world, system } = scene({ fixedStep: 1, ...options });
  let time = 0;
  const now = jest.spyOn(performance, 'now').mockImplementation(() => time);
  const costing = (name: string, ms: number, failsIn?: number) =>
    system(name, () => {
      time += ms;
      if (world.time.frame === failsIn) throw new Error('broken');
    });
  return { world, now, costing };
}

afterEach(() => void jest.restoreAllMocks());

describe('systemTimings$', () => {
  it('gives the time of each system that ran, with fixed steps summed', () => {
    const { world, costing } = setUp();
    world
      .addSystem(costing('a', 2), { phase: 'fixed' })
      .addSystem(new SystemGroup(costing('b', 5)));
    const log = record(systemTimings$(world), line);
    world.update(3);
    world.update(0);
    world.dispose();
    expect(log).toEqual(['a:6 b:5', 'b:5', DONE]);
  });

  it('reads the clock only while someone is subscribed, and once for all of them', () => {
    const { world, now, costing } = setUp();
    const reads = () => (now.mockClear(), world.update(), now.mock.calls.length);
    world.addSystem(costing('a', 1));
    expect(reads()).toBe(0);
    const subscriptions = [systemTimings$(world).subscribe(), systemTimings$(world).subscribe()];
    expect(reads()).toBe(2);
    expect(subscriptions.map((each) => (each.unsubscribe(), reads()))).toEqual([2, 0]);
  });

  it('carries nothing over from a frame that threw', () => {
    const { world, costing } = setUp();
    world.addSystem(costing('a', 1)).addSystem(costing('b', 2, 1));
    const log = record(systemTimings$(world), line);
    expect(() => world.update()).toThrow('broken');
    world.update();
    expect(log).toEqual(['a:1 b:2']);
  });

  it('counts a system whose error was handled', () => {
    const { world, costing } = setUp({ onSystemError() {} });
    const log = record(systemTimings$(world), line);
    world.addSystem(costing('a', 4, 1)).update();
    expect(log).toEqual(['a:4']);
  });
});
