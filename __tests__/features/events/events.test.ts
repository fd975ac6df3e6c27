import { describe, expect, test } from '@jest/globals';
import {
  ancestors,
  defineEvent,
  Disabled,
  emit,
  Entity,
  events$,
  packed,
  relation,
  World,
} from 'rx-world';
import { take } from 'rxjs';
import { refusal, throwing, unhandledErrors, warningsOf } from '../../helpers';
import { Armed, createScene, Hit, Hull, PartOf, Won } from './scene';

describe('the path of an event', () => {
  test('is the target, its ancestors and the world, each entity before its queries', () => {
    const { world, fleet, ship, turret, log, hear } = createScene();
    hear('world', world);
    hear('armed', world.query(Armed));
    hear('hulls', world.query(Hull));
    hear('fleet', fleet);
    hear('ship', ship);
    hear('ship again', ship);
    hear('turret', turret);
    emit(turret, Hit, 1);
    expect(log.join(', ')).toBe(
      'turret 1, armed 1, ship 1, ship again 1, armed 1, hulls 1, fleet 1, world 1',
    );
  });

  test('tells each subscriber the data, the target and the current place', () => {
    const { world, ship, turret } = createScene();
    const places: unknown[] = [];
    for (const source of [world.query(Armed), world])
      events$(source, Hit).subscribe(({ data, target, current }) =>
        places.push([data, target === turret, [turret, ship, world].indexOf(current)]),
      );
    emit(turret, Hit, 3);
    expect(places).toEqual([0, 1, 2].map((place) => [3, true, place]));
  });

  test('skips the ancestors if the event does not bubble', () => {
    const { world, ship, turret, log, hear } = createScene();
    const Ping = defineEvent<number>('Hit');
    hear('ship', ship, Ping);
    hear('world', world, Ping);
    hear('other event', world, Hit);
    emit(turret, Ping, 1);
    expect(log).toEqual(['world 1']);
  });

  test('is the world alone for an event that is emitted there, with or without data', () => {
    const { world, log, hear } = createScene();
    hear('anyone', world.query());
    events$(world, Won).subscribe(({ data, target }) => log.push(`${data} ${target === world}`));
    emit(world, Hit, 1);
    emit(world, Won);
    expect(log).toEqual(['undefined true']);
  });

  test('has each entity once in a diamond and in a cycle, in the order of ancestors', () => {
    const { world, fleet, ship, turret } = createScene();
    const escort = world.spawn(PartOf(fleet));
    turret.add(PartOf(escort), PartOf(turret));
    fleet.add(PartOf(turret));
    const path: number[] = [];
    events$(world.query(), Hit).subscribe(({ current }) => path.push(current.id));
    emit(turret, Hit, 1);
    expect(path).toEqual([turret, ship, escort, fleet].map(({ id }) => id));
    emit(fleet, Hit, 1);
    expect(path.slice(5)).toEqual(ancestors(fleet, PartOf).map(({ id }) => id));
  });

  test('can be 20,000 entities long', () => {
    const { world, fleet, turret, log, hear } = createScene();
    let leaf = turret;
    for (let i = 0; i < 20_000; i++) leaf = world.spawn(PartOf(leaf));
    hear('fleet', fleet);
    emit(leaf, Hit, 1);
    expect(log).toEqual(['fleet 1']);
  });

  test('is fixed at emit, with the members of queries and the subscribers of that moment', () => {
    const { world, ship, turret, log, hear } = createScene();
    const other = world.spawn();
    hear('ship', ship);
    hear('other', other);
    hear('hulls', world.query(Hull));
    world.batch(() => {
      emit(turret, Hit, 1);
      turret.remove(PartOf).add(PartOf(other));
      ship.remove(Hull);
      hear('late', world);
      emit(turret, Hit, 2);
    });
    expect(log).toEqual(['ship 1', 'hulls 1', 'other 2', 'late 2']);
  });

  test('reaches a query that names a target', () => {
    const { world, fleet, turret, log, hear } = createScene();
    hear('of the fleet', world.query(PartOf(fleet)));
    emit(turret, Hit, 1);
    emit(fleet, Hit, 2);
    expect(log).toEqual(['of the fleet 1']);
  });

  test('includes disabled entities and the resources, which ordinary queries skip', () => {
    const { world, ship, log, hear } = createScene();
    ship.add(Disabled);
    hear('ship', ship);
    hear('resources', world.resources);
    hear('armed', world.query(Armed));
    hear('world', world);
    emit(ship, Hit, 1);
    emit(world.resources, Hit, 2);
    expect(log).toEqual(['ship 1', 'world 1', 'resources 2', 'world 2']);
  });

  test('stays in one world', () => {
    const { turret, log, hear } = createScene();
    hear('other world', new World());
    emit(turret, Hit, 1);
    expect(log).toEqual([]);
  });
});

describe('stopPropagation', () => {
  test('ends the path after the current entity and its queries, for that event alone', () => {
    const { world, fleet, ship, turret, log, hear } = createScene();
    events$(ship, Hit).subscribe(({ data, stopPropagation }) => data === 1 && stopPropagation());
    hear('ship', ship);
    hear('hulls', world.query(Hull));
    hear('fleet', fleet);
    hear('world', world);
    world.batch(() => [1, 2].forEach((data) => emit(turret, Hit, data)));
    expect(log).toEqual(['ship 1', 'hulls 1', 'ship 2', 'hulls 2', 'fleet 2', 'world 2']);
  });

  test("from a query's subscriber keeps the event from the later members", () => {
    const { world, turret, log, hear } = createScene();
    events$(world.query(Armed), Hit).subscribe((event) => event.stopPropagation());
    hear('armed', world.query(Armed));
    hear('world', world);
    emit(turret, Hit, 1);
    expect(log).toEqual(['armed 1']);
  });
});

describe('delivery', () => {
  test('keeps events in order with the writes around them', () => {
    const { world, ship, log, hear } = createScene();
    hear('ship', ship);
    world.query(Hull).changed$.subscribe(() => log.push('changed'));
    world.batch(() => {
      emit(ship, Hit, 1);
      ship.set(Hull, { hp: 9 });
      emit(ship, Hit, 2);
      log.push('batch ends');
    });
    expect(log).toEqual(['batch ends', 'ship 1', 'changed', 'ship 2']);
  });

  test("puts a subscriber's own event behind the whole path of the first", () => {
    const { world, turret, log, hear } = createScene();
    events$(turret, Hit).subscribe(() => emit(world, Hit, 2));
    hear('world', world);
    emit(turret, Hit, 1);
    expect(log).toEqual(['world 1', 'world 2']);
  });

  test('does not wait for the end of a frame', () => {
    const { world, log, hear } = createScene();
    hear('world', world);
    world.addSystem(() => emit(world, Hit, 1)).addSystem(() => void log.push('next system'));
    world.update(1);
    expect(log).toEqual(['world 1', 'next system']);
  });

  test('waits for a loop over chunks, so that a subscriber can destroy the target', () => {
    const Fuel = packed('Fuel', { litres: 'f32' });
    const { world, ship } = createScene();
    ship.add(Fuel);
    events$(ship, Won).subscribe(({ target }) => target.destroy());
    world.query(Fuel).eachChunk(() => emit(ship, Won));
    expect(ship.isAlive).toBe(false);
  });

  test('skips a subscriber that has unsubscribed since the emit', () => {
    const { world, ship, log, hear } = createScene();
    const subscriptions = [ship, world.query(Hull), world].map((source) => hear('gone', source));
    world.batch(() => {
      emit(ship, Hit, 1);
      for (const subscription of subscriptions) subscription.unsubscribe();
      hear('new', world);
    });
    subscriptions[2]!.unsubscribe();
    emit(ship, Hit, 2);
    expect(log).toEqual(['new 2']);
  });

  test("keeps a subscriber's error from the emitter and the other subscribers", async () => {
    const { world, ship, log, hear } = createScene();
    const error = new Error('planned');
    events$(ship, Hit).subscribe(throwing(error));
    hear('world', world);
    expect(await unhandledErrors(() => emit(ship, Hit, 1))).toEqual([error]);
    expect(log).toEqual(['world 1']);
  });

  test('finishes a chain of 100,000 events', () => {
    const { world } = createScene();
    let last = 0;
    events$(world, Hit).subscribe(({ data }) => {
      last = data;
      if (data < 100_000) emit(world, Hit, data + 1);
    });
    emit(world, Hit, 1);
    expect(last).toBe(100_000);
  });

  test.each([1, 2])('ends an endless chain, of %i for each, in an error that names it', (count) => {
    const { world, ship, turret, log, hear } = createScene({ maxReactions: 100 });
    const loop = events$(ship, Hit).subscribe(() => {
      for (let i = 0; i < count; i++) emit(turret, Hit, 0);
    });
    const error = refusal(() => emit(turret, Hit, 0));
    expect(error.code).toBe('ENDLESS_REACTION');
    expect(error.message).toContain('Hit');
    loop.unsubscribe();
    hear('world', world);
    emit(turret, Hit, 1);
    expect(log).toEqual(['world 1']);
  });
});

describe('the end of a stream', () => {
  test('comes after the events that were emitted before the entity left', () => {
    const { world, ship, turret, log, hear } = createScene();
    hear('ship', ship);
    hear('hulls', world.query(Hull));
    ship.component$(Hull).subscribe({ complete: () => log.push('component$ ends') });
    world.batch(() => {
      emit(turret, Hit, 1);
      ship.destroy();
      emit(ship, Hit, 2);
    });
    expect(log).toEqual(['ship 1', 'hulls 1', 'ship ends', 'component$ ends']);
  });

  test('does not cut off the path when a subscriber destroys an ancestor', () => {
    const { ship, turret, log, hear } = createScene();
    events$(turret, Hit).subscribe(() => ship.destroy());
    hear('ship', ship);
    emit(turret, Hit, 1);
    expect(log).toEqual(['ship 1', 'ship ends']);
  });

  test('comes for every source at disposal, and at once afterwards', () => {
    const { world, ship, log, hear } = createScene();
    const sources = { resources: world.resources, hulls: world.query(Hull), world };
    hear('ship', ship);
    for (const [label, source] of Object.entries(sources)) hear(label, source);
    world.dispose();
    for (const [label, source] of Object.entries(sources)) hear(label, source);
    const ends = ['resources ends', 'hulls ends', 'world ends'];
    expect(log).toEqual(['ship ends', ...ends, ...ends]);
  });

  test('lets a subscriber emit on hearing of the disposal', () => {
    const { world, log, hear } = createScene();
    hear('world', world);
    world.query(Hull).removed$.subscribe(() => emit(world, Hit, 1));
    world.dispose();
    expect(log).toEqual(['world 1', 'world ends']);
  });
});

describe('an entity in no world', () => {
  test('has only its own subscribers, which go along into a world', () => {
    const { world, ship, log, hear } = createScene();
    const drone = new Entity().add(PartOf(ship));
    hear('drone', drone);
    hear('ship', ship);
    hear('world', world);
    emit(drone, Hit, 1);
    world.addEntity(drone);
    world.batch(() => {
      emit(drone, Hit, 2);
      log.push('batch ends');
    });
    drone.destroy();
    emit(drone, Hit, 3);
    expect(log).toEqual(['drone 1', 'batch ends', 'drone 2', 'ship 2', 'world 2', 'drone ends']);
  });

  test('finishes a long chain without deepening the stack', () => {
    const drone = new Entity();
    let count = 0;
    events$(drone, Won)
      .pipe(take(50_000))
      .subscribe(() => {
        count++;
        emit(drone, Won);
      });
    emit(drone, Won);
    expect(count).toBe(50_000);
  });
});

describe('bad input', () => {
  const { world, ship } = createScene();
  const bad = (value: unknown) => value as never;

  test.each<[string, () => unknown]>([
    ['Cannot define an event: got undefined. Pass a name.', () => defineEvent(bad(undefined))],
    ['Pass its options as an object', () => defineEvent('Hit', bad(null))],
    ['Cannot make Hit bubble', () => defineEvent('Hit', { bubbles: bad(Hull) })],
    ['Pass a relation', () => defineEvent('Hit', { bubbles: bad(relation('On')(ship)) })],
    ['Pass a relation', () => defineEvent('Hit', { bubbles: bad(null) })],
    ['got undefined. Pass an Entity or a World.', () => emit(bad(undefined), Won)],
    ['Pass an Entity or a World', () => emit(bad(world.query(Hull)), Won)],
    ['got the string "Won". Pass an event from defineEvent.', () => emit(ship, bad('Won'))],
    ['Pass an Entity, a Query or a World', () => events$(bad([Hull]), Won)],
    ['Pass an event from defineEvent', () => events$(ship, bad(Hull))],
  ])('is refused with "%s"', (message, action) => {
    expect(refusal(action).message).toContain(message);
  });

  test('includes an emit in a disposed world', () => {
    const disposed = new World();
    disposed.dispose();
    expect(refusal(() => emit(disposed, Won)).code).toBe('WORLD_DISPOSED');
  });

  test('gets a warning if it is an unknown option', () => {
    const warnings = warningsOf(() => defineEvent('Hit', bad({ bubble: PartOf })));
    expect(warnings).toMatchObject([{ code: 'UNKNOWN_OPTION' }]);
  });
});
