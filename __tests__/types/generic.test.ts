import { expect, test } from '@jest/globals';
import {
  cloneEntity,
  component,
  DisposeBag,
  Entity,
  prefab,
  World,
  type Component,
  type ComponentDefinition,
  type ComponentType,
  type Disposable,
  type DisposeCallback,
  type Patch,
} from 'rx-world';

const Health = component('Health', { hp: 1 });

test('a function that is generic in its component can add it', () => {
  function equip<T extends Component>(world: World, part: T): Entity[] {
    const entity = new Entity().addComponent(part).add(part, Health);
    return [entity, world.spawn(part), prefab(part).spawn(world, part), cloneEntity(entity, part)];
  }
  function spawnAll<Parts extends object[]>(world: World, ...parts: Parts): Entity {
    return world.spawn(...parts);
  }
  function spawnClass<Class extends new () => object>(world: World, type: Class): Entity {
    return world.spawn(type);
  }
  const name = Symbol('Mood');
  const world = new World();
  expect(equip(world, { name }).map((entity) => entity.has(name))).toEqual([
    true,
    true,
    true,
    true,
  ]);
  expect(spawnAll(world, Health).has(Health)).toBe(true);
  expect(spawnClass(world, Map).has(Map)).toBe(true);
});

test('a function that is generic in its component can read, write and query it', () => {
  function write<T extends object>(
    entity: Entity,
    type: ComponentType<T>,
    patch: Patch<T>,
    whole: T,
  ): T {
    entity
      .set(type, whole)
      .set(type, (current) => current)
      .set(type, patch);
    return entity.get(type) ?? entity.require(type);
  }
  function all<T extends object>(
    world: World,
    type: ComponentDefinition<T>,
    init: Partial<T>,
  ): T[] {
    world.spawn(type(init));
    const values: T[] = [];
    world.query(type).each((_entity, value) => values.push(value));
    return values;
  }
  const world = new World();
  expect(write(world.spawn(Health), Health, { hp: 3 }, { hp: 2 })).toEqual({ hp: 3 });
  expect(all(world, Health, { hp: 4 })).toEqual([{ hp: 3 }, { hp: 4 }]);
});

test('a bag is a Disposable, and takes one or a DisposeCallback', () => {
  const log: string[] = [];
  const items: (Disposable | DisposeCallback)[] = [
    { dispose: () => log.push('object') },
    () => log.push('callback'),
  ];
  const bag = new DisposeBag();
  for (const item of items) bag.add(item);
  (bag satisfies Disposable).dispose();
  expect(log).toEqual(['callback', 'object']);
});
