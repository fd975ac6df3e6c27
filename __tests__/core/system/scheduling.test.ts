import { describe, expect, it } from '@jest/globals';
import { System, World, type SystemOptions } from 'rx-world';
import { DONE, record, refusal } from '../../helpers';
import { scene } from './fixtures';

describe('phases', () => {
  it('run in their own order, with update as the default', () => {
    const { world, log, system, frame } = scene({ fixedStep: 1 });
    for (const phase of ['cleanup', 'render', 'late', 'update', 'fixed', 'input'] as const)
      world.addSystem(() => log.push(world.time.phase), { phase });
    world.addSystem(system('plain'));
    expect(frame(1)).toBe('input fixed update plain late render cleanup');
    expect(world.time.phase).toBeUndefined();
  });

  it('make a system that is added to a later phase wait for the next frame', () => {
    const { world, system, frame } = scene();
    const add = () => world.time.frame === 1 && world.addSystem(system('b'), { phase: 'late' });
    world.addSystem(system('a', add));
    expect([frame(), frame()]).toEqual(['a', 'a b']);
  });
});

describe('before and after', () => {
  it('take systems and names, and move only what has to move', () => {
    const { world, system, frame } = scene();
    const b = system('b');
    world.addSystem(system('a')).addSystem(b).addSystem(system('c'));
    world.addSystem(system('x'), { before: b });
    world.addSystem(system('y'), { before: ['c', b], after: 'a' });
    expect(frame()).toBe('a x y b c');
    expect(world.systems.map(({ name }) => name)).toEqual(['a', 'x', 'y', 'b', 'c']);
  });

  it('hold for a system that comes later, and lapse when it goes', () => {
    const { world, system, frame } = scene();
    const c = system('c');
    world.addSystem(system('a'), { after: 'c' }).addSystem(system('b'));
    expect(frame()).toBe('a b');
    world.addSystem(c);
    expect(frame()).toBe('c a b');
    world.removeSystem(c);
    expect(frame()).toBe('a b');
  });

  it('refuse a cycle, naming its systems and changing nothing', () => {
    const { world, system, frame } = scene();
    world.addSystem(system('other')).addSystem(system('a')).addSystem(system('b'), { after: 'a' });
    const error = refusal(() => world.addSystem(system('c'), { after: 'b', before: 'a' }));
    expect([error.code, error.message]).toEqual([
      'SYSTEM_ORDER',
      'Cannot add c: a must follow c must follow b must follow a, which is a cycle. Change a before or an after.',
    ]);
    expect(frame()).toBe('other a b');
  });

  it('accept what the phases already ensure, and refuse what they rule out', () => {
    const { world, system, frame } = scene();
    world.addSystem(system('draw'), { phase: 'render' }).addSystem(system('a'), { before: 'draw' });
    expect(refusal(() => world.addSystem(system('b'), { after: 'draw' })).message).toBe(
      'Cannot add b: b must follow draw, but its phase is earlier. Change a before or an after.',
    );
    expect(frame()).toBe('a draw');
  });
});

describe('runIf and throttle', () => {
  it('runIf sees what earlier systems of the frame did', () => {
    const { world, system, frame } = scene();
    world.addSystem(system('a', () => world.time.frame === 2 && world.spawn()));
    world.addSystem(system('b'), { runIf: ({ size }) => size > 0 });
    expect([frame(), frame()]).toEqual(['a', 'a b']);
  });

  it('a system that its own runIf removes does not run', () => {
    const { world, system, frame } = scene();
    const a = system('a');
    world.addSystem(a, { runIf: () => (world.removeSystem(a), true) }).addSystem(system('b'));
    expect(frame()).toBe('b');
  });

  it('a throttled system gets the time since it last ran', () => {
    const { world, timed, frame } = scene();
    world.addSystem(timed('a'), { throttle: 1 });
    expect([0.5, 0.75, 0.5, 0.5, 5].map(frame)).toEqual(['', 'a:1.25', '', 'a:1', 'a:5']);
  });

  it('a tenth of a second is six frames of a sixtieth, every time', () => {
    const { world, log } = scene();
    world.addSystem(() => log.push(world.time.frame), { throttle: 0.1 });
    for (let i = 0; i < 20; i++) world.update(1 / 60);
    expect(log).toEqual([6, 12, 18]);
  });

  it('a throttled object gets a ticker of the whole wait', () => {
    const { world, log } = scene();
    world.addSystem({ update: (tick) => log.push(tick) }, { throttle: 0.5 });
    for (const lastTime of [0, 250]) world.update({ elapsedMS: 250, lastTime, deltaTime: 15 });
    expect(log).toEqual([{ elapsedMS: 500, lastTime: 250, deltaTime: 30 }]);
  });

  it('the wait goes on while runIf is false, and stands still while disabled', () => {
    const { world, timed, frame } = scene();
    world.addSystem(timed('a'), { throttle: 1, runIf: ({ time }) => time.frame > 2 });
    expect([1, 1, 0.25].map(frame)).toEqual(['', '', 'a:2.25']);
    world.disableSystem('a').update(100);
    world.enableSystem('a');
    expect([0.5, 0.5].map(frame)).toEqual(['', 'a:1']);
  });
});

describe('switching', () => {
  it('works for a function, an object and a System, by itself or by name', () => {
    const { world, log, system, frame } = scene();
    class Sub extends System {
      override update(): void {
        log.push('sub');
      }
    }
    const [a, sub] = [system('a'), new Sub()];
    world
      .addSystem(a)
      .addSystem({ update: () => log.push('b') }, { name: 'b' })
      .addSystem(sub);
    world.disableSystem(a).disableSystem('b').disableSystem('Sub');
    expect([frame(), sub.enabled]).toEqual(['', false]);
    world.enableSystem('a').enableSystem(sub).systems[1].enabled = true;
    expect(frame()).toBe('a b sub');
    expect(refusal(() => world.disableSystem('absent')).code).toBe('INVALID_SYSTEM');
  });

  it('takes effect within the frame, and in one world only', () => {
    const { world, log, system, frame } = scene();
    const b = system('b');
    world.addSystem(system('a', () => world.disableSystem(b))).addSystem(b);
    expect(frame()).toBe('a');
    new World().addSystem(b).update();
    expect(log).toEqual(['b']);
  });
});

describe('the fixed phase', () => {
  it('runs zero or more times, and leaves the rest as alpha', () => {
    const { world, log, timed, frame } = scene({ fixedStep: 0.5 });
    world.addSystem(timed('f'), { phase: 'fixed' });
    world.addSystem(() => log.push(world.time.alpha));
    expect([0.25, 0.25, 1.125].map(frame)).toEqual(['0.5', 'f:0.5 0', 'f:0.5 f:0.5 0.25']);
    expect(world.time.fixedSteps).toBe(3);
  });

  it('shows the step as the delta only while it runs', () => {
    const { world, log, frame } = scene({ fixedStep: 0.5 });
    for (const phase of ['input', 'fixed', 'update'] as const)
      world.addSystem(() => log.push(world.time.delta), { phase });
    expect(frame(0.75)).toBe('0.75 0.5 0.75');
  });

  it('drops the time beyond its cap', () => {
    const { world, system, frame } = scene({ fixedStep: 1, maxFixedSteps: 3 });
    world.addSystem(system('f'), { phase: 'fixed' });
    expect([3600, 0, 1].map(frame)).toEqual(['f f f', '', 'f']);
  });

  it.each([30, 60, 144])('makes 600 steps in ten seconds at %d frames a second', (fps) => {
    const world = new World();
    for (let i = 0; i < fps * 10; i++) world.update(1 / fps);
    expect(world.time.fixedSteps).toBe(600);
  });
});

it('frame$ emits a copy of the clock after the last system, and completes with the world', () => {
  const { world, log, system } = scene();
  record(world.frame$, ({ frame, delta, elapsed }) => [frame, delta, elapsed], log);
  const times = record(world.frame$);
  world.addSystem(system('last'), { phase: 'cleanup' });
  world.update(1);
  world.update(2);
  world.dispose();
  expect(log).toEqual(['last', [1, 1, 1], 'last', [2, 2, 3], DONE]);
  expect(times[0]).toMatchObject({ frame: 1 });
});

it.each([{ phase: 'draw' }, { throttle: -1 }, { throttle: '1' }, { runIf: true }, { after: [1] }])(
  'the options %j are refused, and nothing is added',
  (options) => {
    const world = new World();
    const error = refusal(() => world.addSystem(() => {}, options as unknown as SystemOptions));
    expect([error.code, world.systems]).toEqual(['INVALID_ARGUMENT', []]);
  },
);
