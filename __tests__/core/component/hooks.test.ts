import { describe, expect, test } from '@jest/globals';
import { cloneEntity, component, Disabled, Entity, prefab, tag, World } from 'rx-world';
import { throwing, unhandledErrors } from '../../helpers';

function setUp() {
  const log: string[] = [];
  class Sprite {
    constructor(public label = 'a') {}
    onAttach(entity: Entity): void {
      log.push(`attach ${this.label}${entity.isAlive ? '' : ' outside'}`);
    }
    onDetach(): void {
      log.push(`detach ${this.label}`);
    }
  }
  return { world: new World(), Sprite, log };
}

describe('onAttach and onDetach', () => {
  test('follow a component into and out of a world, and not outside one', () => {
    const { world, Sprite, log } = setUp();
    const entity = new Entity().add(Sprite).remove(Sprite).add(Sprite);
    expect(log).toEqual([]);
    world.addEntity(entity).removeEntity(entity).addEntity(entity);
    entity.remove(Sprite);
    expect(log).toEqual(['attach a', 'detach a', 'attach a', 'detach a']);
  });

  test('run for a replacement, but not for an edit, the same object or Disabled', () => {
    const { world, Sprite, log } = setUp();
    const entity = world.spawn(Sprite);
    entity.add(entity.require(Sprite)).set(Sprite, { label: 'b' }).changed(Sprite).add(Disabled);
    entity.add(new Sprite('c'));
    expect(log).toEqual(['attach a', 'detach b', 'attach c']);
  });

  test('wait for the end of a batch', () => {
    const { world, Sprite, log } = setUp();
    world.batch(() => {
      world.spawn(Sprite).destroy();
      log.push('end');
    });
    expect(log).toEqual(['end', 'attach a outside', 'detach a']);
  });

  test('run for prefabs, clones, factories and resources, up to disposal', () => {
    const { world, Sprite, log } = setUp();
    cloneEntity(prefab(new Sprite('p')).spawn(world, Disabled));
    world.resources.add(component('Sky', () => new Sprite('r')));
    expect(log.splice(0)).toEqual(['attach p', 'attach p', 'attach r']);
    world.dispose();
    expect(log).toEqual(['detach p', 'detach p', 'detach r']);
  });

  test('run for a class that was used before any of its values had a hook', () => {
    class Plain {}
    const { world, log } = setUp();
    world.spawn(Plain).destroy();
    world.spawn(Object.assign(new Plain(), { onAttach: () => log.push('attach') }));
    expect(log).toEqual(['attach']);
  });

  test('may write, and disturb nobody when they throw', async () => {
    const { world } = setUp();
    const [Seen, error] = [tag('Seen'), new Error('broken')];
    const broken = { name: Symbol('broken'), onAttach: throwing(error) };
    const marker = { name: Symbol('marker'), onAttach: (entity: Entity) => entity.add(Seen) };
    expect(await unhandledErrors(() => world.spawn(broken, marker))).toEqual([error]);
    expect(world.query(Seen).size).toBe(1);
  });
});
