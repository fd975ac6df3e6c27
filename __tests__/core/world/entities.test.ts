import { describe, expect, it } from '@jest/globals';
import { World } from 'rx-world';
import { Health, named, names, Position, record, spawn, watch } from '../../helpers';

describe('the entities of a world', () => {
  it('are counted, and found by id while they are in it', () => {
    const world = new World();
    const entity = world.spawn();
    expect(world.getEntity(entity.id)).toBe(entity);
    expect(new World().getEntity(entity.id)).toBeUndefined();
    expect([world.size, entity.isAlive]).toEqual([1, true]);
    world.removeEntity(entity);
    expect([world.size, entity.isAlive, world.getEntity(entity.id)]).toEqual([0, false, undefined]);
  });

  it('are added and removed once, however often that is asked for', () => {
    const world = new World();
    const log = watch(world.query());
    const entity = named('a');
    world.addEntity(entity).addEntity(entity).removeEntity(entity).removeEntity(entity);
    expect(log).toEqual(['+a', '-a']);
  });

  it('can move to another world with their id and components', () => {
    const [first, second] = [new World(), new World()];
    const logs = [watch(first.query(Position)), watch(second.query(Position))];
    const entity = spawn(first, 'a', new Position(3));
    const { id } = entity;
    first.entityRemoved$([]).subscribe((left) => second.addEntity(left));
    entity.destroy();
    entity.set(Position, { y: 1 });
    expect(logs).toEqual([
      ['+a', '-a'],
      ['+a', '~a'],
    ]);
    expect(second.getEntity(id)?.get(Position)).toEqual(new Position(3, 1));
  });

  it('can all be removed at once, with one state, and subscriptions stay', () => {
    const world = new World();
    spawn(world, 'a', Position);
    spawn(world, 'b', Position);
    const log = watch(world.query(Position));
    const sizes = record(world.query(Position).size$);
    expect(world.removeAllEntities()).toBe(world);
    spawn(world, 'c', Position);
    expect(log).toEqual(['-a', '-b', '+c']);
    expect(sizes).toEqual([2, 0, 1]);
  });

  it('include those that leave handlers spawn during removeAllEntities', () => {
    const world = new World();
    world.spawn(Health);
    world.entityRemoved$([Health]).subscribe(() => spawn(world, 'loot'));
    expect(names(world.removeAllEntities().query())).toEqual(['loot']);
  });
});
