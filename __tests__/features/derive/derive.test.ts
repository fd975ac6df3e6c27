import { expect, jest, test } from '@jest/globals';
import { createView, derive$, moveSource, relation, World } from 'rx-world';
import type { Derived, Read } from 'rx-world';
import { transaction } from 'rx-world/persist';
import { Dead, DONE, Health, names, Position, record, refusal, spawn } from '../../helpers';
import { survivors } from '../../helpers/gc';

function scene() {
  const world = new World();
  const hero = spawn(world, 'hero', Health, Position);
  const hp = jest.fn((read: Read) => read(hero, Health).hp);
  return { world, hero, hp, hp$: derive$(world, hp) };
}

test('it runs only for what it read, once for all subscribers, and emits only a new result', () => {
  const { world, hero, hp, hp$ } = scene();
  expect(hp).toHaveBeenCalledTimes(0);
  const log = record(hp$, String, record(hp$));
  hero.set(Position, { x: 1 }).set(Health, { max: 5 }).set(Health, { hp: 1 });
  world.dispose();
  expect(log).toEqual([100, '100', 1, '1', DONE, DONE]);
  expect(hp).toHaveBeenCalledTimes(3);
});

test('it runs once per batch or frame, and not at all for writes that are rolled back', () => {
  const { world, hero, hp, hp$ } = scene();
  const log = record(hp$);
  const hit = () => hero.set(Health, (health) => ({ hp: health.hp - 1 }));
  world.batch(() => [hit(), hit()]);
  world.addSystem(hit).addSystem(() => hit());
  world.update();
  expect(() => transaction(world, () => hit().require(Dead))).toThrow();
  expect(log).toEqual([100, 98, 96]);
  expect(hp).toHaveBeenCalledTimes(3);
});

test('a subscriber in the middle of a batch sees its writes, and disturbs no other', () => {
  const { world, hero, hp$ } = scene();
  const early = record(hp$);
  const late = world.batch(() => {
    hero.set(Health, { hp: 1 });
    const log = record(hp$);
    hero.set(Health, { hp: 100 });
    return log;
  });
  expect([early, late]).toEqual([[100], [1, 100]]);
});

test('a diamond never mixes old and new, and an equal result stops the runs below it', () => {
  const { world, hero, hp, hp$ } = scene();
  const left$ = derive$(world, (read) => Math.floor(read(hp$) / 10));
  const right$ = derive$(world, (read) => read(hp$) >= 50);
  const join = jest.fn((read: Read) => `${read(left$)} ${read(right$)}`);
  const log = record(derive$(world, join));
  hero.set(Health, { hp: 20 }).set(Health, { hp: 21 });
  expect(log).toEqual(['10 true', '2 false']);
  expect([hp.mock.calls.length, join.mock.calls.length]).toEqual([3, 2]);
});

test('a branch that is no longer taken is neither followed nor run', () => {
  const { world, hero, hp, hp$ } = scene();
  const log = record(derive$(world, (read) => (read.has(hero, Dead) ? 'dead' : read(hp$))));
  world.batch(() => hero.remove(Health).add(Dead));
  hero.add(Health({ hp: 3 }));
  expect(hp).toHaveBeenCalledTimes(1);
  hero.remove(Dead);
  expect(log).toEqual([100, 'dead', 3]);
});

test('it follows queries, views, groups and resources', () => {
  const { world, hero } = scene();
  world.resources.add(Position);
  const query = world.query(Health);
  const weak = createView(query, { where: (_, h) => h.hp < 50, groupBy: (_, h) => h.hp });
  const log = record(
    derive$(world, (read) => [
      read(query).length,
      read(weak).length,
      [...read.groups(weak).keys()],
      read(world.resources, Position).x,
    ]),
    (value) => value.join(' '),
  );
  world.spawn(Health);
  hero.set(Health, { hp: 70 }).set(Health, { hp: 7 }).set(Health, { hp: 8 });
  world.resources.set(Position, { x: 4 });
  expect(log).toEqual(['1 0  0', '2 0  0', '2 1 7 0', '2 1 8 0', '2 1 8 4']);
});

test('it follows both ends of a relation', () => {
  const { world, hero } = scene();
  const ChildOf = relation('ChildOf');
  const [a, b] = ['a', 'b'].map((name) => spawn(world, name));
  const sources = record(derive$(world, (read) => names(read.sources(hero, ChildOf)).join()));
  const targets = record(derive$(world, (read) => names(read.targets(a, ChildOf)).join()));
  const target = record(derive$(world, (read) => read.target(a, ChildOf)?.id));
  for (const child of [a, b]) child.add(ChildOf(hero));
  moveSource(b, ChildOf(hero), 0);
  hero.destroy();
  expect(sources).toEqual(['', 'a', 'a,b', 'b,a', '']);
  expect(targets).toEqual(['', 'hero', '']);
  expect(target).toEqual([undefined, hero.id, undefined]);
});

test('a missing component errors the stream and those that read it, but not read.optional', () => {
  const { world, hero, hp$ } = scene();
  const strict = record(derive$(world, (read) => read(hp$) + 1));
  const lenient = record(derive$(world, (read) => read.optional(hero, Health)?.hp));
  hero.remove(Health).add(Health({ hp: 2 }));
  expect(strict).toMatchObject([101, { error: { code: 'MISSING_COMPONENT' } }]);
  expect(lenient).toEqual([100, undefined, 2]);
  expect(record(hp$)).toEqual([2]);
});

test('an entity is still followed after it has left the world', () => {
  const { hero, hp$ } = scene();
  const log = record(hp$);
  hero.destroy();
  hero.set(Health, { hp: 0 });
  expect(log).toEqual([100, 0]);
});

test('disposal completes a value that cannot be worked out for an empty world', () => {
  const { world } = scene();
  const log = record(derive$(world, (read) => read(read(world.query(Health))[0], Health).hp));
  world.dispose();
  expect(log).toEqual([100, DONE]);
});

test('equals decides what differs', () => {
  const { world, hero } = scene();
  const equals = (a: { hp: number }, b: { hp: number }) => a.hp === b.hp;
  const log = record(derive$(world, (read) => ({ hp: read(hero, Health).hp }), { equals }));
  hero.set(Health, { max: 1 }).set(Health, { hp: 1 });
  expect(log).toEqual([{ hp: 100 }, { hp: 1 }]);
});

test('the last unsubscribe releases what was read, through other derived values too', async () => {
  const { world, hero } = scene();
  const subscribeOnce = () => {
    const compute = (read: Read) => read(hero, Health).hp + read(world.query(Health)).length;
    const inner$ = derive$(world, compute);
    const subscription = derive$(world, (read) => read(inner$)).subscribe();
    subscription.unsubscribe();
    return new WeakRef(compute);
  };
  expect(await survivors([subscribeOnce()])).toBe(0);
  expect(hero.isAlive).toBe(true);
});

test('cycles, writes, late reads and foreign subjects get clear errors', () => {
  const { world, hero, hp$ } = scene();
  const failure = (compute: (read: Read) => unknown) => record(derive$(world, compute)).at(-1);
  const loop$: Derived<number> = derive$(world, (read) => read(loop$));
  const invalid = { error: { code: 'INVALID_ARGUMENT' } };
  expect(record(loop$)).toMatchObject([{ error: { code: 'ENDLESS_REACTION' } }]);
  expect(failure((read) => hero.set(Health, { hp: read(hp$) + 1 }))).toMatchObject(invalid);
  expect(failure((read) => read(hero.component$(Health) as never))).toMatchObject(invalid);
  expect(failure((read) => read(new World().query()))).toMatchObject({
    error: { code: 'OTHER_WORLD' },
  });
  const late = failure((read) => read) as Read;
  expect(refusal(() => late(hero, Health)).code).toBe('DISPOSED');
  expect(record(hp$)).toEqual([101]);
});
