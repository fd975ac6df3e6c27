import { expect, test } from '@jest/globals';
import { Entity, anyOf, component, moveSource, relation, World } from 'rx-world';
import { transaction } from 'rx-world/persist';

function failing(world: World, work: () => unknown): void {
  const run = () =>
    transaction(world, () => {
      work();
      throw new Error('planned');
    });
  expect(run).toThrow('planned');
}

test('a base class finds the same component after a removal is rolled back', () => {
  class Shape {}
  class Circle extends Shape {}
  class Square extends Shape {}
  const world = new World();
  const circle = new Circle();
  const entity = world.spawn(circle, new Square());
  const shapes = world.query(Shape);
  expect(shapes.columns()[0][0]).toBe(circle);
  failing(world, () => entity.remove(Circle));
  expect(entity.get(Shape)).toBe(circle);
  expect(shapes.columns()[0][0]).toBe(circle);
});

test('targets keep their order after a removal is rolled back', () => {
  const Likes = relation('Likes');
  const world = new World();
  const targets = [world.spawn(), world.spawn(), world.spawn()];
  const fan = world.spawn(...targets.map((target) => Likes(target)));
  const ids = () => fan.targets(Likes).map(({ id }) => id);
  const before = ids();
  failing(world, () => fan.remove(Likes(targets[0]!)));
  expect(ids()).toEqual(before);
  failing(world, () => fan.destroy());
  expect(ids()).toEqual(before);
});

test('a cascade is undone when both an inner and an outer transaction throw', () => {
  const ChildOf = relation('ChildOf', { cascade: 'sources' });
  const world = new World();
  const parent = world.spawn();
  const child = world.spawn(ChildOf(parent));
  failing(world, () => failing(world, () => parent.destroy()));
  expect(world.size).toBe(2);
  expect(parent.sources(ChildOf).map(({ id }) => id)).toEqual([child.id]);
});

test('a direct write is announced once, however many transactions around it throw', () => {
  const Health = component('Health', { hp: 1 });
  const world = new World();
  const hero = world.spawn(Health);
  const log: number[] = [];
  world.componentChanged$(Health).subscribe(({ component: { hp } }) => log.push(hp));
  failing(world, () =>
    failing(world, () => {
      hero.require(Health).hp = 2;
      hero.changed(Health);
    }),
  );
  expect(log).toEqual([2]);
});

test('a reader reports after a rollback just what it would have reported before', () => {
  const [A, B] = [component('A', { n: 0 }), component('B', { n: 0 })];
  const world = new World();
  const old = world.spawn(A);
  const reader = world.query(anyOf(A, B)).reader();
  reader.read();
  const [first, second] = [world.spawn(A), world.spawn(A)];
  failing(world, () => {
    old.add(B).add(B);
    first.destroy();
  });
  const { added, removed, changed } = reader.read();
  expect(added.map(({ id }) => id)).toEqual([first.id, second.id]);
  expect([...removed, ...changed]).toEqual([]);
});

test('a reader that is read inside a transaction hears of its reversal', () => {
  const world = new World();
  const entity = world.spawn();
  const reader = world.query().reader();
  reader.read();
  failing(world, () => {
    entity.destroy();
    reader.read();
  });
  expect(reader.read().added.map(({ id }) => id)).toEqual([entity.id]);
});

test('an entity whose entry is rolled back keeps the links that it came with', () => {
  const world = new World();
  const Follows = relation('Follows');
  const leader = world.spawn();
  const outsider = new Entity().add(Follows(leader));
  const enterAndFail = () => {
    world.addEntity(outsider);
    throw new Error('no');
  };
  expect(() => transaction(world, enterAndFail)).toThrow('no');
  expect([outsider.target(Follows), leader.sources(Follows)]).toEqual([leader, []]);
});

test('what update wrote just before a component or its entity went is rolled back', () => {
  const Health = component('Health', { hp: 10 });
  const world = new World();
  const hero = world.spawn(Health);
  for (const end of [() => hero.destroy(), () => hero.remove(Health), () => hero.add(Health)]) {
    failing(world, () =>
      world.query(Health).update((_hero, health) => {
        health.hp = 0;
        end();
      }),
    );
    expect([hero.isAlive, hero.require(Health).hp]).toEqual([true, 10]);
  }
});

test('an entity that moved to another world is taken back, as it was', () => {
  const Health = component('Health', { hp: 10 });
  const Follows = relation('Follows');
  const [home, away] = [new World(), new World()];
  const hero = home.spawn(Health);
  const dog = home.spawn(Follows(hero));
  const guide = away.spawn();
  away.spawn(Follows(guide));
  const log: string[] = [];
  home.entityRemoved$().subscribe(() => log.push('left home'));
  away.entityAdded$().subscribe(() => log.push('came'));
  away.entityRemoved$().subscribe(() => log.push('went'));
  failing(home, () => {
    hero.destroy();
    away.addEntity(hero);
    hero.set(Health, { hp: 1 }).add(Follows(guide));
    moveSource(hero, Follows(guide), 0);
  });
  expect(hero.world).toBe(home);
  expect(dog.target(Follows)).toBe(hero);
  expect([hero.require(Health).hp, hero.has(Follows), away.size]).toEqual([10, false, 2]);
  expect(log).toEqual(['came', 'went']);
});

test('a move is undone by the transactions of both worlds, whichever is the outer', () => {
  const [home, away] = [new World(), new World()];
  const hero = home.spawn();
  const move = () => {
    hero.destroy();
    away.addEntity(hero);
    throw new Error('planned');
  };
  for (const [outer, inner] of [
    [home, away],
    [away, home],
  ] as const) {
    failing(outer, () => transaction(inner, move));
    expect([hero.world === home, away.size]).toEqual([true, 0]);
  }
});

test("an entity's own stream hears nothing of a rollback in its second world", () => {
  const [first, second] = [new World(), new World()];
  const entity = transaction(first, () => first.spawn());
  const added: unknown[] = [];
  entity.componentAdded$.subscribe((value) => added.push(value));
  entity.destroy();
  second.addEntity(entity);
  failing(second, () => entity.add(component('Health', { hp: 1 })));
  expect(added).toEqual([]);
});

test('a field that a visitor of update writes and then sets is rolled back to before both', () => {
  const Health = component('Health', { hp: 10 });
  const world = new World();
  const hero = world.spawn(Health);
  failing(world, () =>
    world.query(Health).update((entity, health) => {
      health.hp -= 25;
      entity.set(Health, { hp: Math.max(0, health.hp) });
    }),
  );
  expect(hero.require(Health).hp).toBe(10);
});
