import { describe, expect, it } from '@jest/globals';
import { Entity, not, World } from 'rx-world';
import {
  Dead,
  Health,
  Inventory,
  LEFT_HAND,
  Position,
  record,
  spawn,
  Velocity,
  watch,
  Weapon,
} from '../../helpers';

describe('an entity', () => {
  it('works outside a world', () => {
    const entity = new Entity().add(Position, Dead).set(Position, { x: 2 }).changed(Position);
    expect(entity.remove(Dead).components).toEqual([new Position(2)]);
    expect([entity.world, entity.isAlive]).toEqual([undefined, false]);
    expect(entity.get(Velocity)).toBeUndefined();
    entity.destroy();
    expect(entity.has(Position)).toBe(true);
  });

  it('has an id that no other entity of any world ever had', () => {
    const ids = [new World(), new World()].flatMap((world) =>
      Array.from({ length: 50 }, () => {
        const entity = world.spawn();
        entity.destroy();
        return entity.id;
      }),
    );
    expect(new Set([...ids, new Entity().id]).size).toBe(101);
    expect(ids.every(Number.isSafeInteger)).toBe(true);
  });

  it('ignores the removal of a component it does not have', () => {
    const world = new World();
    const entity = spawn(world, 'a', Position);
    const log = watch(world.query(not(Velocity)));
    expect(entity.remove(Velocity)).toBe(entity);
    expect(log).toEqual([]);
  });

  it('keeps its components when it is destroyed', () => {
    const world = new World();
    const entity = world.spawn(new Position(4));
    const seen = record(world.entityRemoved$([Position]), (left) => [
      left.get(Position)?.x,
      left.isAlive,
    ]);
    expect(entity.world).toBe(world);
    entity.destroy();
    expect(seen).toEqual([[4, false]]);
    expect(entity.world).toBeUndefined();
  });

  it('no longer reaches its old world once it has left', () => {
    const world = new World();
    const entity = spawn(world, 'a', Position);
    entity.destroy();
    const other = spawn(world, 'b', new Position(7));
    const log = watch(world.query(Position));
    entity.set(Position, { x: 1 }).add(Velocity).remove(Position);
    expect(log).toEqual([]);
    expect(other.components).toEqual([new Position(7)]);
  });

  it('takes every kind of component under the long names', () => {
    const entity = new Entity()
      .addComponent(new Weapon(LEFT_HAND, 3))
      .addComponent(Position)
      .addComponent(Health({ hp: 1 }))
      .addComponent(Inventory)
      .addComponent(Dead);
    expect(entity.getComponent<Weapon>(LEFT_HAND)?.damage).toBe(3);
    expect(entity.getComponent(Health)?.hp).toBe(1);
    for (const type of [LEFT_HAND, Position, Health, Inventory, Dead]) {
      expect(entity.hasComponent(type)).toBe(true);
      expect(entity.removeComponent(type).hasComponent(type)).toBe(false);
    }
  });
});

describe('a subclass of Entity', () => {
  it('can add components in its constructor and is handed back as itself', () => {
    class Ship extends Entity {
      constructor(x: number) {
        super();
        this.add(new Position(x), Health);
      }
    }
    const ship = new Ship(3);
    const world = new World().addEntity(ship);
    expect(world.query(Position, Health).single()).toBe(ship);
    expect(world.getEntity(ship.id)).toBe(ship);
  });

  it('can use any field name outside the public API', () => {
    const publicNames =
      `target targets sources field$ constructor id add remove has get require set changed components world
      isAlive destroy addComponent removeComponent hasComponent getComponent component$
      componentAdded$ componentRemoved$`.split(/\s+/);
    const taken = [new World().spawn(Position), Entity.prototype].flatMap((object) =>
      Object.getOwnPropertyNames(object),
    );
    expect(taken.filter((name) => !publicNames.includes(name))).toEqual([]);
  });

  it('keeps fields with the names that a store might want for itself', () => {
    const fields = { _world: 1, _components: 2, _id: 3, state: 4, row: 5, index: 6, values: 7 };
    const entity = Object.assign(new (class extends Entity {})(), fields);
    const world = new World().addEntity(entity);
    entity.add(Position, Health).remove(Health);
    expect(world.query(Position).single()).toBe(entity);
    entity.destroy();
    expect(entity).toMatchObject(fields);
  });
});
