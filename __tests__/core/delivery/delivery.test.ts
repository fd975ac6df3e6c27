import { describe, expect, it } from '@jest/globals';
import { not, World } from 'rx-world';
import { take } from 'rxjs';
import {
  Frozen,
  Health,
  nameOf,
  names,
  netChange,
  Position,
  record,
  spawn,
  Velocity,
  watch,
} from '../../helpers';

describe('guarantee 1: a subscriber sees the write finished', () => {
  it('finds the data stored and every query up to date', () => {
    const world = new World();
    const before = world.query(not(Position));
    const log = record(world.entityAdded$([Position]), (entity) => [
      entity.get(Position)?.x,
      before.size,
      after.size,
      after.columns()[0].length,
    ]);
    const after = world.query(Position, Velocity);
    world.spawn(Velocity).add(new Position(4));
    expect(log).toEqual([[4, 0, 1, 1]]);
  });

  it('finds a removed entity gone from the world and from every query', () => {
    const world = new World();
    const entity = world.spawn(Position, Velocity);
    const log = record(world.entityRemoved$([Position]), ({ id }) => [
      world.size,
      world.getEntity(id),
      moving.size,
    ]);
    const moving = world.query(Velocity);
    entity.destroy();
    expect(log).toEqual([[0, undefined, 0]]);
  });
});

describe('guarantee 2: a write of several components is one step', () => {
  it('shows no query an entity half built or half taken apart', () => {
    const world = new World();
    const halves = watch(world.query(Position, not(Velocity)));
    watch(world.query(Velocity, not(Position)), halves);
    const whole = watch(world.query(Position, Velocity));
    world.spawn(Position, Velocity).destroy();
    spawn(world, 'a', Position, Velocity).destroy();
    spawn(world, 'b').add(Position, Velocity).remove(Position, Velocity);
    expect(halves).toEqual([]);
    expect(whole).toEqual(['+?', '-?', '+a', '-a', '+b', '-b']);
  });

  it('does not pass a destroyed entity through the queries that exclude its components', () => {
    const world = new World();
    const log = watch(world.query(not(Position)));
    world.spawn(Position).destroy();
    expect(log).toEqual([]);
  });
});

describe('guarantee 3: delivery is synchronous and in one order', () => {
  it('applies the write of a subscriber at once, and delivers it before the outer write returns', () => {
    const world = new World();
    const log: unknown[] = [];
    world.entityAdded$([Position]).subscribe((entity) => {
      entity.add(Velocity);
      log.push(`moving: ${world.query(Velocity).size}`);
    });
    watch(world.query(Velocity), log);
    spawn(world, 'a', Position);
    log.push('returned');
    expect(log).toEqual(['moving: 1', '+a', 'returned']);
  });

  it('delivers the enter before the change that an earlier subscriber made', () => {
    const world = new World();
    world.entityAdded$([Position]).subscribe((entity) => entity.set(Position, { x: 1 }));
    const log = watch(world.query(Position));
    spawn(world, 'a', Position);
    expect(log).toEqual(['+a', '~a']);
  });

  it('delivers first in, first out, alike to subscribers before and after the writer', () => {
    const world = new World();
    const before = watch(world.query());
    world.entityAdded$([]).subscribe((entity) => {
      const name = nameOf(entity);
      if (name.length < 3) ['0', '1'].forEach((digit) => spawn(world, name + digit));
    });
    const after = watch(world.query());
    spawn(world, 'r');
    expect(before).toEqual(['+r', '+r0', '+r1', '+r00', '+r01', '+r10', '+r11']);
    expect(after).toEqual(before);
  });

  it('alternates enter and leave when a subscriber undoes the write', () => {
    const world = new World();
    world
      .entityAdded$([Frozen])
      .pipe(take(2))
      .subscribe((entity) => entity.remove(Frozen));
    world.entityRemoved$([Frozen]).subscribe((entity) => entity.add(Frozen));
    const log = watch(world.query(Frozen));
    spawn(world, 'a', Frozen);
    expect(log).toEqual(['+a', '-a', '+a', '-a', '+a']);
  });

  it('leaves an entity in no query when a subscriber removes its other component', () => {
    const world = new World();
    const queries = [world.query(Position), world.query(Velocity), world.query(Position, Velocity)];
    const logs = queries.map((query) => watch(query));
    world.entityRemoved$([Position]).subscribe((entity) => entity.remove(Velocity));
    spawn(world, 'a', Position, Velocity).remove(Position);
    expect(queries.map(({ size }) => size)).toEqual([0, 0, 0]);
    expect(logs).toEqual(queries.map(() => ['+a', '-a']));
  });

  it('lets a subscriber add a component to an entity that is just entering', () => {
    const world = new World();
    const log = watch(world.query(Health));
    world.entityAdded$([]).subscribe((entity) => entity.add(Health));
    spawn(world, 'a');
    expect(names(world.query(Health))).toEqual(['a']);
    expect(log).toEqual(['+a']);
  });

  it('announces one leave when two subscribers destroy the entity they hear of', () => {
    const world = new World();
    const query = world.query(Position);
    query.added$.subscribe((entity) => entity.destroy());
    query.added$.subscribe((entity) => entity.destroy());
    const log = watch(query);
    spawn(world, 'a', Position);
    expect(log).toEqual(['+a', '-a']);
  });

  it('keeps a queue for each world', () => {
    const [first, second] = [new World(), new World()];
    const log = watch(first.query());
    watch(second.query(), log);
    first.batch(() => {
      spawn(first, 'held');
      spawn(second, 'free');
    });
    expect(log).toEqual(['+free', '+held']);
  });
});

describe('guarantee 4: subscribing at any moment loses and repeats nothing', () => {
  it('replays an entity added earlier in the same batch once', () => {
    const world = new World();
    watch(world.query(Position));
    const log = world.batch(() => {
      spawn(world, 'a', Position);
      const replayed = record(world.entityAdded$([Position], { replay: true }), nameOf);
      spawn(world, 'b', Position);
      return replayed;
    });
    expect(log).toEqual(['a', 'b']);
  });

  it('gives a subscriber in a batch only the events that come after it', () => {
    const world = new World();
    const query = world.query(Position);
    const early = watch(query);
    const late = world.batch(() => {
      spawn(world, 'a', Position).destroy();
      const log = watch(query);
      spawn(world, 'b', Position);
      return log;
    });
    expect([early, late]).toEqual([['+a', '-a', '+b'], ['+b']]);
  });

  it('replays once to a subscriber that joins from a handler, with events still queued', () => {
    const world = new World();
    const log: unknown[] = [];
    world
      .entityAdded$([Position])
      .pipe(take(1))
      .subscribe(() => {
        spawn(world, 'b', Position);
        record(world.entityAdded$([Position], { replay: true }), nameOf, log);
        spawn(world, 'c', Position);
      });
    spawn(world, 'a', Position);
    expect(log).toEqual(['a', 'b', 'c']);
  });

  it('finishes a replay before the entities that its subscriber spawns', () => {
    const world = new World();
    const a = spawn(world, 'a');
    spawn(world, 'b');
    const log = record(world.entityAdded$([], { replay: true }), (entity) => {
      if (entity === a) spawn(world, 'c');
      return nameOf(entity);
    });
    expect(log).toEqual(['a', 'b', 'c']);
  });

  it('measures the net change of a late subscriber from its own first value', () => {
    const world = new World();
    const query = world.query(Position);
    const early = record(query.changes$, netChange);
    const late = world.batch(() => {
      const a = spawn(world, 'a', Position);
      spawn(world, 'b', Position);
      const logs = [record(query.changes$, netChange), record(query.size$)];
      expect(logs).toEqual([['+a +b'], [2]]);
      a.destroy();
      return logs;
    });
    expect(early).toEqual(['', '+b']);
    expect(late).toEqual([
      ['+a +b', '-a'],
      [2, 1],
    ]);
  });

  it('skips nobody else when a subscriber is unsubscribed during delivery', () => {
    const world = new World();
    const { added$ } = world.query();
    const log: string[] = [];
    added$.pipe(take(1)).subscribe(() => second.unsubscribe());
    const second = added$.subscribe(() => log.push('second'));
    added$.subscribe(() => log.push('third'));
    world.spawn();
    expect(log).toEqual(['third']);
  });
});
