import { describe, expect, it } from '@jest/globals';
import { anyOf, Entity, not, World } from 'rx-world';
import { Observable, take } from 'rxjs';
import {
  Dead,
  DONE,
  Health,
  Inventory,
  nameOf,
  Position,
  record,
  spawn,
  Velocity,
  watch,
} from '../../helpers';

describe('the entity streams of a world', () => {
  it('start with nothing, then emit each entity that enters, changes or leaves', () => {
    const world = new World();
    const old = spawn(world, 'old', Position);
    const log = watch({
      added$: world.entityAdded$([Position]),
      removed$: world.entityRemoved$([Position]),
      changed$: world.entityChanged$([Position]),
    });
    const fromQuery = watch(world.query(Position));
    spawn(world, 'a').add(Position).set(Position, { x: 1 }).remove(Position);
    old.destroy();
    expect(log).toEqual(['+a', '~a', '-a', '-old']);
    expect(fromQuery).toEqual(log);
  });

  it('replay the members at the moment of subscribing, alike for each subscriber', () => {
    const world = new World();
    const added$ = world.entityAdded$([Position], { replay: true });
    spawn(world, 'a', Position);
    spawn(world, 'b', Position);
    const logs = [record(added$, nameOf), record(added$, nameOf)];
    spawn(world, 'c', Position);
    expect(logs).toEqual([
      ['a', 'b', 'c'],
      ['a', 'b', 'c'],
    ]);
  });

  it('stop a replay as soon as the subscriber has had enough', () => {
    const world = new World();
    spawn(world, 'a');
    spawn(world, 'b');
    expect(record(world.entityAdded$([], { replay: true }).pipe(take(1)), nameOf)).toEqual([
      'a',
      DONE,
    ]);
  });

  it('report no change for a component outside the terms, or for a non-member', () => {
    const world = new World();
    const member = spawn(world, 'a', Position, Velocity);
    const outsider = spawn(world, 'b', Position, Dead);
    const log = watch(world.query(Position, not(Dead)));
    member.set(Velocity, { dx: 1 }).add(Health);
    outsider.set(Position, { x: 1 });
    expect(log).toEqual([]);
  });

  it('report one change for a step that replaces two components', () => {
    const world = new World();
    const entity = spawn(world, 'a', Position, Velocity);
    const log = watch(world.query(Position, Velocity));
    entity.add(Position, Velocity);
    expect(log).toEqual(['~a']);
  });

  it('report only the enter or leave for a step that also replaces a component', () => {
    const world = new World();
    const entity = spawn(world, 'a', Position);
    const log = watch(world.query(Position, Velocity, not(Dead)));
    entity.add(Position, Velocity).add(Position, Dead);
    expect(log).toEqual(['+a', '-a']);
  });

  it('report a set or a replacement of a component under anyOf', () => {
    const world = new World();
    const entity = spawn(world, 'a', Position);
    const log = watch(world.query(anyOf(Position, Velocity)));
    entity.set(Position, { x: 1 }).add(Position);
    expect(log).toEqual(['~a', '~a']);
  });

  it('are Observables that nobody can push into', () => {
    const world = new World();
    const query = world.query(Position);
    const streams = [
      query.added$,
      query.size$,
      world.componentAdded$(Position),
      world.spawn().componentAdded$,
    ];
    for (const stream$ of streams) {
      expect(stream$).toBeInstanceOf(Observable);
      expect(stream$).not.toHaveProperty('next');
    }
  });
});

describe('the component streams of a world', () => {
  function watchPositions(world: World) {
    const line = (mark: string) => (event: { entity: Entity; component: Position }) =>
      `${mark}${nameOf(event.entity)}${event.component.x}`;
    const log = record(world.componentAdded$(Position), line('+'));
    record(world.componentRemoved$(Position), line('-'), log);
    return record(world.componentChanged$(Position), line('~'), log);
  }

  it('emit the entity and the component, with a replacement as a change', () => {
    const world = new World();
    spawn(world, 'old', Position);
    const log = watchPositions(world);
    spawn(world, 'a').add(new Position(1), Velocity).add(new Position(2)).remove(Position);
    expect(log).toEqual(['+a1', '~a2', '-a2']);
  });

  it('fire when an entity enters or leaves the world with the component', () => {
    const world = new World();
    const log = watchPositions(world);
    spawn(world, 'a', new Position(1)).destroy();
    expect(log).toEqual(['+a1', '-a1']);
  });

  it('carry the component of that moment through a batch', () => {
    const world = new World();
    const log = watchPositions(world);
    world.batch(() => spawn(world, 'a', new Position(1)).remove(Position).add(new Position(2)));
    expect(log).toEqual(['+a1', '-a1', '+a2']);
  });

  it('give the previous value wherever it is known', () => {
    const world = new World();
    const first = new Position(1, 2);
    const entity = world.spawn(first);
    const log = record(world.componentChanged$(Position), ({ previous }) => previous);
    entity.set(Position, { x: 5 }).add(new Position(9)).changed(Position);
    expect(log).toEqual([{ x: 1, y: 2 }, { x: 5, y: 2 }, undefined]);
    expect(log[1]).toBe(first);
  });

  it('hand over a removed component of a living entity, so that it can be released', () => {
    const world = new World();
    const items = new Set(['sprite']);
    const entity = world.spawn(Inventory(items));
    const log = record(world.componentRemoved$(Inventory), (event) => [
      event.entity.isAlive,
      event.component === items,
    ]);
    entity.remove(Inventory);
    expect(log).toEqual([[true, true]]);
  });
});
