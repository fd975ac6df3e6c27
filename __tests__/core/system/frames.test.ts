import { describe, expect, it } from '@jest/globals';
import { System, World } from 'rx-world';
import { Position, record, throwing } from '../../helpers';

const ticker = { elapsedMS: 250, lastTime: 1000, deltaTime: 15 };

/** A world, and a way to make function systems that log their name and then act. */
function setUp(options?: ConstructorParameters<typeof World>[0]) {
  const log: string[] = [];
  const system = (name: string, action?: () => unknown) => () => {
    log.push(name);
    action?.();
  };
  return { world: new World(options), log, system };
}

describe('world.update', () => {
  it('passes the tick to objects as it is, and seconds to functions', () => {
    const world = new World();
    const ticks: unknown[] = [];
    const seconds: unknown[] = [];
    world.addSystem({
      update: (tick: unknown) => {
        ticks.push(tick);
      },
    });
    world.addSystem((given, delta) => seconds.push(given === world && delta));
    world.update(0.5);
    world.update(ticker);
    world.update();
    expect(ticks).toEqual([0.5, ticker, 0]);
    expect(ticks[1]).toBe(ticker);
    expect(seconds).toEqual([0.5, 0.25, 0]);
  });

  it('advances the time before systems run', () => {
    const world = new World();
    const times: number[][] = [];
    world.addSystem(({ time }) => times.push([time.delta, time.elapsed]));
    expect(world.time).toMatchObject({ delta: 0, elapsed: 0, frame: 0 });
    world.update(0.5);
    world.update(ticker);
    world.update();
    expect(times).toEqual([
      [0.5, 0.5],
      [0.25, 0.75],
      [0, 0.75],
    ]);
    expect(world.time.frame).toBe(3);
  });

  it('runs systems of every kind in order of registration', () => {
    const { world, log, system } = setUp();
    class Third extends System {
      label = 'class';
      override update() {
        log.push(this.label);
      }
    }
    world
      .addSystem({ update: system('object') })
      .addSystem(system('function'))
      .addSystem(new Third());
    world.update();
    expect(log).toEqual(['object', 'function', 'class']);
  });

  it('still runs the next system when one removes itself', () => {
    const { world, log, system } = setUp();
    const once: () => void = system('once', () => world.removeSystem(once));
    world.addSystem(once).addSystem(system('next'));
    world.update();
    world.update();
    expect(log).toEqual(['once', 'next', 'next']);
  });

  it('skips only the removed ones when a system removes an earlier and a later one', () => {
    const { world, log, system } = setUp();
    const [a, c] = [system('a'), system('c')];
    const b = system('b', () => world.removeSystem(a).removeSystem(c));
    [a, b, c, system('d')].forEach((each) => world.addSystem(each));
    world.update();
    expect(log).toEqual(['a', 'b', 'd']);
  });

  it('starts a system that is added, or added again, with the next frame', () => {
    const { world, log, system } = setUp();
    const again = system('again');
    const first: () => void = system('first', () =>
      world.removeSystem(first).removeSystem(again).addSystem(system('new')).addSystem(again),
    );
    world.addSystem(first).addSystem(again).update();
    expect(log).toEqual(['first']);
    world.update();
    expect(log).toEqual(['first', 'new', 'again']);
  });

  it('runs no further system after removeAllSystems or dispose', () => {
    const { world, log, system } = setUp();
    world
      .addSystem(system('clear', () => world.removeAllSystems()))
      .addSystem(system('never'))
      .update();
    world
      .addSystem(system('dispose', () => world.dispose()))
      .addSystem(system('never'))
      .update();
    expect(log).toEqual(['clear', 'dispose']);
  });

  it('throws the error of a system, announces the frame so far, and can run again', () => {
    const { world, log, system } = setUp();
    const sizes = record(world.query(Position).size$);
    const failing = system('failing', throwing(new Error('system')));
    world
      .addSystem(() => world.spawn(Position))
      .addSystem(failing)
      .addSystem(system('last'));
    expect(() => world.update()).toThrow('system');
    expect([log, sizes]).toEqual([['failing'], [0, 1]]);
    world.removeSystem(failing).update();
    expect([log, sizes]).toEqual([
      ['failing', 'last'],
      [0, 1, 2],
    ]);
  });

  it('hands the error to onSystemError, and goes on with the frame', () => {
    const reports: unknown[] = [];
    const { world, log, system } = setUp({
      onSystemError: (...report) => {
        reports.push(report);
      },
    });
    const failure = new Error('system');
    const failing = throwing(failure);
    world.addSystem(failing).addSystem(system('last')).update();
    expect(reports).toEqual([[failure, failing]]);
    expect(log).toEqual(['last']);
  });
});
