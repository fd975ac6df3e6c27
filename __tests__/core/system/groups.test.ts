import { describe, expect, it } from '@jest/globals';
import { System, SystemGroup } from 'rx-world';
import { refusal, throwing } from '../../helpers';
import { scene } from './fixtures';

describe('a group', () => {
  it('is added, ordered, switched and removed as one, nested groups included', () => {
    const { world, system, frame } = scene();
    const group = new SystemGroup(system('a'), new SystemGroup(system('b')));
    world.addSystem(system('x')).addSystem(group, { name: 'group', before: 'x' });
    world.addSystem(system('y'), { before: group });
    expect(frame()).toBe('y a b x');
    world.disableSystem('group');
    expect(frame()).toBe('y x');
    world.enableSystem(group).disableSystem('b');
    expect(frame()).toBe('y a x');
    world.removeSystem(group);
    expect(frame()).toBe('x y');
    world.addSystem(group);
    expect(frame()).toBe('x y a b');
  });

  it('lends its phase and throttle to the members that have none', () => {
    const { world, timed, frame } = scene();
    const group = new SystemGroup()
      .add(timed('a'), { phase: undefined })
      .add(timed('b'), { phase: 'input', throttle: 0 });
    world.addSystem(group, { phase: 'late', throttle: 2 }).addSystem(timed('x'));
    expect([frame(1), frame(1)]).toEqual(['b:1 x:1', 'b:1 x:1 a:2']);
  });

  it('is asked its runIf once for each phase in which it has members', () => {
    const { world, log, system, frame } = scene();
    const group = new SystemGroup(system('a'), system('b')).add(system('c'), { phase: 'render' });
    world.addSystem(group, { runIf: ({ time }) => (log.push('?'), time.frame > 1) });
    expect([frame(1), frame(1)]).toEqual(['? ?', '? a b ? c']);
  });

  it('takes and drops members while it is in a world, and forgets one that is refused', () => {
    const { world, system, frame } = scene();
    const [a, c] = [system('a'), system('c')];
    const group = new SystemGroup(a);
    world.addSystem(group);
    group.add(system('b'), { before: a });
    expect(refusal(() => group.add(c, { after: a, before: 'b' })).code).toBe('SYSTEM_ORDER');
    expect(refusal(() => group.add(a)).code).toBe('DUPLICATE_SYSTEM');
    expect(frame()).toBe('b a');
    group.remove(a).add(c);
    expect(frame()).toBe('b c');
  });

  it('shares no member with its world, whichever has it first', () => {
    const { world, log, frame } = scene();
    const [a, b] = [() => log.push('a'), { update: () => log.push('b') }];
    const group = new SystemGroup(b);
    world.addSystem(a).addSystem(group);
    const attempts = [
      () => group.add(a),
      () => world.addSystem(b),
      () => world.addSystem(new SystemGroup(() => log.push('c'), b)),
    ];
    for (const attempt of attempts) expect(refusal(attempt).code).toBe('DUPLICATE_SYSTEM');
    expect(frame()).toBe('a b');
  });

  it('runs no further member once one disables it, or a group around it', () => {
    const { world, system, frame } = scene();
    const pause = system('a', () => world.disableSystem('outer'));
    const group = new SystemGroup(new SystemGroup(pause, system('b')), system('c'));
    world.addSystem(group, { name: 'outer' }).addSystem(system('x'));
    expect(frame()).toBe('a x');
  });

  it('runs no further member once one removes it', () => {
    const { world, system, frame } = scene();
    const group: SystemGroup = new SystemGroup(
      system('a', () => world.removeSystem(group)),
      system('b'),
    );
    world.addSystem(group).addSystem(system('x'));
    expect(frame()).toBe('a x');
  });

  it('leaves out a member that an earlier one removes as they are added', () => {
    const { world, system, frame } = scene();
    const b = system('b');
    const group: SystemGroup = new SystemGroup(
      { update: system('a') as () => void, addedToWorld: () => group.remove(b) },
      b,
    );
    world.addSystem(group);
    expect(frame()).toBe('a');
  });

  it('takes its members out again when one of them cannot be added', () => {
    const { world, log } = scene();
    class Member extends System {
      override addedToWorld(): void {
        this.bag.add(() => log.push('released'));
      }
    }
    const broken = { update() {}, addedToWorld: throwing(new Error('broken')) };
    expect(() => world.addSystem(new SystemGroup(new Member(), broken))).toThrow('broken');
    expect([log, world.systems]).toEqual([['released'], []]);
  });

  it('goes on after a member throws, and onSystemError is told which', () => {
    const { world, log, system, frame } = scene({
      onSystemError: (_error, culprit) => log.push(culprit === broken),
    });
    const broken = throwing(new Error('broken'));
    world.addSystem(new SystemGroup(broken, system('b')));
    expect(frame()).toBe('true b');
  });
});
