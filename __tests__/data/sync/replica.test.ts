import { describe, expect, test } from '@jest/globals';
import { component, createIndex, Lifetime, not, World } from 'rx-world';
import { createRegistry, transaction } from 'rx-world/persist';
import { createReplica } from 'rx-world/sync';
import { refusal } from '../../helpers';
import { ChildOf, formats, Goblin, json, Health, Local, Owes, Position, Visible } from './fixtures';
import { eventsOf } from './picture';

describe.each(formats)('with $name patches', ({ connect, send$ }) => {
  test('a change is written into the live component, and keeps the fields that are omitted', () => {
    const { source, local } = connect(
      undefined,
      createRegistry({ P: { type: Position, omit: ['y'] } }),
    );
    const hero = source.spawn(new Position(1, 2));
    const position = local(hero).require(Position);
    position.y = 9;
    hero.set(Position, { x: 3 });

    expect(local(hero).require(Position)).toBe(position);
    expect(position).toEqual(new Position(3, 9));
  });

  test('subscribers see a whole patch, and know the ids of those who come and go', () => {
    const { source, world, replica } = connect();
    const log: unknown[] = [];
    world
      .entityAdded$([])
      .subscribe((one) => log.push(['in', replica.sourceIdOf(one), world.size]));
    world.entityRemoved$([]).subscribe((one) => log.push(['out', replica.sourceIdOf(one)]));
    const [a, b] = source.batch(() => [source.spawn(), source.spawn()]);
    a.destroy();

    expect(log).toEqual([
      ['in', a.id, 2],
      ['in', b.id, 2],
      ['out', a.id],
    ]);
    expect([replica.entityOf(a.id), replica.sourceIdOf(world.spawn())]).toEqual([
      undefined,
      undefined,
    ]);
  });

  test('a repeat or a gap is not applied, and asks for the full state', () => {
    const { source, world, replica, wire, sent } = connect();
    source.spawn();
    expect(sent.map((patch) => replica.apply(patch))).toEqual([false, false]);
    wire.isDown = true;
    source.spawn();
    wire.isDown = false;
    source.spawn();
    expect([wire.requests, world.size]).toEqual([3, 1]);
  });

  test('a patch of an earlier subscription is not taken for one of the present', () => {
    const { source, replica, sent, resubscribe } = connect();
    source.spawn().destroy();
    resubscribe();
    expect(replica.apply(sent[1])).toBe(false);
  });

  test('a full state keeps entities, announces what differs, and leaves what is local', () => {
    const { source, world, wire, local, resubscribe } = connect();
    const hero = source.spawn(Position, Health);
    const [twin, mine] = [local(hero), world.spawn(Position)];
    twin.add(Local, Visible, Owes(mine));
    world.resources.add(Health);
    wire.isDown = true;
    hero.set(Health, { hp: 1 }).add(Owes(hero)).remove(Owes);
    wire.isDown = false;
    const events = eventsOf(world);
    resubscribe();

    expect(local(hero)).toBe(twin);
    expect(events).toMatchObject([{ component: { hp: 1 } }]);
    expect([twin.has(Local), twin.has(Visible), twin.has(Owes(mine))]).toEqual([true, true, true]);
    expect([mine.isAlive, world.resources.has(Health)]).toEqual([true, true]);
  });

  test('an entity that was destroyed locally comes back with the full state', () => {
    const { source, wire, local, resubscribe } = connect();
    const hero = source.spawn(Health);
    local(hero).destroy();
    hero.set(Health, { hp: 1 });
    expect([wire.requests, wire.errors]).toEqual([1, []]);
    resubscribe();
    expect(local(hero).require(Health).hp).toBe(1);
  });

  test('a subclass keeps its class, and its fields follow with any change', () => {
    const { source, local } = connect();
    const goblin = new Goblin('Snag');
    source.addEntity(goblin);
    goblin.nickname = 'Grub';
    goblin.set(Position, { x: 4 });

    const twin = local(goblin) as Goblin;
    expect(twin).toBeInstanceOf(Goblin);
    expect([twin.nickname, twin.position.x]).toEqual(['Grub', 4]);
    expect(twin.position).toBe(twin.get(Position));
  });

  test('a child that gets a new parent stays in its queries', () => {
    const { source, world, local } = connect();
    const [a, b] = [source.spawn(), source.spawn()];
    const child = source.spawn(ChildOf(a));
    const left: unknown[] = [];
    world.query(ChildOf).removed$.subscribe((one) => left.push(one));
    child.add(ChildOf(b));
    expect(left).toEqual([]);
    expect(local(child).target(ChildOf)).toBe(local(b));
  });

  test('two entities can swap their keys under a unique index, but cannot share one', () => {
    const { source, world, wire, local } = connect();
    const byHp = createIndex(world, Health, ({ hp }) => hp, { unique: true });
    const [a, b] = [1, 2].map((hp) => source.spawn(Health({ hp })));
    source.batch(() => [a.set(Health, { hp: 2 }), b.set(Health, { hp: 1 })]);
    expect(byHp.get(2)).toBe(local(a));

    source.batch(() => [source.spawn(), a.set(Health, { hp: 1 })]);
    expect(wire.errors).toMatchObject([{ code: 'INVALID_DATA', cause: { code: 'DUPLICATE_KEY' } }]);
    expect([world.size, local(a).require(Health).hp]).toEqual([2, 2]);
  });

  test('a patch that is rolled back with a transaction can be applied again', () => {
    const { source, world, replica, wire, sent } = connect();
    wire.isDown = true;
    source.spawn();
    const attempt = () => {
      replica.apply(sent[1]);
      throw new Error('no');
    };
    expect(() => transaction(world, attempt)).toThrow('no');
    expect([world.size, replica.apply(sent[1]), world.size]).toEqual([0, true, 1]);
  });

  test('data from a source with an older type is migrated', () => {
    const [source, world] = [new World(), new World()];
    const Old = component('Health', { life: 0 });
    const migrations = { 2: ({ life }: { life: number }) => ({ hp: life }) };
    const replica = createReplica(
      world,
      createRegistry({ H: { type: Health, version: 2, migrations } }),
    );
    source.spawn(Old({ life: 4 }));
    send$(source, createRegistry({ H: Old })).subscribe((patch) => replica.apply(patch));
    expect(world.query(Health).single().require(Health).hp).toBe(4);
  });

  test('disposing a replica completes its stream, keeps the entities and refuses patches', () => {
    const { source, world, replica, sent } = connect();
    source.spawn();
    let isComplete = false;
    replica.fullStateNeeded$.subscribe({ complete: () => (isComplete = true) });
    replica.dispose();

    expect([isComplete, world.size]).toEqual([true, 1]);
    expect(refusal(() => replica.apply(sent[0])).code).toBe('DISPOSED');
  });

  test('an entity enters with its links to those that come later in the patch', () => {
    const { source, world, local } = connect();
    const roots: number[] = [];
    world.query(not(ChildOf)).added$.subscribe(({ id }) => roots.push(id));
    const parent = source.batch(() => source.spawn().add(ChildOf(source.spawn())).target(ChildOf)!);
    expect(roots).toEqual([local(parent).id]);
  });

  test('a Lifetime from the source stands still until the replica is disposed', () => {
    const { source, world, replica, local } = connect(undefined, createRegistry({ Lifetime }));
    const spark = local(source.spawn(new Lifetime(1)));
    const mine = world.spawn(new Lifetime(1));
    world.update(2);
    expect([spark.isAlive, spark.require(Lifetime).remaining, mine.isAlive]).toEqual([
      true,
      1,
      false,
    ]);
    replica.dispose();
    world.update(2);
    expect(spark.isAlive).toBe(false);
  });

  test.each([
    ['an exclusive', ChildOf],
    ['any other', Owes as unknown as typeof ChildOf],
  ])('a source stays in its queries when %s link gives way to a new one', (_name, Link) => {
    const { source, world, wire, local } = connect();
    const [first, second] = [source.spawn(), source.spawn()];
    const child = source.spawn(Link(first));
    const log: string[] = [];
    world.query(Link).removed$.subscribe(() => log.push('lost every link'));
    source.batch(() => child.add(Link(second)).remove(Link(first)));
    const third = source.batch(() => {
      const target = source.spawn();
      child.add(Link(target));
      second.destroy();
      return target;
    });

    expect([log, wire.errors, world.size]).toEqual([[], [], 3]);
    expect(
      local(child)
        .targets(Link)
        .map(({ id }) => id),
    ).toEqual([local(third).id]);
  });

  test('Symbol.dispose disposes a replica', () => {
    const { replica, sent } = connect();
    replica[Symbol.dispose]();
    expect(refusal(() => replica.apply(sent[0])).code).toBe('DISPOSED');
  });
});

test('a malformed patch is refused with its place and its cause', () => {
  const { replica, patches } = json.connect();
  const next = { ...patches[0], sequence: 1 };
  const refuse = (patch: unknown) => refusal(() => replica.apply(patch));

  expect(refuse({ ...next, added: [{ $id: 1, Health: { hp: 'x' } }] }).message).toContain(
    'at added[0].Health.hp, expected a number',
  );
  for (const patch of [null, '{}', {}, { ...next, removed: [1] }, { ...next, resources: { X: 1 } }])
    expect(refuse(patch).code).toBe('INVALID_DATA');
  expect(refuse({ ...next, version: 2 }).code).toBe('NEWER_VERSION');
});

test('a patch whose new entities close a forbidden cycle changes nothing', () => {
  const { world, replica, patches } = json.connect();
  const added = [1, 2].map(($id) => ({ $id, ChildOf: [3 - $id] }));
  const error = refusal(() => replica.apply({ ...patches[0], sequence: 1, added }));
  expect([error.cause, world.size]).toMatchObject([{ code: 'RELATION_CYCLE' }, 0]);
});

test('a patch that lists an id twice is refused, and changes nothing', () => {
  const { source, world, replica, patches, local } = json.connect();
  const hero = source.spawn(Health);
  const change = { $id: hero.id, Health: { hp: 1 } };
  const newcomer = { $id: hero.id + 1000 };
  for (const lists of [
    { added: [newcomer, newcomer] },
    { changed: [change, change] },
    { removed: [hero.id, hero.id] },
    { removed: [hero.id], changed: [change] },
    { stream: 'another', sequence: 0, added: [change, change] },
  ]) {
    const error = refusal(() => replica.apply({ ...patches[0], sequence: 2, ...lists }));
    expect(error.message).toContain('is listed twice');
  }
  expect([world.size, local(hero).require(Health).hp]).toEqual([1, 100]);
});
