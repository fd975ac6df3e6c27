import { describe, expect, it } from '@jest/globals';
import { Entity, World } from 'rx-world';
import { finalize } from 'rxjs';
import {
  Dead,
  DONE,
  Health,
  Position,
  record,
  refusal,
  spawn,
  throwing,
  unhandledErrors,
  Velocity,
  watch,
} from '../../helpers';

describe('guarantee 6: a subscriber that throws disturbs nobody', () => {
  it('lets the first and third of three hear everything, and reports each error', async () => {
    const world = new World();
    const query = world.query(Position);
    const failure = new Error('second');
    const first = watch(query);
    query.added$.subscribe(throwing(failure));
    const third = watch(query);
    const errors = await unhandledErrors(() => {
      spawn(world, 'a', Position);
      spawn(world, 'b', Position).destroy();
    });
    expect(first).toEqual(['+a', '+b', '-b']);
    expect(third).toEqual(first);
    expect(errors).toEqual([failure, failure]);
  });

  it('does the same for state streams', async () => {
    const world = new World();
    const { size$ } = world.query();
    const sizes: unknown[] = [];
    const errors = await unhandledErrors(() => {
      size$.subscribe(throwing(new Error('state')));
      record(size$, undefined, sizes);
      world.spawn();
    });
    expect(sizes).toEqual([0, 1]);
    expect(errors).toHaveLength(2);
  });

  it('shields the writer from a teardown that throws as its stream ends', async () => {
    const world = new World();
    const query = world.query();
    query.changed$.pipe(finalize(throwing(new Error('teardown')))).subscribe();
    const log = watch(query);
    const errors = await unhandledErrors(() => {
      spawn(world, 'a');
      world.dispose();
    });
    expect(log).toEqual(['+a', '-a', DONE]);
    expect(errors).toHaveLength(1);
  });
});

describe('guarantee 7: reactions never deepen the stack', () => {
  const raise = (entity: Entity) => entity.set(Health, ({ hp }) => ({ hp: hp + 1 }));

  it('finishes a chain of 100,000 events', () => {
    const world = new World();
    world.entityAdded$([Position]).subscribe(() => world.size < 100_000 && world.spawn(Position));
    world.spawn(Position);
    expect(world.size).toBe(100_000);
  });

  it('finishes a chain of 100,000 states', () => {
    const entity = new World().spawn(Health);
    entity.component$(Health).subscribe((health) => health && health.hp < 100_000 && raise(entity));
    expect(entity.require(Health).hp).toBe(100_000);
  });

  it('ends an endless chain at the default limit, in an error that names the component', () => {
    const world = new World();
    world.entityChanged$([Health]).subscribe(raise);
    const error = refusal(() => raise(world.spawn(Health)));
    expect(error.code).toBe('ENDLESS_REACTION');
    expect(error.message).toMatch(/Health[^]*maxReactions/);
  });

  const endless: [string, (world: World, entity: Entity) => unknown][] = [
    [
      'adding and removing',
      (world, entity) => {
        world.entityAdded$([Health]).subscribe(() => entity.remove(Health));
        world.entityRemoved$([Health]).subscribe(() => entity.add(Health));
        entity.remove(Health);
      },
    ],
    [
      'spawning two for one',
      (world) => {
        world.entityAdded$([Health]).subscribe(() => [world.spawn(Health), world.spawn(Health)]);
        world.spawn(Health);
      },
    ],
    [
      'writing from changes$',
      (world, entity) => {
        world.query(Health).changes$.subscribe(({ changed }) => changed.forEach(raise));
        raise(entity);
      },
    ],
    [
      'writing from a batch in a handler',
      (world, entity) => {
        world.entityChanged$([Health]).subscribe(() => world.batch(() => raise(entity)));
        raise(entity);
      },
    ],
    [
      'an effect that replaces its own value',
      (world, entity) => {
        world.query(Health, Dead).effect(() => {
          entity.add(Health);
        });
        entity.add(Dead);
      },
    ],
  ];

  it.each(endless)('stops %s, and the world stays usable', (_name, start) => {
    const world = new World({ maxReactions: 50 });
    const log = watch(world.query(Position));
    const sizes = record(world.query(Health).size$);
    const error = refusal(() => start(world, world.spawn(Health)));
    expect(error.code).toBe('ENDLESS_REACTION');
    expect(error.message).toContain('Health');
    expect(sizes.at(-1)).toBe(world.query(Health).size);
    spawn(world, 'a', Position);
    expect(log).toEqual(['+a']);
  });

  it('lets a bystander hear every write of an endless chain', () => {
    const world = new World({ maxReactions: 50 });
    const entity = world.spawn(Health({ hp: 0 }));
    world.entityChanged$([Health]).subscribe(raise);
    const log = watch(world.query(Health));
    refusal(() => raise(entity));
    expect(log.length).toBeGreaterThanOrEqual(50);
    expect(log).toHaveLength(entity.require(Health).hp);
  });

  it('does not mistake a wide reaction for an endless one', () => {
    const world = new World({ maxReactions: 10 });
    world.entityAdded$([Position]).subscribe((entity) => entity.add(Velocity));
    world.batch(() => Array.from({ length: 100 }, () => world.spawn(Position)));
    expect(world.query(Velocity).size).toBe(100);
  });

  it('does not mistake a wide reaction to a state stream for an endless one', () => {
    const world = new World({ maxReactions: 10 });
    world
      .query(Position)
      .changes$.subscribe(({ added }) => added.forEach((entity) => entity.add(Velocity)));
    world.batch(() => Array.from({ length: 100 }, () => world.spawn(Position)));
    expect(world.query(Velocity).size).toBe(100);
  });

  it('stops a chain on an entity that left its world along the way', () => {
    const entity = new World({ maxReactions: 50 }).spawn();
    let rounds = 0;
    entity.componentAdded$.subscribe(() => {
      entity.destroy();
      // Gives up past the default limit, so that a failure is not a hang.
      if (++rounds < 1_100_000) entity.add(Health);
    });
    expect(refusal(() => entity.add(Health)).code).toBe('ENDLESS_REACTION');
  });

  it('still runs the cleanup of a runaway effect by the time its entity leaves', () => {
    const world = new World({ maxReactions: 50 });
    let held = 0;
    world.query(Health).effect((entity) => {
      held++;
      entity.add(Health);
      return () => held--;
    });
    refusal(() => world.spawn(Health));
    world.removeAllEntities();
    expect(held).toBe(0);
  });

  it('counts afresh for each outermost write', () => {
    const world = new World({ maxReactions: 20 });
    const entity = world.spawn(Health({ hp: 0 }));
    world.entityChanged$([Health]).subscribe(() => entity.require(Health).hp % 10 && raise(entity));
    for (let round = 0; round < 10; round++) raise(entity);
    expect(entity.require(Health).hp).toBe(100);
  });
});
