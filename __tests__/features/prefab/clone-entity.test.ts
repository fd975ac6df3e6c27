import { describe, expect, test } from '@jest/globals';
import { cloneEntity, DisposeBag, Entity, prefab, World } from 'rx-world';
import { record, refusal } from '../../helpers';
import { Body, ChildOf, Heading, Hostile, MARK, Monster, Owes, Path, Stats } from './fixtures';

const ids = (entities: readonly Entity[]) => entities.map(({ id }) => id);

describe('cloneEntity', () => {
  test('copies every kind of component deeply', () => {
    const original = new World().spawn(
      new Path([1]),
      { name: MARK, list: [1] },
      Stats({ items: ['club'] }),
      Heading({ y: 1 }),
      Body({ x: 2 }),
      Hostile,
    );
    original.set(Stats, { mp: undefined });
    const clone = cloneEntity(original);
    for (const type of [Path, MARK, Stats, Heading, Body]) {
      expect(clone.get<object>(type)).toEqual(original.get<object>(type));
      expect(clone.get<object>(type)).not.toBe(original.get<object>(type));
    }
    expect(clone.require(Path).points).not.toBe(original.require(Path).points);
    expect(clone.has(Hostile)).toBe(true);
    clone.require(Body).x = 3;
    const xs: number[] = [];
    original.world!.query(Body).eachChunk(({ start, end }, { x }) => {
      xs.push(...x.subarray(start, end));
    });
    expect(xs.sort()).toEqual([2, 3]);
  });

  test('copies outgoing links and their data, but not incoming ones', () => {
    const world = new World();
    const [a, b] = [world.spawn(), world.spawn()];
    const original = world.spawn(ChildOf(a), Owes(b, { gold: 2 }), Owes(a));
    world.spawn(ChildOf(original));
    const clone = cloneEntity(original);
    expect(ids(a.sources(ChildOf))).toEqual(ids([original, clone]));
    expect(ids(clone.targets(Owes))).toEqual(ids([b, a]));
    expect(clone.sources(ChildOf)).toEqual([]);
    clone.require(Owes(b)).gold++;
    expect([original, clone].map((e) => e.require(Owes(b)).gold)).toEqual([2, 3]);
  });

  test('enters in one step with its overrides, or stays outside with its original', () => {
    const world = new World();
    const original = world.spawn(Stats({ hp: 5 }), Body({ x: 1 }));
    const log = record(world.entityAdded$([Stats]), (e) => [e.get(Stats), { ...e.get(Body) }]);
    record(world.entityChanged$([Stats]), () => 'changed', log);
    cloneEntity(original, Stats({ mp: 2 }), Body({ y: 2 }));
    original.destroy();
    expect(cloneEntity(original).isAlive).toBe(false);
    expect(log).toEqual([
      [
        { hp: 5, mp: 2, items: [] },
        { x: 1, y: 2 },
      ],
    ]);
  });

  test('keeps the subclass and its fields, and nothing that the original has lost', () => {
    class Walker extends Monster {
      readonly path = new Path();
      readonly bag = new DisposeBag();
      readonly self = () => this;
      home?: World;
      constructor() {
        super();
        this.add(this.path, Hostile);
      }
    }
    const world = new World();
    const original = Object.assign(new Walker().remove(Hostile), { cry: 'moo', home: world });
    world.addEntity(original);
    const clone = cloneEntity(original);
    expect(clone).toBeInstanceOf(Walker);
    expect([clone.cry, clone.has(Hostile), clone.bag.isDisposed]).toEqual(['moo', false, false]);
    expect(clone.id).not.toBe(original.id);
    expect(clone.path).toBe(clone.get(Path));
    expect(clone.self()).toBe(clone);
    expect(clone.home).toBe(world);
  });

  test('takes a function for a subclass that needs arguments, and refuses without one', () => {
    class Named extends Entity {
      readonly initial: string;
      constructor(name: string) {
        super();
        this.initial = name[0];
      }
    }
    const original = new Named('Ada');
    expect(refusal(() => cloneEntity(original)).message).toContain('new Named() threw');
    expect(refusal(() => cloneEntity(original, Monster)).code).toBe('INVALID_ARGUMENT');
    expect(refusal(() => cloneEntity({} as Entity)).code).toBe('INVALID_ARGUMENT');
    expect(cloneEntity(original, () => new Named('?')).initial).toBe('A');
  });
});

test('a subclass of Map, Set or Array keeps its class, fields and items in a copy', () => {
  class Pouch extends Map<string, number> {
    slots = [3];
  }
  class Seen extends Set<number> {}
  class Route extends Array<number> {
    loops = true;
  }
  const parts = [new Pouch([['gold', 1]]), new Seen([2]), Route.of(3, 4)];
  const world = new World();
  for (const copy of [cloneEntity(world.spawn(...parts)), prefab(...parts).spawn(world)]) {
    expect([copy.get(Pouch), copy.get(Seen), copy.get(Route)]).toStrictEqual(parts);
    expect(copy.require(Pouch).slots).toEqual([3]);
    expect(copy.require(Pouch).slots).not.toBe((parts[0] as Pouch).slots);
    expect(copy.require(Route).loops).toBe(true);
  }
});
