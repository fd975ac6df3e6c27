import { describe, expect, test } from '@jest/globals';
import { moveSource, World, type Query } from 'rx-world';
import { createRegistry, transaction } from 'rx-world/persist';
import { optimistic, type WorldPatch } from 'rx-world/sync';
import { refusal } from '../../helpers';
import { Aim, ChildOf, contentsOf, formats, Health, Local, Owes } from './fixtures';
import { Position, registry, Sword, Visible, Weapon } from './fixtures';

describe.each(formats)('with $name patches', ({ name, connect, readable$ }) => {
  test('each subscription starts with the full state, and numbers its own patches', () => {
    const world = new World();
    const hero = world.spawn(new Position(1, 2), Local);
    const [first, second]: WorldPatch[][] = [[], []];
    const stream$ = readable$(world, registry);
    stream$.subscribe((patch) => first.push(patch));
    hero.add(Visible);
    stream$.subscribe((patch) => second.push(patch));

    const head = { format: 'rx-world-patch', version: 1, stream: first[0].stream };
    expect(first).toEqual([
      { ...head, sequence: 0, added: [{ $id: hero.id, Position: { x: 1, y: 2 } }] },
      { ...head, sequence: 1, changed: [{ $id: hero.id, Visible: true }] },
    ]);
    expect(second).toMatchObject([{ sequence: 0, added: [{ Visible: true }] }]);
    expect(second[0].stream).not.toBe(head.stream);
  });

  test('a batch gives its net change, and nothing if it ends where it began', () => {
    const { source, patches } = connect();
    const hero = source.spawn(Position, Health);
    const [a] = [1, 2].map(() => source.spawn(ChildOf(hero)));
    patches.length = 0;
    source.batch(() => {
      source.spawn(Position).destroy();
      hero.set(Position, { x: 5 }).set(Position, { x: 0 }).remove(Health).add(Health, Local);
      moveSource(a, ChildOf(hero), 1);
      moveSource(a, ChildOf(hero), 0);
    });
    expect(patches).toEqual([]);

    source.batch(() => hero.set(Position, { x: 5 }).set(Position, { x: 6 }).remove(Health));
    expect(patches).toHaveLength(1);
    expect(contentsOf(patches)).toEqual({
      changed: [
        { $id: hero.id, Position: name === 'JSON' ? { x: 6, y: 0 } : { x: 6 }, Health: null },
      ],
    });
  });

  test('a direct write is sent once it is announced, and not by a transaction that fails', () => {
    const { source, patches, local } = connect();
    const hero = source.spawn(Position, Health);
    hero.require(Position).x = 7;
    hero.set(Health, { hp: 1 });
    patches.length = 0;
    expect(() =>
      transaction(source, () => {
        hero.set(Position, { y: 1 }).destroy();
        throw new Error('no');
      }),
    ).toThrow('no');
    expect([patches, local(hero).require(Position).x]).toEqual([[], 0]);

    hero.changed(Position);
    expect(local(hero).require(Position).x).toBe(7);
  });

  test('a pending change is not sent until it is confirmed, even with another field of its component', () => {
    const { source, local, resubscribe } = connect();
    const hero = source.spawn(Position);
    const pending = optimistic(source, () => hero.set(Position, { x: 1 }));
    hero.set(Position, { y: 2 });
    expect(local(hero).require(Position)).toEqual(new Position(0, 2));
    resubscribe();
    expect(local(hero).require(Position)).toEqual(new Position(0, 2));

    pending.confirm();
    expect(local(hero).require(Position)).toEqual(new Position(1, 2));
  });

  test('moving one of many sources sends that one', () => {
    const { source, patches } = connect();
    const parent = source.spawn();
    const children = Array.from({ length: 50 }, () => source.spawn(ChildOf(parent)));
    moveSource(children[40], ChildOf(parent), 3);

    expect(contentsOf(patches)).toEqual({
      order: [
        {
          relation: 'ChildOf',
          target: parent.id,
          sources: [children[40].id],
          before: children[3].id,
        },
      ],
    });
  });

  test('with a query, links and references to an entity wait until it is visible', () => {
    const { source, patches, local } = connect((world) => world.query(Visible));
    const spy = source.spawn(Health);
    const guard = source.spawn(Visible, Aim({ at: spy }), Owes(spy, { amount: 3 }));
    spy.set(Health, { hp: 1 }).add(ChildOf(guard));

    expect(patches).toHaveLength(2);
    expect(contentsOf(patches)).toEqual({
      added: [{ $id: guard.id, Visible: true, Aim: { at: { $entity: null } } }],
    });

    spy.add(Visible);
    expect(local(guard).require(Aim).at).toBe(local(spy));
    expect(local(guard).get(Owes(local(spy)))).toEqual({ amount: 3 });

    guard.remove(Visible);
    expect([local(guard), local(spy).has(ChildOf)]).toEqual([undefined, false]);
  });

  test('a value that cannot be sent ends the stream with an error, and spares the writer', () => {
    const { source, wire } = connect(undefined, createRegistry({ Weapon }));
    source.spawn().add(Sword);
    expect(wire.errors).toMatchObject([
      { code: 'UNSAVABLE', message: expect.stringContaining('Sword extends Weapon') },
    ]);
  });

  test('disposing the source sends the removals, and completes the stream', () => {
    const world = new World();
    const { id } = world.spawn();
    const log: unknown[] = [];
    readable$(world, registry).subscribe({
      next: ({ removed }) => log.push(removed),
      complete: () => log.push('complete'),
    });
    world.dispose();
    expect(log).toEqual([undefined, [id], 'complete']);
  });

  test('a slip in the options is refused rather than sending everything', () => {
    const world = new World();
    const query: Query = world.query(Visible);
    for (const options of [
      query,
      { querry: query },
      { query: new World().query() },
      { query: null },
    ])
      expect(refusal(() => readable$(world, registry, options as never)).code).toBe(
        'INVALID_ARGUMENT',
      );
  });

  test('a query that names a target is sent the moves of links among its members', () => {
    const world = new World();
    const parent = world.spawn();
    const room = world.spawn();
    const creditor = world.spawn(ChildOf(room));
    const first = world.spawn(ChildOf(room), Owes(creditor));
    const second = world.spawn(ChildOf(room), Owes(creditor));
    const outsider = world.spawn(ChildOf(parent), new Position(0, 0));
    const patches: WorldPatch[] = [];
    const query = world.query(ChildOf(room));
    readable$(world, registry, { query }).subscribe((patch) => patches.push(patch));

    outsider.set(Position, { x: 1 });
    moveSource(second, Owes(creditor), 0);

    expect(patches.slice(1).map(({ order }) => order)).toEqual([
      [{ relation: 'Owes', target: creditor.id, sources: [second.id], before: first.id }],
    ]);
  });
});
