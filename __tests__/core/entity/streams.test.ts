import { describe, expect, it } from '@jest/globals';
import { component, Entity, World } from 'rx-world';
import { take } from 'rxjs';
import { Circle, DONE, Position, record, Shape, Square, Velocity } from '../../helpers';

const xOf = (position: Position | undefined) => position?.x ?? 'none';

describe('entity.componentAdded$ and componentRemoved$', () => {
  it('emit the component in or out of a world, and ignore entering and leaving', () => {
    const entity = new Entity().add(Velocity);
    const log = record(entity.componentAdded$, (value) => ['added', value]);
    record(entity.componentRemoved$, (value) => ['removed', value], log);
    entity.add(new Position(1));
    const world = new World().addEntity(entity);
    entity.add(new Position(2)).set(Position, { y: 0 }).remove(Position);
    world.dispose();
    entity.remove(Velocity);
    expect(log).toEqual([
      ['added', new Position(1)],
      ['added', new Position(2)],
      ['removed', new Position(2)],
      ['removed', new Velocity()],
    ]);
  });

  it('show every subscriber the same order outside a world too', () => {
    const entity = new Entity();
    entity.componentAdded$.pipe(take(1)).subscribe(() => entity.add(Velocity));
    const log = record(entity.componentAdded$);
    entity.add(Position);
    expect(log).toEqual([new Position(), new Velocity()]);
  });

  it('wait for the end of a batch', () => {
    const world = new World();
    const entity = world.spawn();
    const log = record(entity.componentAdded$);
    world.batch(() => {
      entity.add(Position);
      log.push('end');
    });
    expect(log).toEqual(['end', new Position()]);
  });
});

describe('entity.component$', () => {
  it('starts with the present value and follows each add, change and removal', () => {
    const entity = new World().spawn();
    const log = record(entity.component$(Position), xOf);
    entity.add(new Position(1)).set(Position, { x: 2 }).add(new Position(3)).add(Velocity);
    entity.require(Position).x = 4;
    entity.changed(Position).remove(Position);
    expect(log).toEqual(['none', 1, 2, 3, 4, 'none']);
  });

  it('completes when the entity leaves, and stays quiet if it comes back', () => {
    const world = new World();
    const entity = world.spawn(new Position(1));
    const log = record(entity.component$(Position), xOf);
    entity.destroy();
    world.addEntity(entity);
    entity.set(Position, { x: 2 });
    expect(log).toEqual([1, DONE]);
  });

  it('gives the last value before it completes', () => {
    const world = new World();
    const entity = world.spawn(new Position(1));
    const log = record(entity.component$(Position), xOf);
    world.batch(() => entity.set(Position, { x: 2 }).destroy());
    expect(log).toEqual([1, 2, DONE]);
  });

  it('follows an entity from before it enters a world', () => {
    const entity = new Entity();
    const log = record(entity.component$(Position), xOf);
    entity.add(new Position(1));
    new World().addEntity(entity);
    entity.set(Position, { x: 2 }).destroy();
    expect(log).toEqual(['none', 1, 2, DONE]);
  });

  it('emits once for a batch, and not at all for one that ends where it began', () => {
    const world = new World();
    const entity = world.spawn(new Position(1));
    const log = record(entity.component$(Position), xOf);
    const absent = record(entity.component$(Velocity));
    world.batch(() => entity.set(Position, { x: 2 }).set(Position, { x: 3 }));
    world.batch(() => entity.set(Position, { x: 4 }).set(Position, { x: 3 }));
    world.batch(() => entity.add(Velocity).remove(Velocity));
    expect(log).toEqual([1, 3]);
    expect(absent).toEqual([undefined]);
  });

  it('emits nothing when a value is replaced and put back in one batch', () => {
    const world = new World();
    const original = new Position(1);
    const entity = world.spawn(original);
    const log = record(entity.component$(Position), xOf);
    world.batch(() => entity.add(new Position(2)).add(original));
    expect(log).toEqual([1]);
  });

  it('emits for an announced edit inside an array', () => {
    const Route = component('Route', { steps: [0] });
    const entity = new World().spawn(Route);
    const log = record(entity.component$(Route), (route) => route?.steps.length);
    entity.require(Route).steps.push(1);
    entity.changed(Route);
    expect(log).toEqual([1, 2]);
  });

  it('follows the instance that answers to a base class', () => {
    const entity = new World().spawn(new Circle('red'));
    const log = record(entity.component$(Shape), (shape) => shape?.colour);
    entity.add(new Square('blue')).set(Square, { colour: 'green' }).remove(Circle).remove(Square);
    expect(log).toEqual(['red', 'green', undefined]);
  });

  it('does not lose a write made while the first value is handled', () => {
    const entity = new World().spawn(new Position(1));
    const log = record(entity.component$(Position), (position) => {
      const x = xOf(position);
      entity.set(Position, { x: 2 });
      return x;
    });
    expect(log).toEqual([1, 2]);
  });
});
