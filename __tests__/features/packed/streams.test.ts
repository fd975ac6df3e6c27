import { describe, expect, it } from '@jest/globals';
import { optional, World } from 'rx-world';
import { map } from 'rxjs';
import { DONE, named, nameOf, names, netChange, record, spawn, watch } from '../../helpers';
import { Body, Speed } from './fixtures';

describe('a packed component', () => {
  it('reaches every stream of a query, with a replacement as a change', () => {
    const world = new World();
    const query = world.query(Body);
    const events = watch(query);
    const states = [
      record(query.entities$, names),
      record(query.size$),
      record(query.changes$, netChange),
    ];
    const a = spawn(world, 'a', Body).set(Body, { x: 1 }).set(Body, { x: 1 }).add(Speed);
    const replayed = record(world.entityAdded$([Body], { replay: true }), nameOf);
    a.add(Body).changed(Body).remove(Body);
    expect([events, replayed]).toEqual([['+a', '~a', '~a', '~a', '-a'], ['a']]);
    expect(states).toEqual([
      [[], ['a'], []],
      [0, 1, 0],
      ['', '+a', '~a', '~a', '~a', '-a'],
    ]);
  });

  it('gives component events their values, the replaced and the removed too', () => {
    const world = new World();
    const log = record(world.componentAdded$(Body), ({ component }) => `+${component.x}`);
    record(
      world.componentChanged$(Body),
      ({ component, previous }) => `${previous?.x}>${component.x}`,
      log,
    );
    record(world.componentRemoved$(Body), ({ component }) => `-${component.x}`, log);
    const a = world.spawn(Body({ x: 1 }));
    world.spawn(Body({ x: 9 }));
    a.set(Body, { x: 2 })
      .add(Body({ x: 3 }))
      .remove(Body)
      .add(Body({ x: 4 }))
      .destroy();
    expect(log).toEqual(['+1', '+9', '1>2', '2>3', '-3', '+4', '-4']);
  });

  it('can be read by a late leave handler, after its row went to another', () => {
    const world = new World();
    const a = world.spawn(Body({ x: 1 }));
    const log = record(world.query(Body).removed$, (entity) => entity.require(Body).x);
    world.batch(() => {
      a.destroy();
      world.spawn(Body({ x: 2 }));
    });
    expect(log).toEqual([1]);
  });

  it('reaches the streams of its entity, in and out of a world', () => {
    const a = named('a');
    const state = record(a.component$(Body), (body) => body?.x);
    const events = record(a.componentAdded$, (body) => `+${JSON.stringify(body)}`);
    record(a.componentRemoved$, (body) => `-${JSON.stringify(body)}`, events);
    new World().addEntity(a.add(Body({ x: 1 })));
    a.set(Body, { x: 2 })
      .remove(Body)
      .add(Body({ x: 3 }))
      .destroy();
    expect(state).toEqual([undefined, 1, 2, undefined, 3, DONE]);
    expect(events).toEqual(['+{"x":1,"y":0}', '-{"x":2,"y":0}', '+{"x":3,"y":0}']);
  });

  it('is no news to state streams when it is set and set back in a batch', () => {
    const world = new World();
    const a = spawn(world, 'a', Body);
    const logs = [
      record(a.component$(Body), (body) => body?.x),
      record(world.query(Body).changes$, netChange),
    ];
    world.batch(() => a.set(Body, { x: 1 }).add(Speed).set(Body, { x: 0 }));
    expect(logs).toEqual([[0], ['+a']]);
  });

  it('is announced by update only where the stored number changed', () => {
    const world = new World();
    spawn(world, 'a', Speed({ dx: 0.1 }));
    spawn(world, 'b', Speed({ dx: 2 }));
    const log = watch(world.query(Speed));
    world.query(Speed).update((_entity, speed) => void (speed.dx = 0.1));
    expect(log).toEqual(['~b']);
  });

  it('restarts an effect when it is replaced, but not when it is set or its row moves', () => {
    const world = new World();
    const a = world.spawn(Body({ x: 1 }));
    const log: string[] = [];
    world.query(Body).effect((_entity, body) => {
      log.push(`start ${body.x}`);
      return () => log.push(`stop ${body.x}`);
    });
    a.set(Body, { x: 2 })
      .add(Speed)
      .add(Body({ x: 3 }))
      .remove(Body);
    expect(log).toEqual(['start 1', 'stop 2', 'start 3', 'stop 3']);
  });

  it('restarts perEntity$ when it comes or goes as an optional term', () => {
    const world = new World();
    const a = world.spawn(Body);
    const log = record(
      world
        .query(Body, optional(Speed))
        .perEntity$((entity, _body, speed) => entity.component$(Body).pipe(map(() => speed?.dx))),
    );
    a.add(Speed({ dx: 4 })).remove(Speed);
    expect(log).toEqual([undefined, 4, undefined]);
  });
});
