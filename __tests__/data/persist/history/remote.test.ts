import { describe, expect, test } from '@jest/globals';
import {
  component,
  createIndex,
  derive$,
  Lifetime,
  packed,
  relation,
  tag,
  unique,
  World,
} from 'rx-world';
import { createHistory, createRegistry, transaction } from 'rx-world/persist';
import { applyRemote, createReplica, patches$ } from 'rx-world/sync';
import { reactive } from 'vue';
import { refusal, warningsOf } from '../../../helpers';
import { survivors } from '../../../helpers/gc';

const Card = component('Card', { title: 'a', votes: 0 });
const Tally = component('Tally', { count: 0 });
const Spot = packed('Spot', { x: 'f64', y: 'f64' });
const Seen = tag('Seen');
const In = relation('In', { exclusive: true, acyclic: true });

function setUp() {
  const world = new World();
  const card = world.spawn(Card, Tally, Spot);
  const history = createHistory(world);
  const remote = <T>(work: () => T) => applyRemote(world, work);
  return { world, card, history, remote };
}

describe('remote writes', () => {
  test('they make no step, keep the redo and leave the history clean', () => {
    const { world, card, history, remote } = setUp();
    card.set(Card, { title: 'b' });
    history.undo();
    const other = remote(() => world.spawn(Card));
    expect([history.canUndo, history.canRedo, history.isDirty]).toEqual([false, true, false]);
    history.redo();
    expect([card.require(Card).title, other.isAlive]).toEqual(['b', true]);
  });

  test('undo and redo pass over them field by field', () => {
    const { card, history, remote } = setUp();
    card.set(Card, { title: 'b', votes: 1 });
    remote(() => card.set(Card, { votes: 7 }));
    history.undo();
    expect(card.get(Card)).toEqual({ title: 'a', votes: 7 });
    remote(() => card.set(Card, { title: 'c' }));
    history.redo();
    expect(card.get(Card)).toEqual({ title: 'c', votes: 7 });
  });

  test('a replaced component returns with the fields that were written remotely', () => {
    const { world, card, history, remote } = setUp();
    world.batch(() => card.add(Card({ title: 'b' }), Spot({ x: 1, y: 1 })));
    remote(() => card.set(Card, { votes: 7 }).set(Spot, { y: 7 }));
    const read = () => [card.get(Card), card.require(Spot).x, card.require(Spot).y];
    history.undo();
    expect(read()).toEqual([{ title: 'a', votes: 7 }, 0, 7]);
    history.redo();
    expect(read()).toEqual([{ title: 'b', votes: 7 }, 1, 7]);
  });

  test('an entity of mine stays once someone else has written to it or linked to it', () => {
    const { world, history, remote } = setUp();
    const mine = world.batch(() => [1, 2, 3].map(() => world.spawn(Card)));
    remote(() => [mine[0]!.set(Card, { votes: 1 }), world.spawn(In(mine[1]!))]);
    history.undo();
    expect(mine.map(({ isAlive }) => isAlive)).toEqual([true, true, false]);
    expect(history.isDirty).toBe(true);
  });

  test('an undo does not displace an exclusive link that was made remotely', () => {
    const { world, card, history, remote } = setUp();
    const [a, b, c] = remote(() => [world.spawn(), world.spawn(), world.spawn()]);
    remote(() => card.add(In(a)));
    card.add(In(b));
    remote(() => card.add(In(c)));
    history.undo();
    expect(card.target(In)).toBe(c);
  });

  test('an undo does not take a unique component from its remote holder', () => {
    const { world, card, history, remote } = setUp();
    unique(world, Seen);
    remote(() => card.add(Seen));
    card.set(Card, { title: 'b' });
    card.remove(Seen);
    const holder = remote(() => world.spawn(Seen));
    history.undo();
    expect([holder.has(Seen), card.has(Seen), card.require(Card).title]).toEqual([
      true,
      false,
      'a',
    ]);
  });

  test('work that throws leaves nothing, and hides no field from an undo', () => {
    const { world, card, history, remote } = setUp();
    card.set(Card, { votes: 1 });
    const write = () => card.set(Card, { votes: 7 });
    const fail = (work: () => unknown) => () => {
      work();
      throw new Error('planned');
    };
    expect(() => remote(fail(write))).toThrow('planned');
    expect(() =>
      transaction(
        world,
        fail(() => remote(write)),
      ),
    ).toThrow('planned');
    expect(card.require(Card).votes).toBe(1);
    history.undo();
    expect([card.require(Card).votes, history.canUndo]).toEqual([0, false]);
  });

  test('async work is refused, and later writes are local', () => {
    const { card, history, remote } = setUp();
    expect(refusal(() => remote(() => Promise.resolve())).code).toBe('ASYNC_BATCH');
    card.add(Seen);
    expect(history.canUndo).toBe(true);
  });

  test('an expiry is no step, and a step of the expired entity does not block', () => {
    const { world, card, history } = setUp();
    card.set(Card, { title: 'b' });
    const toast = world.spawn(Card, new Lifetime(1));
    world.update(2);
    history.undo();
    expect([card.require(Card).title, toast.isAlive, history.canUndo]).toEqual(['a', false, false]);
  });

  test('a step that would take a used key or close a cycle is passed over', () => {
    const { world, card, history, remote } = setUp();
    createIndex(world, Card, ({ title }) => title, { unique: true });
    const box = remote(() => world.spawn());
    remote(() => card.add(In(box)));
    card.add(Seen);
    card.set(Card, { title: 'b' });
    card.remove(In);
    remote(() => [world.spawn(Card), box.add(In(card))]);
    history.undo();
    expect([card.has(Seen), card.has(In), card.require(Card).title]).toEqual([false, false, 'b']);
    expect([history.redo(), history.canRedo, card.has(Seen)]).toEqual([true, false, true]);
  });
});

describe('patches', () => {
  function connect() {
    const registry = createRegistry({ Card });
    const [server, world] = [new World(), new World()];
    const original = server.spawn(Card);
    const replica = createReplica(world, registry);
    patches$(server, registry).subscribe((patch) => replica.apply(patch));
    return { world, original, copy: replica.entityOf(original.id)!, history: createHistory(world) };
  }

  test('an undo takes back my draft and leaves a later patch', () => {
    const { world, original, copy, history } = connect();
    const draft = world.spawn(Card);
    original.set(Card, { title: 'b' });
    history.undo();
    expect([copy.require(Card).title, draft.isAlive]).toEqual(['b', false]);
  });

  test('an entity that I destroyed does not return once the source has removed it too', () => {
    const { original, copy, history } = connect();
    copy.destroy();
    original.destroy();
    history.undo();
    expect(copy.isAlive).toBe(false);
  });
});

describe('reactions to remote writes', () => {
  test.each(['outside', 'inside'])('they are remote at any depth, %s a frame', (where) => {
    const { world, card, history, remote } = setUp();
    const count = () => card.set(Tally, (tally) => ({ count: tally.count + 1 }));
    world.componentChanged$(Card).subscribe(() => card.add(Seen));
    world.query(Seen).size$.subscribe((size) => size > 0 && card.set(Spot, { x: 1 }));
    derive$(world, (read) => read(card, Spot).x).subscribe((x) => x > 0 && count());
    const vote = () => remote(() => card.set(Card, { votes: 1 }));
    if (where === 'inside') world.addSystem(() => void vote()).update();
    else vote();
    expect([card.require(Tally).count, history.canUndo]).toEqual([1, false]);
  });

  test('in a batch with both kinds of write, each reaction counts as its cause does', () => {
    const { world, card, history, remote } = setUp();
    const other = remote(() => world.spawn(Card));
    world
      .componentChanged$(Card)
      .subscribe(({ entity }) => history.isReplaying || entity.add(Seen));
    world.batch(() => [remote(() => other.set(Card, { votes: 1 })), card.set(Card, { votes: 1 })]);
    history.undo();
    expect([other.has(Seen), card.has(Seen), history.canUndo]).toEqual([true, false, false]);
  });
});

describe('a step over time', () => {
  test('writes between beginStep and endStep are one step, without the remote ones', () => {
    const { world, card, history, remote } = setUp();
    card.add(Seen);
    history.beginStep();
    for (const x of [1, 2, 3]) {
      card.set(Spot, { x });
      remote(() => card.set(Spot, { y: x }));
      world.update();
    }
    history.endStep();
    card.set(Spot, { x: 9 });
    const seen: number[][] = [];
    while (history.undo()) seen.push([card.require(Spot).x, card.require(Spot).y]);
    expect(seen).toEqual([
      [3, 3],
      [0, 3],
      [0, 3],
    ]);
  });

  test('a save in the middle does not split it, and an undo in the middle does', () => {
    const { card, history } = setUp();
    history.beginStep();
    card.set(Spot, { x: 1 });
    history.markSaved();
    card.set(Spot, { x: 2 });
    expect(history.isDirty).toBe(true);
    history.undo();
    expect(card.require(Spot).x).toBe(0);
    [3, 4].forEach((x) => card.set(Spot, { x }));
    history.undo();
    expect([card.require(Spot).x, history.canUndo]).toEqual([0, false]);
  });
});

describe('the handle', () => {
  test('a misspelt option gets a warning', () => {
    const warnings = warningsOf(() => createHistory(new World(), { limt: 3 } as never));
    expect(warnings.map(({ code, message }) => [code, message.includes('"limt"')])).toEqual([
      ['UNKNOWN_OPTION', true],
    ]);
  });

  test("a history and a replica work inside Vue's reactive state", () => {
    const { world, card, history } = setUp();
    const replica = createReplica(world, createRegistry({ Card }));
    const state = reactive({ history, replica });
    card.add(Seen);
    expect([state.history.undo(), card.has(Seen)]).toEqual([true, false]);
    expect(state.replica).toBe(replica);
  });

  test('Symbol.dispose disposes it', () => {
    const { history } = setUp();
    history[Symbol.dispose]();
    expect(refusal(() => history.undo()).code).toBe('DISPOSED');
  });

  test('it keeps no entity that came and went remotely', async () => {
    const { world, card, history, remote } = setUp();
    card.add(Seen);
    const ref = remote(() => new WeakRef(world.spawn(Card)));
    remote(() => card.add(In(ref.deref()!)));
    remote(() => void ref.deref()!.destroy());
    expect([await survivors([ref]), history.canUndo]).toEqual([0, true]);
  });
});
