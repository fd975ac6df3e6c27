import { describe, expect, it } from '@jest/globals';
import { replaceSystem, System, SystemGroup, World } from 'rx-world';
import { refusal, throwing } from '../../helpers';

function setUp() {
  const log: string[] = [];
  const world = new World({ onSystemError: (error) => log.push(`error ${String(error)}`) });
  const say = (text: string) => () => void log.push(text);
  class Logged extends System {
    constructor(
      readonly label: string,
      readonly onAdded = () => {},
    ) {
      super();
    }
    override addedToWorld(): void {
      log.push(`+${this.label}`);
      this.bag.add(say(`bag ${this.label}`));
      this.onAdded();
    }
    override update(): void {
      log.push(this.label);
    }
    override removedFromWorld(): void {
      log.push(`-${this.label}`);
    }
  }
  const frame = (seconds = 0) => {
    world.update(seconds);
    return log.splice(0);
  };
  return { world, log, say, Logged, frame };
}

const settle = () => new Promise((resolve) => setTimeout(resolve));

describe('replaceSystem', () => {
  it('tears the old system down, sets the new one up, and keeps the place and the name', () => {
    const { world, say, Logged, frame } = setUp();
    const [old, next] = [new Logged('old'), new Logged('new')];
    world.addSystem(say('a')).addSystem(old, { name: 'middle' }).addSystem(say('z'));
    replaceSystem(world, old, next);
    expect(frame()).toEqual(['+old', '-old', 'bag old', '+new', 'a', 'new', 'z']);
    expect(world.systems[1]).toMatchObject({ name: 'middle', system: next, status: 'ready' });
    expect(refusal(() => old.world).code).toBe('NO_WORLD');
    world.removeSystem(old).addSystem(old).removeSystem(next);
    expect(frame()).toEqual(['+old', '-new', 'bag new', 'a', 'z', 'old']);
  });

  it('keeps the phase, runIf and the time that a throttle has waited', () => {
    const { world, log, say, frame } = setUp();
    const runIf = () => world.size === 0;
    world.addSystem(say('old'), { name: 'it', phase: 'late', throttle: 1, runIf });
    frame(0.75);
    replaceSystem(world, 'it', ({ time }, delta) => log.push(`${time.phase} ${delta}`));
    expect(frame(0.5)).toEqual(['late 1.25']);
    world.spawn();
    expect(frame(2)).toEqual([]);
  });

  it('keeps the enabled state from one form of system to another', () => {
    const { world, say, Logged, frame } = setUp();
    world.addSystem(say('old'), { name: 'it' }).disableSystem('it');
    replaceSystem(world, 'it', new Logged('object'));
    expect(frame()).toEqual(['+object']);
    world.enableSystem('it');
    replaceSystem(world, 'it', say('function'));
    expect(frame()).toEqual(['-object', 'bag object', 'function']);
  });

  it('keeps the references of earlier and later systems through several replacements', () => {
    const { world, say, frame } = setUp();
    const [first, second] = [say('first'), say('second')];
    world.addSystem(say('after'), { after: first }).addSystem(first, { name: 'it' });
    replaceSystem(world, first, second);
    world.addSystem(say('before second'), { before: second });
    replaceSystem(world, second, say('third'));
    replaceSystem(world, 'it', say('fourth'));
    world.addSystem(say('before first'), { before: first });
    expect(frame()).toEqual(['before second', 'before first', 'fourth', 'after']);
  });

  it('replaces a member of a nested group, which keeps it when it is added again', () => {
    const { world, say, frame } = setUp();
    const aim = () => {};
    const inner = new SystemGroup().add(say('fire'), { after: aim }).add(aim).add(say('reload'));
    const outer = new SystemGroup(inner);
    world.addSystem(outer);
    replaceSystem(world, aim, say('new'));
    expect(frame()).toEqual(['new', 'fire', 'reload']);
    world.removeSystem(outer).addSystem(outer);
    expect(frame()).toEqual(['new', 'fire', 'reload']);
    inner.remove('aim');
    expect(frame()).toEqual(['fire', 'reload']);
  });

  it('replaces a group with one that shares a member, and that with a function', () => {
    const { world, say, frame } = setUp();
    const shared = say('shared');
    world.addSystem(new SystemGroup(say('old'), shared), { name: 'it' }).addSystem(say('z'));
    replaceSystem(world, 'it', new SystemGroup(shared, say('new')));
    expect(frame()).toEqual(['shared', 'new', 'z']);
    replaceSystem(world, 'it', say('alone'));
    world.addSystem(shared);
    expect(frame()).toEqual(['alone', 'z', 'shared']);
  });

  it('gives each place one turn in the frame in which it is replaced', () => {
    const { world, log, say, frame } = setUp();
    world.addSystem(say('old a'), { name: 'a' });
    world.addSystem(function b() {
      log.push('old b');
      for (const name of ['a', 'b', 'c']) replaceSystem(world, name, say(name));
      replaceSystem(world, 'd', new SystemGroup(say('d')));
    });
    world.addSystem(say('old c'), { name: 'c' }).addSystem(say('old d'), { name: 'd' });
    expect([frame(), frame()]).toEqual([
      ['old a', 'old b', 'c', 'd'],
      ['a', 'b', 'c', 'd'],
    ]);
  });

  it('refuses bad input before it touches the old system', () => {
    const { world, say, Logged, frame } = setUp();
    const [old, twin, early] = [new Logged('old'), say('twin'), say('early')];
    world.addSystem(old).addSystem(twin, { name: 'twin', after: old, before: early });
    world.addSystem(say('twin'), { name: 'twin' });
    const codes = [
      () => replaceSystem(world, 'missing', say('new')),
      () => replaceSystem(world, 'twin', say('new')),
      () => replaceSystem(world, old, undefined as never),
      () => replaceSystem(world, old, Logged as never),
      () => replaceSystem(world, old, twin),
      () => replaceSystem(world, old, early),
    ].map((action) => refusal(action).code);
    expect(codes).toEqual([...Array(4).fill('INVALID_SYSTEM'), 'DUPLICATE_SYSTEM', 'SYSTEM_ORDER']);
    replaceSystem(world, old, old);
    expect(frame()).toEqual(['+old', 'old', 'twin', 'twin']);
    world.dispose();
    expect(refusal(() => replaceSystem(world, old, early)).code).toBe('WORLD_DISPOSED');
  });

  it('sets the old system up again if addedToWorld throws', () => {
    const { world, say, Logged, frame } = setUp();
    const old = new Logged('old');
    world.addSystem(old).addSystem(say('z'));
    const broken = new Logged('new', throwing(new Error('broken')));
    expect(() => replaceSystem(world, old, broken)).toThrow('broken');
    expect(frame()).toEqual(['+old', '-old', 'bag old', '+new', 'bag new', '+old', 'old', 'z']);
    expect([old.bag.isDisposed, world.systems[0].system]).toEqual([false, old]);
  });

  it('puts a group back with its disabled members still disabled', () => {
    const { world, say, frame } = setUp();
    const off = say('off');
    world.addSystem(new SystemGroup(say('on'), off), { name: 'it' }).disableSystem(off);
    replaceSystem(world, 'it', { update() {}, initialize: throwing('broken') });
    expect(frame()).toEqual(['error broken', 'on']);
  });

  it('goes back to the last system that worked when initialize rejects', async () => {
    const { world, say, frame } = setUp();
    const failing = (text: string) => ({
      update: say(text),
      initialize: () => Promise.reject(text),
    });
    world.addSystem(say('old'), { name: 'it' });
    replaceSystem(world, 'it', failing('second'));
    replaceSystem(world, 'it', failing('third'));
    expect(frame()).toEqual([]);
    await settle();
    expect(frame()).toEqual(['error third', 'error second', 'old']);
  });

  it("waits for the new system's initialize, whatever becomes of the old one's", async () => {
    const { world, say, frame } = setUp();
    let finish = () => {};
    const initialize = () => new Promise<void>((resolve) => (finish = resolve));
    world.addSystem({ update: say('old'), initialize: () => Promise.resolve() }, { name: 'it' });
    replaceSystem(world, 'it', { update: say('new'), initialize });
    await settle();
    expect(frame()).toEqual([]);
    finish();
    await settle();
    expect(frame()).toEqual(['new']);
  });

  it('keeps the place as failed if the old system cannot be set up again', () => {
    const { world, say, frame } = setUp();
    const old = { update: say('old'), addedToWorld() {} };
    world.addSystem(old, { name: 'it' }).addSystem(say('z'));
    old.addedToWorld = throwing('again');
    const broken = { update() {}, addedToWorld: throwing(new Error('broken')) };
    expect(() => replaceSystem(world, 'it', broken)).toThrow('broken');
    expect([frame(), world.systems[0].status]).toEqual([['error again', 'z'], 'failed']);
    replaceSystem(world, 'it', say('new'));
    expect(frame()).toEqual(['new', 'z']);
  });

  it('lets clean-up code remove the old system, or dispose the world', () => {
    const { world, log, Logged, frame } = setUp();
    const [old, next] = [new Logged('old'), new Logged('new')];
    world.addSystem(old);
    old.bag.add(() => world.removeSystem(old));
    replaceSystem(world, old, next);
    expect(frame()).toEqual(['+old', '-old', 'bag old', '+new', 'new']);
    next.bag.add(() => world.dispose());
    replaceSystem(world, next, new Logged('never'));
    expect(log).toEqual(['-new', 'bag new']);
  });
});
