import { describe, expect, it } from '@jest/globals';
import { Entity, optional, World } from 'rx-world';
import { Observable, of, Subject, Subscription, throwError } from 'rxjs';
import {
  DONE,
  Health,
  nameOf,
  Position,
  record,
  spawn,
  unhandledErrors,
  Velocity,
} from '../../helpers';

function setUp() {
  const world = new World();
  const a = spawn(world, 'a', new Position(1));
  return { world, a, query: world.query(Position), log: [] as string[] };
}

/** A resource that logs when it is acquired and released. */
const resource = (log: string[]) => (entity: Entity, position: Position) => {
  const label = `${nameOf(entity)}${position.x}`;
  log.push(`start ${label}`);
  return () => {
    log.push(`stop ${label}`);
  };
};

type Positions = ReturnType<typeof setUp>['query'];
type Start = ReturnType<typeof resource>;

const runners: [string, (query: Positions, start: Start) => Subscription][] = [
  ['query.effect', (query, start) => query.effect(start)],
  [
    'query.perEntity$',
    (query, start) =>
      query
        .perEntity$((entity, position) => new Observable(() => start(entity, position)))
        .subscribe(),
  ],
];

describe.each(runners)('%s', (_name, run) => {
  it('starts for members and newcomers, and stops for each as it leaves', () => {
    const { world, a, query, log } = setUp();
    run(query, resource(log));
    spawn(world, 'b', new Position(2)).destroy();
    a.remove(Position);
    expect(log).toEqual(['start a1', 'start b2', 'stop b2', 'stop a1']);
  });

  it('restarts when a value is replaced, but not when it is edited', () => {
    const { a, query, log } = setUp();
    run(query, resource(log));
    a.set(Position, { x: 2 }).changed(Position).add(Velocity).add(new Position(3));
    expect(log).toEqual(['start a1', 'stop a1', 'start a3']);
  });

  it('stops once on unsubscribe, and never starts again', () => {
    const { world, a, query, log } = setUp();
    run(query, resource(log)).unsubscribe();
    a.destroy();
    world.spawn(Position);
    world.dispose();
    expect(log).toEqual(['start a1', 'stop a1']);
  });

  it('stops once and closes when the world is disposed', () => {
    const { world, query, log } = setUp();
    const subscription = run(query, resource(log));
    world.dispose();
    expect(subscription.closed).toBe(true);
    subscription.unsubscribe();
    expect(log).toEqual(['start a1', 'stop a1']);
  });

  it('never starts for an entity that has left since it entered', () => {
    const { world, query, log } = setUp();
    query.added$.subscribe((entity) => entity.destroy());
    run(query, resource(log));
    spawn(world, 'b', Position);
    world.batch(() => spawn(world, 'c', Position).remove(Position));
    expect(log).toEqual(['start a1']);
  });

  it('never starts for a member that an earlier start removed', () => {
    const { world, query, log } = setUp();
    const b = spawn(world, 'b', Position);
    run(query, (entity, position) => {
      b.destroy();
      return resource(log)(entity, position);
    });
    expect(log).toEqual(['start a1']);
  });

  it('stops for an entity that its own start destroyed', () => {
    const { query, log } = setUp();
    run(query, (entity, position) => {
      entity.destroy();
      return resource(log)(entity, position);
    });
    expect(log).toEqual(['start a1', 'stop a1']);
  });

  it('stops what was starting at the moment of unsubscribing', () => {
    const { world, a, query, log } = setUp();
    a.destroy();
    const subscription: Subscription = run(query, (entity, position) => {
      subscription.unsubscribe();
      return resource(log)(entity, position);
    });
    spawn(world, 'b', new Position(2));
    expect(log).toEqual(['start b2', 'stop b2']);
  });

  it('does not restart after a cleanup has unsubscribed', () => {
    const { a, query, log } = setUp();
    const subscription: Subscription = run(query, (entity, position) => {
      resource(log)(entity, position);
      return () => subscription.unsubscribe();
    });
    a.add(new Position(2));
    expect(log).toEqual(['start a1']);
  });

  it('ends with one running, on the last value, after a batch of comings and goings', () => {
    const { world, a, query, log } = setUp();
    run(query, resource(log));
    world.batch(() => a.remove(Position).add(new Position(2)).add(new Position(3)));
    expect(log).toEqual(['start a1', 'stop a1', 'start a3']);
  });

  it('starts once for each member when it is subscribed inside a batch', () => {
    const { world, query, log } = setUp();
    world.batch(() => {
      spawn(world, 'b', new Position(2));
      run(query, resource(log));
      spawn(world, 'c', new Position(3));
    });
    expect(log).toEqual(['start a1', 'start b2', 'start c3']);
  });

  it('reports a cleanup that throws, and still runs the others', async () => {
    const { world, a, query, log } = setUp();
    spawn(world, 'b', new Position(2));
    spawn(world, 'c', new Position(3));
    const subscription = run(query, (entity) => () => {
      log.push(nameOf(entity));
      throw new Error('cleanup');
    });
    const errors = await unhandledErrors(() => {
      a.destroy();
      subscription.unsubscribe();
    });
    expect(log.sort()).toEqual(['a', 'b', 'c']);
    expect(errors).toHaveLength(3);
  });
});

describe('query.effect alone', () => {
  it('needs no cleanup, and restarts as an optional value comes and goes', () => {
    const { world, a } = setUp();
    const seen: unknown[] = [];
    world.query(Position, optional(Health)).effect((_entity, _position, health) => {
      seen.push(health?.hp);
    });
    a.add(Health).remove(Health).destroy();
    expect(seen).toEqual([undefined, 100, undefined]);
  });

  it('goes on for the other entities after one start throws', async () => {
    const { world, a, query, log } = setUp();
    const failure = new Error('start');
    const errors = await unhandledErrors(() => {
      query.effect((entity, position) => {
        if (entity === a) throw failure;
        return resource(log)(entity, position);
      });
      spawn(world, 'b', new Position(2)).destroy();
    });
    expect(errors).toEqual([failure]);
    expect(log).toEqual(['start b2', 'stop b2']);
  });
});

describe('query.perEntity$ alone', () => {
  it('merges the inner streams of the present members', () => {
    const { world, a, query } = setUp();
    const ticks$ = new Subject<string>();
    const log = record(query.perEntity$(() => ticks$));
    ticks$.next('one');
    world.spawn(Position);
    ticks$.next('two');
    a.destroy();
    ticks$.next('three');
    world.dispose();
    expect(log).toEqual(['one', 'two', 'two', 'three', DONE]);
    expect(ticks$.observed).toBe(false);
  });

  it('stays open when inner streams complete, and does not rerun them on an edit', () => {
    const { world, a, query } = setUp();
    const log = record(query.perEntity$((entity) => of(nameOf(entity))));
    a.set(Position, { x: 2 });
    spawn(world, 'b', Position);
    expect(log).toEqual(['a', 'b']);
  });

  it('fails with an inner stream, and drops the others', () => {
    const { world, a, query } = setUp();
    const [error, ticks$] = [new Error('inner'), new Subject<never>()];
    const log = record(
      query.perEntity$((entity) => (entity === a ? ticks$ : throwError(() => error))),
    );
    world.spawn(Position);
    expect(log).toEqual([{ error }]);
    expect(ticks$.observed).toBe(false);
  });
});
