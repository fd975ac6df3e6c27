import { describe, expect, it } from '@jest/globals';
import { component, RxWorldError, World } from 'rx-world';
import { Position, spawn, throwing, watch } from '../../helpers';

function setUp() {
  const world = new World();
  const position = new Position(1, 2);
  const entity = spawn(world, 'a', position);
  return { world, entity, position, log: watch(world.query(Position)) };
}

describe('set', () => {
  it('merges a patch into the live object and announces it once', () => {
    const { entity, position, log } = setUp();
    expect(entity.set(Position, { x: 5 }).get(Position)).toBe(position);
    expect(position).toStrictEqual(new Position(5, 2));
    entity.set(Position, { x: 6, y: 7 });
    expect(log).toEqual(['~a', '~a']);
  });

  it('announces nothing when no field differs', () => {
    const { entity, log } = setUp();
    entity
      .set(Position, { x: 1 })
      .set(Position, {})
      .set(Position, ({ y }) => ({ y }));
    entity.set(Position, () => {});
    expect(log).toEqual([]);
  });

  it('compares as Object.is does', () => {
    const { entity, log } = setUp();
    const counts = [NaN, NaN, 0, -0].map((x) => {
      entity.set(Position, { x });
      return log.length;
    });
    expect(counts).toEqual([1, 1, 2, 3]);
  });

  it('takes an updater that returns a patch', () => {
    const { entity, position, log } = setUp();
    entity.set(Position, ({ x }) => ({ x: x + 10 }));
    expect(position).toEqual(new Position(11, 2));
    expect(log).toEqual(['~a']);
  });

  it('takes an updater that edits its argument', () => {
    const { entity, position, log } = setUp();
    entity.set(Position, (value) => {
      value.y = 9;
    });
    expect(position).toEqual(new Position(1, 9));
    expect(log).toEqual(['~a']);
  });

  it('announces an updater that edits its argument and returns it', () => {
    const { entity, log } = setUp();
    entity.set(Position, (value) => Object.assign(value, { y: 9 }));
    expect(log).toEqual(['~a']);
  });

  it('goes through the setters of a class', () => {
    class Gauge {
      #level = 0;
      get level() {
        return this.#level;
      }
      set level(level: number) {
        this.#level = Math.min(level, 10);
      }
    }
    const world = new World();
    const entity = spawn(world, 'a', Gauge);
    const log = watch(world.query(Gauge));
    entity.set(Gauge, { level: 99 });
    expect(entity.require(Gauge).level).toBe(10);
    expect(log).toEqual(['~a']);
  });

  it('leaves the world working after an updater throws', () => {
    const { entity, log } = setUp();
    expect(() => entity.set(Position, throwing(new Error('updater')))).toThrow('updater');
    entity.set(Position, { x: 3 });
    expect(log).toEqual(['~a']);
  });

  it('never lets a parsed patch swap the prototype of the component', () => {
    const { entity, position } = setUp();
    try {
      entity.set(Position, JSON.parse('{ "__proto__": { "z": 1 } }') as object);
    } catch (error) {
      expect(error).toBeInstanceOf(RxWorldError);
    }
    expect(Object.getPrototypeOf(position)).toBe(Position.prototype);
  });
});

describe('a direct write', () => {
  it('tells nobody until changed is called', () => {
    const { entity, position, log } = setUp();
    position.x = 8;
    expect(log).toEqual([]);
    expect(entity.changed(Position)).toBe(entity);
    expect(log).toEqual(['~a']);
  });
});

describe('a component with a setter over a private field', () => {
  class Counter {
    #count = 1;
    get count() {
      return this.#count;
    }
    set count(count) {
      this.#count = count;
    }
  }

  it('has writes through it announced by an updater and by query.update', () => {
    const world = new World();
    const entity = world.spawn(Counter);
    const counts: unknown[] = [];
    entity.field$(Counter, 'count').subscribe((count) => counts.push(count));
    entity.set(Counter, (counter) => void counter.count++);
    world.query(Counter).update((_entity, counter) => counter.count++);
    world.query(Counter).update(() => {});
    expect(counts).toEqual([1, 2, 3]);
  });
});

it('refuses an entity as a component, and points to addEntity', () => {
  const world = new World();
  expect(() => world.spawn(new World().spawn())).toThrow('Pass it to world.addEntity instead');
  expect(world.size).toBe(0);
});

describe('an updater that edits its argument', () => {
  it('can delete a field, and return a patch besides', () => {
    const Stock = component('Stock', (): Record<string, number> => ({ figs: 1, nuts: 2 }));
    const world = new World();
    const log = watch(world.query(Stock));
    const shop = spawn(world, 'a', Stock).set(Stock, (stock) => {
      delete stock.figs;
      return { nuts: 3 };
    });
    expect(Object.entries(shop.require(Stock))).toEqual([['nuts', 3]]);
    expect(log).toEqual(['+a', '~a']);
  });

  it('can shorten a component that is an array, unless it throws', () => {
    const Path = component('Path', () => [1, 2, 3]);
    const walker = new World().spawn(Path);
    walker.set(Path, (path) => path.splice(0, 1));
    expect(walker.require(Path)).toStrictEqual([2, 3]);
    const stumble = (path: number[]) => {
      path.push(4);
      throw new Error('planned');
    };
    expect(() => walker.set(Path, stumble)).toThrow('planned');
    expect(walker.require(Path)).toStrictEqual([2, 3]);
  });
});
