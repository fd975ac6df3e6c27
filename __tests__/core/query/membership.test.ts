import { describe, expect, it } from '@jest/globals';
import { anyOf, not, optional, tag, World } from 'rx-world';
import {
  Circle,
  Dead,
  Frozen,
  Health,
  Inventory,
  LEFT_HAND,
  names,
  Position,
  spawn,
  Square,
  Velocity,
  watch,
  Weapon,
} from '../../helpers';

describe('query terms', () => {
  it('match every entity when there are none', () => {
    const world = new World();
    spawn(world, 'a');
    const all = world.query();
    spawn(world, 'b', Position);
    expect(names(all)).toEqual(['a', 'b']);
  });

  it('require every plain term, of any kind', () => {
    const world = new World();
    const query = world.query(Position, Health, Inventory, Dead, LEFT_HAND);
    const entity = world.spawn();
    const sizes = [Position, Health, Inventory, Dead, new Weapon(LEFT_HAND)].map((each) => {
      entity.add(each);
      return query.size;
    });
    expect(sizes).toEqual([0, 0, 0, 0, 1]);
  });

  it('let a bare entity in, out and in again under not', () => {
    const world = new World();
    const log = watch(world.query(not(Position)));
    spawn(world, 'a').add(Position).remove(Position).destroy();
    expect(log).toEqual(['+a', '-a', '+a', '-a']);
  });

  it('exclude an entity with any one of the types under not', () => {
    const world = new World();
    spawn(world, 'a', Dead);
    spawn(world, 'b', Frozen);
    spawn(world, 'c');
    expect(names(world.query(not(Dead, Frozen)))).toEqual(['c']);
  });

  it('match anyOf with a type never used, and announce no second match', () => {
    const Unused = tag('Unused');
    const world = new World();
    const entity = spawn(world, 'a', Position);
    const query = world.query(anyOf(Position, Unused));
    const log = watch(query);
    expect(names(query)).toEqual(['a']);
    entity.add(Unused).remove(Position);
    expect(log).toEqual([]);
    entity.remove(Unused);
    expect(log).toEqual(['-a']);
  });

  it('require a match in each of several anyOf groups', () => {
    const world = new World();
    spawn(world, 'a', Position, Velocity);
    spawn(world, 'b', Velocity, Dead);
    expect(names(world.query(anyOf(Position, Velocity), anyOf(Dead, Frozen)))).toEqual(['b']);
    expect(names(world.query(anyOf(Position, Velocity, Dead, Frozen)))).toEqual(['a', 'b']);
  });

  it('keep an entity in whether or not it has an optional component', () => {
    const world = new World();
    const log = watch(world.query(Position, optional(Health)));
    spawn(world, 'a', Position).add(Health).set(Health, { hp: 1 }).remove(Health);
    spawn(world, 'b', Health);
    expect(log).toEqual(['+a', '~a', '~a', '~a']);
  });

  it('give the same cached query each time, and another for other terms', () => {
    const world = new World();
    const build = () => world.query(Position, not(Dead), anyOf(Circle, Square), optional(Health));
    expect(build()).toBe(build());
    const terms = [Health, not(Health), optional(Health)];
    expect(new Set(terms.map((term) => world.query(term))).size).toBe(3);
  });

  it('give the same members in any order, and values in the order asked for', () => {
    const world = new World();
    spawn(world, 'a', new Position(1), new Velocity(2));
    spawn(world, 'b', Position);
    expect(world.query(Position, Velocity).columns()).toEqual([
      [new Position(1)],
      [new Velocity(2)],
    ]);
    expect(world.query(Velocity, Position).columns()).toEqual([
      [new Velocity(2)],
      [new Position(1)],
    ]);
  });
});

describe('query.entities', () => {
  it('lists members in order of joining, through removals and returns', () => {
    const world = new World();
    const query = world.query(Position);
    const late = spawn(world, 'late');
    const a = spawn(world, 'a', Position);
    const b = spawn(world, 'b', Position);
    spawn(world, 'c', Position);
    late.add(Position);
    a.remove(Position).add(Position);
    b.add(Position, Velocity);
    expect(names(query.entities)).toEqual(['b', 'c', 'late', 'a']);
  });

  it('keeps its order after most members have left', () => {
    const world = new World();
    const query = world.query(Position);
    const all = Array.from({ length: 1000 }, (_, x) => world.spawn(new Position(x)));
    all.filter((_, x) => x % 250 !== 7).forEach((entity) => entity.destroy());
    expect(query.entities.map((entity) => entity.require(Position).x)).toEqual([7, 257, 507, 757]);
  });

  it('is the same array until membership changes', () => {
    const world = new World();
    const entity = world.spawn(Position);
    const before = world.query(Position).entities;
    entity.set(Position, { x: 1 }).add(Position, Velocity);
    world.spawn(Velocity);
    expect(world.query(Position).entities).toBe(before);
    expect(world.getEntities([Position])).toBe(before);
  });

  it('never changes once it has been handed out', () => {
    const world = new World();
    const query = world.query(Position);
    const empty = query.entities;
    const a = spawn(world, 'a', Position);
    const one = query.entities;
    spawn(world, 'b', Position);
    const two = query.entities;
    a.destroy();
    expect([empty, one, two, query.entities].map(names)).toEqual([[], ['a'], ['a', 'b'], ['b']]);
  });

  it('holds an entity once, with the new value, after a remove and an add in one frame', () => {
    const world = new World();
    const entity = spawn(world, 'a', new Position(1));
    const query = world.query(Position);
    query.columns();
    world.addSystem(() => entity.remove(Position).add(new Position(2))).update();
    expect(names(query.entities)).toEqual(['a']);
    expect(query.columns()).toEqual([[new Position(2)]]);
  });
});

describe('reading a query', () => {
  it('gives size, first, single and has', () => {
    const world = new World();
    const query = world.query(Position);
    expect([query.size, query.first]).toEqual([0, undefined]);
    const [a, b] = [world.spawn(Position), world.spawn(Position)];
    expect(query.size).toBe(2);
    expect(query.first).toBe(a);
    a.destroy();
    expect(query.first).toBe(b);
    expect(query.single()).toBe(b);
    expect([query.has(a), query.has(b)]).toEqual([false, true]);
  });

  it('does not count a matching entity of another world as a member', () => {
    const world = new World();
    world.spawn(Position);
    expect(world.query(Position).has(new World().spawn(Position))).toBe(false);
  });
});
