import { describe, expect, test } from '@jest/globals';
import { component, Entity, prefab, World } from 'rx-world';
import { record, refusal } from '../../helpers';
import { Body, ChildOf, Heading, Hostile, MARK, Monster, Owes, Path, Stats } from './fixtures';

describe('a prefab', () => {
  test('gives each entity its own copy of every kind of component', () => {
    const world = new World();
    const bank = world.spawn();
    const path = new Path([1]);
    const Goblin = prefab(
      path,
      { name: MARK, list: [1] },
      Stats({ items: ['club'] }),
      Heading({ y: 1 }),
      Body({ x: 2 }),
      Hostile,
      Owes(bank, { notes: ['late'] }),
    );
    path.points.push(9);
    const first = Goblin.spawn(world);
    first.require(Path).points.push(2);
    first.require<{ list: number[] }>(MARK).list.push(2);
    first.require(Stats).items.push('rock');
    first.require(Heading).y = 5;
    first.require(Body).x = 5;
    first.require(Owes(bank)).notes.push('paid');

    const second = Goblin.spawn(world);
    expect(second.get(Path)).toStrictEqual(new Path([1]));
    expect(second.get(MARK)).toEqual({ name: MARK, list: [1] });
    expect(second.require(Stats).items).toEqual(['club']);
    expect(second.get(Heading)).toEqual({ y: 1 });
    expect(second.require(Body).x).toBe(2);
    expect(second.has(Hostile)).toBe(true);
    expect(second.require(Owes(bank)).notes).toEqual(['late']);
  });

  test('merges the fields of records, packed components and links, layer by layer', () => {
    const bank = new Entity();
    const Base = prefab(Stats({ hp: 5 }), Body({ x: 1 }), Owes(bank, { gold: 3 }));
    const Mage = prefab(Base, Stats({ mp: 7 }), Body);
    const mage = Mage.create(
      Stats({ hp: undefined, items: ['wand'] }),
      Body({ y: 2 }),
      Owes(bank, { notes: ['due'] }),
    );
    expect(mage.get(Stats)).toEqual({ hp: 5, mp: 7, items: ['wand'] });
    expect({ ...mage.get(Body) }).toEqual({ x: 1, y: 2 });
    expect(mage.get(Owes(bank))).toEqual({ gold: 3, notes: ['due'] });
    expect(Base.create().get(Stats)).toEqual({ hp: 5, mp: 1, items: [] });
    expect(mage.isAlive).toBe(false);
  });

  test('replaces instances, factory values and exclusive links with the very override', () => {
    const [a, b, path, heading] = [new Entity(), new Entity(), new Path(), { y: 2 }];
    const Base = prefab(new Path([1]), Heading({ x: 1 }), ChildOf(a), Owes(a));
    const entity = Base.create(path, Heading(heading), ChildOf(b), Owes(b));
    expect(entity.get(Path)).toBe(path);
    expect(entity.get(Heading)).toBe(heading);
    expect(entity.targets(ChildOf).map(({ id }) => id)).toEqual([b.id]);
    expect(entity.targets(Owes).map(({ id }) => id)).toEqual([a.id, b.id]);
  });

  test('copies a prefab that is given as an override, and calls functions for each entity', () => {
    let made = 0;
    const Base = prefab(() => new Path([++made]));
    const Armed = prefab(Stats({ items: ['axe'] }));
    Base.create(Armed).require(Stats).items.pop();
    const entity = Base.create(Armed);
    expect([entity.require(Path).points, entity.require(Stats).items]).toEqual([[2], ['axe']]);
  });

  test('shares a world or a query that a component refers to', () => {
    const world = new World();
    const query = world.query(Hostile);
    const part = { name: MARK, world, query };
    const copy = prefab(part).spawn(world).require<typeof part>(MARK);
    expect([copy.world === world, copy.query === query]).toEqual([true, true]);
  });

  test('spawns in one step, with the overrides in place', () => {
    const world = new World();
    const log = record(world.componentAdded$(Stats), ({ entity, component }) => [
      component.hp,
      entity.has(Hostile),
    ]);
    record(world.componentChanged$(Stats), () => 'changed', log);
    prefab(Stats({ hp: 2 }), Hostile).spawn(world, Stats({ hp: 3 }));
    expect(log).toEqual([[3, true]]);
  });

  test('makes the last subclass named, on top of what its constructor adds', () => {
    class Boss extends Monster {
      constructor(hp: number) {
        super();
        this.add(Stats({ hp }));
      }
    }
    const Base = prefab(Monster, Stats({ mp: 4 }));
    expect(prefab(Base, Hostile).create().cry).toBe('grr');
    const boss = Base.spawn(new World(), () => new Boss(9));
    expect(boss).toBeInstanceOf(Boss);
    expect(boss.get(Stats)).toEqual({ hp: 9, mp: 4, items: [] });
  });

  test('refuses bad parts when it is defined, and bad overrides before anything enters', () => {
    const world = new World();
    for (const part of [{}, [Stats], undefined, new Entity(), ChildOf]) {
      expect(refusal(() => prefab(part as object)).code).toBe('INVALID_COMPONENT');
    }
    const Base = prefab(Body, Owes(new Entity()));
    const misuses = [
      () => prefab(Body({ z: 1 } as never)),
      () => Base.spawn(undefined as never),
      () => Base.spawn(world, Body({ z: 1 } as never)),
      () => Base.spawn(world, new Entity()),
      () => Base.spawn(world, Owes),
      () => Base.spawn(world),
    ];
    expect(misuses.map((misuse) => refusal(misuse).code)).toEqual([
      ...Array<string>(4).fill('INVALID_ARGUMENT'),
      'INVALID_COMPONENT',
      'OTHER_WORLD',
    ]);
    expect(world.size).toBe(0);
  });
});

test('a prefab given as a component is refused with the way to spawn it, and changes nothing', () => {
  const world = new World();
  const Goblin = prefab(Stats);
  const entity = world.spawn();
  for (const misuse of [() => world.spawn(Goblin), () => entity.add(Hostile, Goblin)]) {
    const { code, message } = refusal(misuse);
    expect(code).toBe('INVALID_COMPONENT');
    expect(message).toContain('prefab.spawn(world)');
  }
  expect([world.size, entity.components.length]).toEqual([1, 0]);
  expect(refusal(() => world.query(Goblin as never)).code).toBe('INVALID_TYPE');
});

test('a prefab that a component holds is still that prefab in a copy', () => {
  const Goblin = prefab(Stats({ items: ['club'] }));
  const Nest = component('Nest', { breeds: Goblin });
  const { breeds } = prefab(Nest).create().require(Nest);
  expect(prefab(breeds, Hostile).create().require(Stats).items).toEqual(['club']);
  expect(breeds).toBe(Goblin);
});
