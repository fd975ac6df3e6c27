import { describe, expect, it } from '@jest/globals';
import { Entity, not, World } from 'rx-world';
import {
  Circle,
  LEFT_HAND,
  names,
  Position,
  record,
  RIGHT_HAND,
  Shape,
  spawn,
  Square,
  watch,
  Weapon,
} from '../../helpers';

describe('a place on an entity', () => {
  it('is replaced by a second add, as one change', () => {
    const world = new World();
    const entity = spawn(world, 'a', new Position(1));
    const log = watch(world.query(Position));
    entity.add(new Position(2));
    expect(entity.components).toEqual([new Position(2)]);
    expect(log).toEqual(['~a']);
  });

  it('goes to the last of two components given in one call', () => {
    const world = new World();
    const log = watch(world.query(Position));
    const entity = spawn(world, 'a').add(new Position(1), new Position(2));
    expect(entity.components).toEqual([new Position(2)]);
    expect(log).toEqual(['+a']);
  });
});

describe('inheritance', () => {
  it('lets a component answer to its base classes, but not to its subclasses', () => {
    class Ring extends Circle {}
    const ring = new Ring();
    const entity = new Entity().add(ring);
    for (const type of [Ring, Circle, Shape]) expect(entity.get(type)).toBe(ring);
    expect(entity.has(Square)).toBe(false);
    expect(new Entity().add(Shape).has(Circle)).toBe(false);
  });

  it('prefers the exact class, and otherwise the first added', () => {
    const [square, circle, shape] = [new Square(), new Circle(), new Shape()];
    const entity = new World().spawn(square, circle);
    expect(entity.get(Shape)).toBe(square);
    expect(new World().spawn(circle, square).get(Shape)).toBe(circle);
    expect(entity.add(shape).get(Shape)).toBe(shape);
    expect(entity.components).toHaveLength(3);
  });

  it('falls back to the next subclass when the first is removed', () => {
    const world = new World();
    const circle = new Circle();
    const entity = spawn(world, 'a', Square, circle);
    const shapes = world.query(Shape);
    const log = watch(shapes);
    shapes.columns();
    entity.remove(Square);
    expect(entity.get(Shape)).toBe(circle);
    expect(shapes.columns()[0][0]).toBe(circle);
    expect(log).toEqual(['~a']);
  });

  it('removes everything that answers to a base class, with one leave', () => {
    const world = new World();
    const entity = spawn(world, 'a', Circle, Square, Shape, Position);
    const logs = [watch(world.query(Shape)), watch(world.query(Circle))];
    entity.remove(Shape);
    expect(entity.has(Shape)).toBe(false);
    expect(entity.components).toEqual([new Position()]);
    expect(logs).toEqual([['-a'], ['-a']]);
  });

  it('matches base classes in queries, also under not', () => {
    const world = new World();
    spawn(world, 'a', Circle);
    spawn(world, 'b', Circle, Square);
    spawn(world, 'c', Position);
    expect(names(world.query(Shape))).toEqual(['a', 'b']);
    expect(names(world.query(not(Shape)))).toEqual(['c']);
    expect(names(world.query(Shape, not(Square)))).toEqual(['a']);
  });

  it('announces a write under the class and its base, whichever name the writer used', () => {
    const world = new World();
    const entity = spawn(world, 'a', Circle);
    const logs = [watch(world.query(Shape)), watch(world.query(Circle))];
    entity.set(Circle, { radius: 2 }).set(Shape, { colour: 'red' }).add(Circle);
    expect(logs).toEqual([
      ['~a', '~a', '~a'],
      ['~a', '~a', '~a'],
    ]);
  });

  it('reports each subclass instance on the streams of the base class', () => {
    const world = new World();
    const colours = record(world.componentAdded$(Shape), (event) => event.component.colour);
    world.spawn(new Circle('red')).add(new Square('blue'));
    expect(colours).toEqual(['red', 'blue']);
  });

  it('accepts an abstract base class as a type', () => {
    abstract class Brain {
      abstract think(): string;
    }
    class Coward extends Brain {
      think() {
        return 'flee';
      }
    }
    expect(new World().spawn(Coward).require(Brain).think()).toBe('flee');
  });
});

describe('symbol-named components', () => {
  it('can be plain objects', () => {
    const shield = { name: LEFT_HAND, armour: 3 };
    expect(new Entity().add(shield).get(LEFT_HAND)).toBe(shield);
  });

  it('lets one class take a place under each of several symbols', () => {
    const [left, right] = [new Weapon(LEFT_HAND, 1), new Weapon(RIGHT_HAND, 2)];
    const entity = new World().spawn(right, left);
    expect(entity.get(LEFT_HAND)).toBe(left);
    expect(entity.get(RIGHT_HAND)).toBe(right);
    expect(entity.get(Weapon)).toBe(right);
    expect(entity.remove(RIGHT_HAND).get(Weapon)).toBe(left);
  });

  it('all go when their class is removed', () => {
    const entity = new Entity().add(new Weapon(LEFT_HAND), new Weapon(RIGHT_HAND));
    expect(entity.remove(Weapon).components).toEqual([]);
    expect(entity.has(LEFT_HAND)).toBe(false);
  });

  it('moves between class queries when another class takes the same symbol', () => {
    class Torch {
      readonly name = LEFT_HAND;
    }
    const world = new World();
    const entity = spawn(world, 'a', new Weapon(LEFT_HAND));
    const logs = [LEFT_HAND, Weapon, Torch].map((type) => watch(world.query(type)));
    entity.add(Torch);
    expect(logs).toEqual([['~a'], ['-a'], ['+a']]);
    expect(entity.components).toStrictEqual([new Torch()]);
  });

  it('reads a name that a getter provides', () => {
    class Lamp {
      get name() {
        return RIGHT_HAND;
      }
    }
    expect(new Entity().add(Lamp).get(RIGHT_HAND)).toBeInstanceOf(Lamp);
  });
});
