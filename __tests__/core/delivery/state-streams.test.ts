import { describe, expect, it } from '@jest/globals';
import { anyOf, not, World } from 'rx-world';
import { Frozen, names, netChange, Position, record, spawn, Velocity } from '../../helpers';

function setUp() {
  const world = new World();
  const a = spawn(world, 'a', Position);
  const query = world.query(Position);
  const lists = record(query.entities$, names);
  const sizes = record(query.size$);
  return { world, a, query, lists, sizes, net: record(query.changes$, netChange) };
}

describe('the state streams of a query', () => {
  it('emit at once for an empty query', () => {
    const query = new World().query(Position);
    expect(record(query.entities$)).toEqual([[]]);
    expect(record(query.size$)).toEqual([0]);
    expect(record(query.changes$)).toEqual([{ added: [], removed: [], changed: [] }]);
  });

  it('list as changed a member that left an anyOf query and came back with another component', () => {
    const world = new World();
    const a = spawn(world, 'a', Position);
    const net = record(world.query(anyOf(Position, Velocity)).changes$, netChange);
    world.batch(() => {
      a.destroy();
      world.addEntity(a.add(Velocity));
    });
    world.batch(() => a.remove(Position, Velocity).add(Position));
    expect(net).toEqual(['+a', '~a', '~a']);
  });

  it('emit each new value, and only changes$ hears of an edit', () => {
    const { world, a, lists, sizes, net } = setUp();
    spawn(world, 'b', Position);
    spawn(world, 'other', Velocity);
    a.set(Position, { x: 1 }).destroy();
    expect(lists).toEqual([['a'], ['a', 'b'], ['b']]);
    expect(sizes).toEqual([1, 2, 1]);
    expect(net).toEqual(['+a', '+b', '~a', '-a']);
  });

  it('hand out the array that query.entities gives', () => {
    const { world, query } = setUp();
    const log = record(query.entities$, (entities) => entities === query.entities);
    world.spawn(Position);
    expect(log).toEqual([true, true]);
  });

  it('treat a second subscriber like the first', () => {
    const { world, query, lists, sizes, net } = setUp();
    const second = [
      record(query.entities$, names),
      record(query.size$),
      record(query.changes$, netChange),
    ];
    spawn(world, 'b', Position);
    expect(second).toEqual([lists, sizes, net]);
  });

  it.each(['entities$', 'size$', 'changes$'] as const)(
    'do not lose a write made while the first value of %s is handled',
    (stream) => {
      const world = new World();
      const query = world.query(Position);
      const log = record<unknown>(query[stream], () => {
        const { size } = query;
        if (size === 0) world.spawn(Position);
        return size;
      });
      expect(log).toEqual([0, 1]);
    },
  );

  it('do not repeat the size when one member is swapped for another', () => {
    const { world, a, lists, sizes, net } = setUp();
    world.batch(() => {
      a.destroy();
      spawn(world, 'b', Position);
    });
    expect([lists, sizes, net]).toEqual([[['a'], ['b']], [1], ['+a', '+b -a']]);
  });

  it('emit nothing for a batch that ends where it began', () => {
    const { world, a, lists, sizes, net } = setUp();
    world.batch(() => world.spawn(Position).set(Position, { x: 1 }).destroy());
    world.batch(() => a.set(Position, { x: 1 }).set(Position, { x: 0 }));
    world.batch(() => world.removeEntity(a).addEntity(a));
    expect([lists, sizes, net]).toEqual([[['a']], [1], ['+a']]);
  });

  it('emit the new order when a member leaves and joins again at the back', () => {
    const { world, a, lists } = setUp();
    spawn(world, 'b', Position);
    world.batch(() => world.removeEntity(a).addEntity(a));
    expect(lists).toEqual([['a'], ['a', 'b'], ['b', 'a']]);
  });

  it('put an entity in one list at most', () => {
    const { world, a, net } = setUp();
    const b = spawn(world, 'b', Position);
    world.batch(() => {
      a.set(Position, { x: 1 }).destroy();
      b.set(Position, { x: 1 }).set(Position, { x: 2 });
      spawn(world, 'c', Position).set(Position, { x: 1 });
    });
    expect(net).toEqual(['+a', '+b', '+c -a ~b']);
  });

  it('report a member that comes back with a new value as changed', () => {
    const { world, a, net } = setUp();
    world.batch(() => a.remove(Position).add(new Position(5)));
    expect(net).toEqual(['+a', '~a']);
  });

  it('report a member that was edited while it was out of the query as changed', () => {
    const world = new World();
    const a = spawn(world, 'a', Position);
    const net = record(world.query(Position, not(Frozen)).changes$, netChange);
    world.batch(() => a.add(Frozen).set(Position, { x: 1 }).remove(Frozen));
    world.batch(() => {
      a.destroy();
      world.addEntity(a.set(Position, { x: 2 }));
    });
    expect(net).toEqual(['+a', '~a', '~a']);
  });

  it('report an announced direct write that a set follows in the same batch', () => {
    const { world, a, net } = setUp();
    world.batch(() => {
      a.require(Position).y = 3;
      a.changed(Position).set(Position, { x: 1 }).set(Position, { x: 0 });
    });
    expect(net).toEqual(['+a', '~a']);
  });

  it('leave every subscriber on the final value when one of them writes', () => {
    const { world, query, sizes } = setUp();
    query.size$.subscribe((size) => size === 2 && world.spawn(Position));
    const later = record(query.size$);
    world.spawn(Position);
    expect([sizes.at(-1), later.at(-1)]).toEqual([3, 3]);
  });
});
