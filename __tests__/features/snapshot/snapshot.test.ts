import { describe, expect, test } from '@jest/globals';
import { Subject } from 'rxjs';
import {
  cloneEntity,
  component,
  packed,
  prefab,
  relation,
  snapshot,
  snapshot$,
  tag,
  World,
} from 'rx-world';
import { createHistory, transaction } from 'rx-world/persist';

const Issue = component('Issue', {
  title: 'a',
  tags: [{ id: 1 }],
  seen: new Map([[1, { n: 1 }]]),
  due: new Date(0),
});
const Box = component('Box', (): Record<string, unknown> => ({}));
const Body = packed('Body', { x: 'f64' });
class Path {
  constructor(public points = [{ x: 1 }]) {}
}
class Counter {
  #count = 0;
  get count() {
    return this.#count;
  }
  set count(count: number) {
    this.#count = count;
  }
}

function setUp() {
  const world = new World();
  const entity = world.spawn(Issue);
  const titles: unknown[] = [];
  snapshot$(entity, Issue).subscribe((issue) => titles.push(issue?.title));
  return { world, entity, titles, first: snapshot(entity, Issue)! };
}

describe('a snapshot', () => {
  test('rejects writes at every depth', () => {
    const { first } = setUp();
    // @ts-expect-error A snapshot is read-only.
    expect(() => (first.tags[0].id = 2)).toThrow('read only');
    expect(() => (first.seen as Map<number, unknown>).clear()).toThrow('snapshot');
    expect(() => first.due.setFullYear(2000)).toThrow('snapshot');
  });

  test('shares what did not change, and items that moved', () => {
    const { entity, first } = setUp();
    entity.set(Issue, ({ tags }) => ({ tags: [{ id: 0 }, ...tags] }));
    expect(snapshot(entity, Issue)!.seen).toBe(first.seen);
    expect(snapshot(entity, Issue)!.tags[1]).toBe(first.tags[0]);
  });

  test('stays the same through a batch, a failed transaction and a replacement that change nothing', () => {
    const { world, entity, titles, first } = setUp();
    world.batch(() => entity.set(Issue, { title: 'b' }).set(Issue, { title: 'a' }));
    expect(() =>
      transaction(world, () => {
        entity.set(Issue, { title: 'c' });
        throw new Error('refused');
      }),
    ).toThrow('refused');
    entity.add(Issue);
    expect(snapshot(entity, Issue)).toBe(first);
    expect(titles).toEqual(['a']);
  });

  test('follows undo, and an entity that leaves and returns', () => {
    const { world, entity, titles } = setUp();
    const history = createHistory(world);
    entity.set(Issue, { title: 'b' });
    history.undo();
    entity.destroy();
    world.addEntity(entity.set(Issue, { title: 'c' }));
    expect(titles).toEqual(['a', 'b', 'a']);
    expect(snapshot(entity, Issue)!.title).toBe('c');
  });

  test('follows updateChunks', () => {
    const world = new World();
    const entity = world.spawn(Body);
    const before = snapshot(entity, Body);
    world.query(Body).updateChunks((_chunk, body) => {
      body.x[0] = 5;
    });
    expect([before, snapshot(entity, Body)]).toEqual([{ x: 0 }, { x: 5 }]);
  });

  test('keeps cycles, holes and __proto__ keys, and refers to entities, tags and streams', () => {
    const world = new World();
    const referred = [world.spawn(), tag('Done'), new Subject()];
    const box = JSON.parse('{"__proto__":{"x":1}}') as Record<string, unknown>;
    Object.assign(box, { self: box, holes: new Array(2), bytes: Uint8Array.of(1), referred });
    const copy = snapshot(world.spawn(Box(box)), Box)!;
    expect(copy.self).toBe(copy);
    expect(Object.keys(copy)).toEqual(Object.keys(box));
    expect(copy.holes).toStrictEqual(new Array(2));
    expect(copy.bytes).not.toBe(box.bytes);
    referred.forEach((item, i) => expect((copy.referred as unknown[])[i]).toBe(item));
    expect(referred.some((item) => Object.isFrozen(item))).toBe(false);
  });

  test('shows #private state through getters', () => {
    const entity = new World().spawn(Counter).set(Counter, { count: 1 });
    const first = snapshot(entity, Counter)!;
    entity.set(Counter, { count: 2 });
    expect([first.count, snapshot(entity, Counter)!.count]).toEqual([1, 2]);
    expect(entity.set(Counter, first).require(Counter).count).toBe(1);
  });
});

describe('writing a snapshot back', () => {
  test('announces nothing if it is unchanged', () => {
    const { entity, first } = setUp();
    let count = 0;
    entity.component$(Issue).subscribe(() => count++);
    entity
      .set(Issue, first)
      .set(Issue, { ...first })
      .set(Issue, () => first);
    expect(count).toBe(1);
  });

  test('leaves a record writable in every form', () => {
    const { world, first } = setUp();
    const empty = () => world.spawn(Issue({ tags: [], seen: new Map() }));
    for (const entity of [
      world.spawn(Issue(first)),
      empty().set(Issue, first),
      empty().set(Issue, { tags: [...first.tags], seen: new Map(first.seen) }),
      empty().set(Issue, () => ({ ...first })),
      prefab(Issue(first)).spawn(world),
      cloneEntity(empty(), Issue(first)),
    ]) {
      const live = entity.require(Issue);
      live.tags[0].id = 7;
      live.seen.set(2, { n: 2 }).get(1)!.n = 7;
      expect([live.tags, live.seen.size]).toEqual([[{ id: 7 }], 2]);
    }
  });

  test('leaves an instance, a collection and link data writable', () => {
    const world = new World();
    const List = component('List', () => [{ x: 1 }]);
    const Owes = relation('Owes', { data: { notes: [{ x: 1 }] } });
    const bank = world.spawn();
    const from = world.spawn(Path, List, Owes(bank));
    const list = snapshot(from, List)!;
    const to = world.spawn(
      snapshot(from, Path)!,
      List(list),
      Owes(bank, snapshot(from, Owes(bank))),
    );
    const refilled = world.spawn(List([])).set(List, list);
    const lists = [
      to.require(Path).points,
      to.require(List),
      to.require(Owes(bank)).notes,
      refilled.require(List),
    ];
    expect(lists.map((items) => ++items[0].x)).toEqual([2, 2, 2, 2]);
  });
});
