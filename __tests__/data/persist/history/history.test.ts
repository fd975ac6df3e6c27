import { describe, expect, test } from '@jest/globals';
import { Entity, relation, World } from 'rx-world';
import { createHistory, transaction, type HistoryOptions } from 'rx-world/persist';
import { Dead, DONE, Health, Position, record, refusal, spawn, watch } from '../../../helpers';
import { survivors } from '../../../helpers/gc';

function setUp(options?: HistoryOptions) {
  const world = new World();
  const hero = spawn(world, 'hero', Health);
  const history = createHistory(world, options);
  const hit = (hp: number) => hero.set(Health, { hp });
  const hp = () => hero.require(Health).hp;
  const undoAll = () => {
    const seen: number[] = [];
    while (history.undo()) seen.push(hp());
    return seen;
  };
  const failing = (work: () => unknown) => {
    const fail = () => {
      work();
      throw new Error('planned');
    };
    expect(() => transaction(world, fail)).toThrow('planned');
  };
  return { world, hero, history, hit, hp, undoAll, failing };
}

describe('steps', () => {
  test('each outermost write or batch is one step, announced as ordinary writes', () => {
    const { world, hero, history, hit } = setUp();
    world.batch(() => [hit(1), world.batch(() => spawn(world, 'orc', Health))]);
    hero.destroy();
    const log = watch(world.query(Health));
    expect([history.undo(), history.undo(), history.undo()]).toEqual([true, true, false]);
    expect(log.splice(0)).toEqual(['+hero', '-orc', '~hero']);
    expect([history.redo(), history.redo(), history.redo()]).toEqual([true, true, false]);
    expect(log).toEqual(['~hero', '+orc', '-hero']);
  });

  test('a new step ends the redo, and the streams tell each change once', () => {
    const { history, hit } = setUp();
    const log = record(history.canUndo$, (can) => `undo ${can}`);
    record(history.canRedo$, (can) => `redo ${can}`, log);
    hit(1);
    hit(2);
    history.undo();
    hit(3);
    history.dispose();
    expect(log).toEqual([
      'undo false',
      'redo false',
      'undo true',
      'redo true',
      'redo false',
      'undo false',
      DONE,
      DONE,
    ]);
    expect(refusal(() => history.undo()).code).toBe('DISPOSED');
  });

  test('disposing the world is no step', () => {
    const { world, history } = setUp();
    const log = record(history.isDirty$);
    world.dispose();
    expect([log, history.canUndo]).toEqual([[false, DONE], false]);
  });

  test('the limit forgets the oldest steps, and lets go of their entities', async () => {
    const { world, hit, undoAll } = setUp({ limit: 2 });
    const ref = (() => new WeakRef(world.spawn(Position)))();
    ref.deref()!.destroy();
    [1, 2, 3].forEach(hit);
    expect(await survivors([ref])).toBe(0);
    expect(undoAll()).toEqual([2, 1]);
  });

  test('a history without a limit holds 100,000 steps', () => {
    const { hit, undoAll } = setUp({ limit: Infinity });
    for (let i = 0; i < 100_000; i++) hit(-i);
    expect(undoAll()).toHaveLength(100_000);
  });

  test('a step reads no component but those that it changed', () => {
    const { world, history, hit } = setUp();
    let reads = 0;
    const counted = { enumerable: true, get: () => ++reads };
    world.spawn(Object.defineProperty(new Position(), 'x', counted));
    reads = 0;
    hit(1);
    expect([history.undo(), history.redo(), reads]).toEqual([true, true, 0]);
  });

  test('writes made during a pause stay, and count as unsaved', () => {
    const { hero, history, hit } = setUp();
    hit(1);
    history.pause();
    hero.set(Health, { max: 5 });
    expect(history.isPaused).toBe(true);
    history.resume();
    history.undo();
    expect([hero.get(Health), history.canUndo, history.isDirty]).toEqual([
      { hp: 100, max: 5 },
      false,
      true,
    ]);
  });

  test('a step whose entity left during a pause is passed over', () => {
    const { hero, history, hit, hp } = setUp();
    hit(1);
    history.pause();
    hero.destroy();
    expect([history.undo(), hp(), hero.isAlive]).toEqual([true, 1, false]);
  });

  test('the world is clean exactly at the step that was saved', () => {
    const { history, hit } = setUp();
    const log = record(history.isDirty$);
    hit(1);
    history.markSaved();
    history.undo();
    history.redo();
    history.undo();
    hit(2);
    history.clear();
    expect([log, history.canUndo]).toEqual([[false, true, false, true, false, true], false]);
  });

  test.each([
    { limit: 0 },
    { limit: 1.5 },
    { limit: '3' },
    { include: Health },
    { exclude: [3] },
    null,
  ])('the options %j are refused', (options) => {
    expect(refusal(() => createHistory(new World(), options as never)).message).toMatch(
      /^Cannot create a history/,
    );
  });
});

describe('filters', () => {
  test('an excluded type makes no step, and is left alone by an undo', () => {
    const { world, hero, history, hit, undoAll } = setUp({ exclude: [Position] });
    hero.add(Position);
    world.spawn(Position).destroy();
    expect(history.isDirty).toBe(false);
    world.batch(() => [hit(1), hero.set(Position, { x: 3 })]);
    expect([undoAll(), hero.require(Position).x]).toEqual([[100], 3]);
  });

  test('an entity comes back if a link is all that is recorded of it', () => {
    const Likes = relation('Likes');
    const { world, hero, history } = setUp({ include: [Likes] });
    const fan = world.spawn(Position, Likes(hero));
    fan.destroy();
    history.undo();
    expect([fan.isAlive, fan.target(Likes) === hero]).toEqual([true, true]);
  });

  test('an entity that has only an excluded link comes and goes unrecorded', () => {
    const Marks = relation('Marks');
    const { world, hero, history } = setUp({ exclude: [Marks] });
    world.spawn(Marks(hero)).destroy();
    expect(history.canUndo).toBe(false);
  });
});

describe('transactions', () => {
  test('a failed one leaves no step, and keeps the redo and the oldest step', () => {
    const { history, hit, undoAll, failing } = setUp({ limit: 2 });
    [1, 2].forEach(hit);
    failing(() => hit(3));
    history.undo();
    const log = record(history.canRedo$);
    failing(() => [hit(4), history.undo(), history.clear()]);
    expect([[...log], history.redo(), undoAll()]).toEqual([[true], true, [1, 100]]);
  });

  test('a failed one inside a batch leaves the rest of the step', () => {
    const { world, hero, hit, undoAll, failing } = setUp();
    world.batch(() => [hit(1), failing(() => hero.destroy()), hit(2)]);
    expect(undoAll()).toEqual([100]);
  });

  test('a direct write that outlives a failed one can be undone', () => {
    const { hero, undoAll, failing } = setUp();
    failing(() => [(hero.require(Health).hp = 1), hero.changed(Health)]);
    expect(undoAll()).toEqual([100]);
  });

  test('an undo that is rolled back does not hide the reactions to the next write', () => {
    const { world, hero, history, hit, failing } = setUp();
    hit(1);
    world.componentAdded$(Position).subscribe(() => hero.add(Dead));
    failing(() => history.undo());
    hero.add(Position);
    history.undo();
    expect(hero.has(Dead)).toBe(false);
  });
});

describe('reactions', () => {
  test('they join the step, and isReplaying keeps them from happening twice', () => {
    const { world, history } = setUp();
    world.entityAdded$([Position]).subscribe(() => history.isReplaying || world.spawn(Dead));
    world.addEntity(new Entity().add(Position));
    history.undo();
    expect([world.size, history.canUndo, history.isReplaying]).toEqual([1, false, false]);
    history.redo();
    expect(world.size).toBe(3);
  });

  test.each(['outside', 'inside'])(
    'those of a state stream make no step of their own, %s a frame',
    (where) => {
      const { world, history, hit, hp } = setUp();
      let runs = 0;
      world.query(Position).size$.subscribe(() => runs++ > 0 && hit(runs));
      const todo: (() => unknown)[] = [];
      world.addSystem(() => todo.pop()?.());
      const run = (work: () => unknown) =>
        where === 'inside' ? [todo.push(work), world.update()] : work();
      run(() => world.spawn(Position));
      run(() => history.undo());
      expect([world.size, hp(), history.canUndo, history.canRedo]).toEqual([1, 3, false, true]);
    },
  );

  test('two writes in one frame are two steps, and the streams wait for its end', () => {
    const { world, history, hit, undoAll } = setUp();
    const log = record(history.canUndo$);
    world.addSystem(() => [hit(1), hit(2), log.push('frame')]);
    world.update();
    expect([[...log], undoAll()]).toEqual([
      [false, 'frame', true],
      [1, 100],
    ]);
  });

  test('a subscriber can undo the write that it hears of', () => {
    const { world, hero, history } = setUp();
    world.componentAdded$(Dead).subscribe(() => history.undo());
    hero.add(Dead);
    expect([hero.has(Dead), history.canUndo, history.canRedo]).toEqual([false, false, true]);
  });
});
