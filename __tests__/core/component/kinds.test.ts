import { describe, expect, it } from '@jest/globals';
import { anyOf, component, Entity, not, tag, World } from 'rx-world';
import { Dead, Frozen, Health, Inventory, names, Position, spawn, watch } from '../../helpers';

describe('class components', () => {
  it('gives back the very instance that was added', () => {
    const position = new Position(1, 2);
    expect(new Entity().add(position).get(Position)).toBe(position);
  });

  it('builds a new instance each time a bare class is added', () => {
    const world = new World();
    const [a, b] = [world.spawn(Position), world.spawn(Position)];
    expect(a.get(Position)).toStrictEqual(new Position(0, 0));
    expect(a.get(Position)).not.toBe(b.get(Position));
  });

  it('treats a text field called name as ordinary data', () => {
    class Person {
      constructor(public name: string) {}
    }
    const entity = new Entity().add(new Person('first')).add(new Person('second'));
    expect(entity.components).toEqual([new Person('second')]);
  });

  it('accepts a frozen instance and leaves no mark on any instance or class', () => {
    class Plain {
      value = 1;
    }
    const classKeys = Reflect.ownKeys(Plain);
    const [open, sealed] = [new Plain(), Object.freeze(new Plain())];
    const world = new World();
    world.spawn(open);
    world.spawn(sealed);
    expect(world.query(Plain).size).toBe(2);
    expect(Reflect.ownKeys(open)).toEqual(['value']);
    expect(Reflect.ownKeys(Plain)).toEqual(classKeys);
  });

  it('accepts a class that extends a built-in collection', () => {
    class Path extends Array<number> {}
    class Loot extends Map<string, number> {}
    const entity = new Entity().add(Loot, Path);
    expect([entity.has(Loot), entity.has(Path)]).toEqual([true, true]);
  });

  it('knows the class of an instance that has a field called constructor', () => {
    const position = Object.assign(new Position(), { constructor: 'Ferrari' });
    expect(new Entity().add(position).get(Position)).toBe(position);
  });
});

describe('record components', () => {
  it('fills in the defaults that a patch leaves out', () => {
    expect(new Entity().add(Health).get(Health)).toEqual({ hp: 100, max: 100 });
    expect(new Entity().add(Health({ hp: 5 })).get(Health)).toEqual({ hp: 5, max: 100 });
  });

  it('shares no default between instances, however deep it lies', () => {
    const defaults = () => ({ route: [{ x: 1 }], stats: { kills: 0 }, seen: new Set<number>() });
    const Scout = component('Scout', defaults());
    const first = new Entity().add(Scout).require(Scout);
    first.route.forEach((step) => step.x++);
    first.route.push({ x: 9 });
    first.stats.kills++;
    first.seen.add(1);
    const second = new Entity().add(Scout({})).require(Scout);
    expect(second).toEqual(defaults());
  });

  it('shares no bytes between the buffers of two instances', () => {
    const Packet = component('Packet', { typed: new Uint8Array(1), buffer: Buffer.alloc(1) });
    const first = new Entity().add(Packet).require(Packet);
    first.typed[0] = first.buffer[0] = 7;
    const second = new Entity().add(Packet).require(Packet);
    expect([second.typed[0], second.buffer[0]]).toEqual([0, 0]);
  });

  it('never lets parsed overrides swap the prototype of the value', () => {
    const Route = component('Route', { steps: [0] });
    const parsed = JSON.parse('{ "__proto__": { "admin": true } }') as object;
    expect('admin' in new Entity().add(Health(parsed)).require(Health)).toBe(false);
    expect('admin' in new Entity().add(Route(parsed)).require(Route)).toBe(false);
  });

  it('keeps the class of a default that is an instance', () => {
    const Home = component('Home', { at: new Position(1, 2) });
    const first = new Entity().add(Home).require(Home);
    const second = new Entity().add(Home).require(Home);
    expect(first.at).toStrictEqual(new Position(1, 2));
    expect(first.at).not.toBe(second.at);
  });

  it('stores an object given in a patch without copying it', () => {
    const Route = component('Route', { steps: [0] });
    const steps = [1, 2];
    expect(new Entity().add(Route({ steps })).require(Route).steps).toBe(steps);
  });

  it('gives the live value each time', () => {
    const entity = new World().spawn(Health);
    entity.require(Health).hp = 1;
    expect(entity.require(Health).hp).toBe(1);
    expect(entity.get(Health)).toBe(entity.get(Health));
  });

  it('copies a value that is passed to its definition', () => {
    const health = new Entity().add(Health({ hp: 7 })).require(Health);
    const copy = new Entity().add(Health(health)).get(Health);
    expect(copy).toEqual({ hp: 7, max: 100 });
    expect(copy).not.toBe(health);
  });
});

describe('factory components', () => {
  it('calls the factory once for each bare add, and never when given a value', () => {
    let calls = 0;
    const Serial = component('Serial', () => ({ number: ++calls }));
    const values = [Serial, Serial({ number: 50 }), Serial].map(
      (serial) => new Entity().add(serial).require(Serial).number,
    );
    expect(values).toEqual([1, 50, 2]);
  });

  it('stores the given value itself', () => {
    const items = new Set(['rope']);
    expect(new Entity().add(Inventory(items)).get(Inventory)).toBe(items);
  });

  it('keeps apart two definitions that hold one class, or even one object', () => {
    const From = component('From', () => new Position());
    const To = component('To', () => new Position());
    const spot = new Position(3, 4);
    const entity = new World().spawn(From(spot), To(spot), new Position(9, 9));
    expect(entity.get(From)).toBe(spot);
    entity.remove(From);
    expect(entity.has(From)).toBe(false);
    expect(entity.get(To)).toBe(spot);
    expect(entity.require(Position).x).toBe(9);
  });
});

describe('tags', () => {
  it('is present or absent, and is its own value', () => {
    const entity = new Entity().add(Dead);
    expect([entity.has(Dead), entity.has(Frozen)]).toEqual([true, false]);
    expect(entity.get(Dead)).toBe(Dead);
    expect(entity.remove(Dead).has(Dead)).toBe(false);
  });

  it('announces nothing when it is added a second time', () => {
    const world = new World();
    const log = watch(world.query(Dead));
    const entity = spawn(world, 'a', Dead).add(Dead);
    expect(log).toEqual(['+a']);
    expect(entity.components).toHaveLength(1);
  });
});

describe('the identity of a component type', () => {
  const twinClass = () =>
    class Twin {
      value = 0;
    };

  it.each([
    ['classes', twinClass],
    ['records', () => component('Twin', { value: 0 })],
    ['factories', () => component('Twin', () => ({ value: 0 }))],
    ['tags', () => tag('Twin')],
  ])('keeps two %s with one name in separate queries', (_kind, define) => {
    const [first, second] = [define(), define()];
    const world = new World();
    spawn(world, 'a', first);
    spawn(world, 'b', second);
    expect(names(world.query(first))).toEqual(['a']);
    expect(names(world.query(second))).toEqual(['b']);
  });

  it('keeps two symbols with one description in separate queries', () => {
    const [first, second] = [Symbol('twin'), Symbol('twin')];
    const world = new World();
    spawn(world, 'a', { name: first });
    spawn(world, 'b', { name: second });
    expect(names(world.query(first))).toEqual(['a']);
    expect(names(world.query(second))).toEqual(['b']);
  });

  it('answers every query correctly among 500 types', () => {
    const types = Array.from({ length: 500 }, (_, index) => component(`T${index}`, { index }));
    const type = (index: number) => types[(index + 500) % 500]!;
    const world = new World();
    const early = types.map((each) => world.query(each));
    types.forEach((each, index) => spawn(world, `${index}`, each, type(index + 32)));
    types.forEach((each, index) => {
      const holders = [index, (index + 468) % 500].sort((a, b) => a - b).map(String);
      expect(names(early[index]!)).toEqual(holders);
      expect(names(world.query(each, not(type(index - 32))))).toEqual([`${index}`]);
    });
  });

  it('answers correctly while one entity goes through 32,768 combinations of types', () => {
    const bits = Array.from({ length: 15 }, (_, bit) => tag(`Bit${bit}`));
    const world = new World();
    const entity = world.spawn();
    const query = world.query(bits[0], not(bits[3]), anyOf(bits[7], bits[14]));
    const wrong: number[] = [];
    for (let step = 1; step < 2 ** bits.length; step++) {
      // A Gray code: each step flips one tag, and no combination comes twice.
      const flipped = bits[Math.log2(step & -step)];
      if (entity.has(flipped)) entity.remove(flipped);
      else entity.add(flipped);
      const has = (bit: number) => ((step ^ (step >> 1)) & (1 << bit)) !== 0;
      if (query.has(entity) !== (has(0) && !has(3) && (has(7) || has(14)))) wrong.push(step);
    }
    expect(wrong).toEqual([]);
  });

  it('serves several worlds without mixing them', () => {
    const [first, second] = [new World(), new World()];
    const logs = [watch(first.query(Health)), watch(second.query(Health))];
    spawn(first, 'a', Position, Health);
    spawn(second, 'b', Health).set(Health, { hp: 1 });
    expect(logs).toEqual([['+a'], ['+b', '~b']]);
  });
});
