import { describe, expect, it } from '@jest/globals';
import { Disabled, Entity, Lifetime, World, worldScheduler } from 'rx-world';
import { refusal } from '../../helpers';
import { scene } from '../../core/system/fixtures';

describe('a Lifetime', () => {
  it('removes its entity before the systems of the frame in which time is up', () => {
    const { world, log, frame } = scene();
    world.spawn(new Lifetime(1));
    world.addEntity(new Entity().add(new Lifetime(1.5)));
    world.addSystem(() => log.push(world.size), { phase: 'input' });
    expect([0.5, 0, 0.5, 0.5].map(frame)).toEqual(['2', '2', '1', '0']);
  });

  it('lasts exactly sixty frames of a sixtieth', () => {
    const world = new World();
    const spark = world.spawn(new Lifetime(1));
    while (spark.isAlive && world.time.frame < 99) world.update(1 / 60);
    expect(world.time.frame).toBe(60);
  });

  it('can be extended, taken off, and paused by Disabled', () => {
    const world = new World();
    const entities = [1, 2, 3, 4].map(() => world.spawn(new Lifetime(1)));
    entities[0].set(Lifetime, { remaining: 3 });
    entities[1].remove(Lifetime);
    entities[2].add(Disabled);
    world.update(2);
    expect(entities.map((entity) => [entity.isAlive, entity.get(Lifetime)?.remaining])).toEqual([
      [true, 1],
      [true, undefined],
      [true, 1],
      [false, 0],
    ]);
  });

  it('is counted after the timers, whichever of them was used first', () => {
    const { world, log, frame } = scene();
    const spark = world.spawn(new Lifetime(1));
    worldScheduler(world).schedule(() => log.push(spark.isAlive), 1000);
    expect([frame(1), spark.isAlive]).toEqual(['true', false]);
  });

  it.each([-1, NaN, '1'])('refuses %p seconds', (seconds) => {
    expect(refusal(() => new Lifetime(seconds as number)).code).toBe('INVALID_ARGUMENT');
  });
});
