import { describe, expect, it } from '@jest/globals';
import { optional, packed, relation, tag, World } from 'rx-world';
import { nameOf, netChange, record, spawn, watch } from '../../helpers';
import { Body, moveAll, moves, shown, Speed } from './fixtures';

describe('updateChunks', () => {
  it('announces the rows that differ and no others, once the loop has ended', () => {
    const world = new World();
    const [a, b, c] = ['a', 'b', 'c'].map((name) => spawn(world, name, Body));
    const query = world.query(Body);
    const events = watch(query);
    const log = moves(world);
    const changes = record(query.changes$, netChange);
    const sizes = record(query.size$);
    query.updateChunks(({ start, end, entities }, { x, y }) => {
      for (let i = start; i < end; i++) {
        if (entities[i] === a) x[i] = 1;
        if (entities[i] === b) x[i] = 0;
        if (entities[i] === c) y[i] = 2;
      }
      expect(events).toEqual([]);
    });
    expect(events).toEqual(['~a', '~c']);
    expect(log).toEqual(['a 0,0>1,0', 'c 0,0>0,2']);
    expect([changes, sizes]).toEqual([['+a +b +c', '~a ~c'], [3]]);
  });

  it.each<[string, (world: World) => () => unknown, unknown]>([
    ['changed$', (world) => held(watch(world.query(Body))), ['~a']],
    ['changes$', (world) => held(record(world.query(Body).changes$, netChange)), ['+a', '~a']],
    ['componentChanged$', (world) => held(moves(world)), ['a 0,0>1,0']],
    ['component$', (world) => held(record(only(world).component$(Body), (b) => b?.x)), [0, 1]],
    ['field$', (world) => held(record(only(world).field$(Body, 'x'))), [0, 1]],
    [
      'a reader of another query',
      (world) => {
        const reader = world.query(Speed).reader({ changed: [Body] });
        reader.read();
        return () => netChange(reader.read());
      },
      '~a',
    ],
  ])('reaches %s when nothing else listens', (_name, listen, expected) => {
    const world = new World();
    spawn(world, 'a', Body, Speed);
    const heard = listen(world);
    moveAll(world, 1);
    expect(heard()).toEqual(expected);
  });

  it('announces only the packed terms whose cells differ', () => {
    const world = new World();
    spawn(world, 'a', Body, Speed);
    spawn(world, 'b', Body);
    const log = moves(world);
    record(world.componentChanged$(Speed), ({ entity }) => `${nameOf(entity)} speed`, log);
    world.query(Body, optional(Speed)).updateChunks(({ start, end }, _body, speed) => {
      speed?.dx.fill(5, start, end);
    });
    expect(log).toEqual(['a speed']);
  });

  it('announces the members of a query with a target, and no other source', () => {
    const ChildOf = relation('ChildOf');
    const world = new World();
    const [left, right] = [world.spawn(), world.spawn()];
    spawn(world, 'a', Body, ChildOf(left));
    spawn(world, 'b', Body, ChildOf(right));
    const query = world.query(Body, ChildOf(left));
    const changes = record(query.changes$, netChange);
    const others = record(world.query(Body, ChildOf(right)).changes$, netChange);
    query.updateChunks(({ start, end }, { x }) => x.fill(1, start, end));
    expect([changes, others]).toEqual([['+a', '~a'], ['+b']]);
    expect(shown(world.query(Body))).toBe('a=1 b=0');
  });

  it('gives state streams nothing for two calls that cancel out in one frame', () => {
    const world = new World();
    const a = spawn(world, 'a', Body);
    const reader = world.query(Body).reader();
    reader.read();
    const changes = record(world.query(Body).changes$, netChange);
    const values = record(a.component$(Body), (body) => body?.x);
    const log = moves(world);
    world.addSystem(() => moveAll(world, 1));
    world.addSystem(() => moveAll(world, -1));
    world.update(1);
    expect(log).toEqual(['a 0,0>1,0', 'a 1,0>0,0']);
    expect([changes, values, netChange(reader.read())]).toEqual([['+a'], [0], '']);
  });

  it('refuses what is no function, and a query that requires no packed component', () => {
    const world = new World();
    expect(() => world.query(Body).updateChunks(1 as never)).toThrow(/update chunks/);
    expect(() => world.query(optional(Body)).updateChunks(() => {})).toThrow(
      expect.objectContaining({ code: 'INVALID_TYPE' }),
    );
  });
});

describe('updateChunks compares what is stored', () => {
  it.each<['f64' | 'f32' | 'u8' | 'i32' | 'u8c' | 'bool', number, number, unknown[]]>([
    ['f64', NaN, NaN, []],
    ['f64', NaN, 1, [[NaN, 1]]],
    ['f32', 1, NaN, [[1, NaN]]],
    ['f64', 0, -0, [[0, -0]]],
    ['i32', 0, -0, []],
    ['f32', 0.1, 0.1 + 1e-12, []],
    ['u8', 1, 257, []],
    ['u8', 255, 256, [[255, 0]]],
    ['i32', 2 ** 31 - 1, 2 ** 31, [[2 ** 31 - 1, -(2 ** 31)]]],
    ['u8c', 255, 300, []],
    ['bool', 0, 2, [[false, true]]],
    ['bool', 1, 2, []],
    ['bool', 2, 0, [[true, false]]],
  ])('a cell of %s that holds %d and is given %d', (type, before, after, expected) => {
    const Cell = packed('Cell', { n: type });
    const world = new World();
    spawn(world, 'a', Cell);
    const query = world.query(Cell);
    query.eachChunk(({ start, end }, { n }) => n.fill(before, start, end));
    const changes = record(query.changes$, netChange);
    const log = record(world.componentChanged$(Cell), (e) => [e.previous?.n, e.component.n]);
    query.updateChunks(({ start, end }, { n }) => n.fill(after, start, end));
    expect(log).toEqual(expected);
    expect(changes).toEqual(['+a', ...expected.map(() => '~a')]);
  });
});

describe('inside the callback of updateChunks', () => {
  function scene() {
    const world = new World();
    const a = spawn(world, 'a', Body);
    return { world, a, query: world.query(Body), log: moves(world) };
  }

  it('a write through a view is announced', () => {
    const { a, query, log } = scene();
    query.updateChunks(() => {
      a.require(Body).x = 1;
    });
    expect(log).toEqual(['a 0,0>1,0']);
  });

  it('a set over an earlier write to its cell is announced once, with what it overwrote', () => {
    const { a, query, log } = scene();
    query.updateChunks(({ start }, { x }) => {
      x[start] = 1;
      a.set(Body, { x: 2 });
    });
    expect(log).toEqual(['a 1,0>2,0']);
  });

  it('a cell that is written back after a set is announced again', () => {
    const { a, query, log } = scene();
    const changes = record(query.changes$, netChange);
    query.updateChunks(({ start }, { x }) => {
      a.set(Body, { x: 2 });
      x[start] = 0;
    });
    expect([log, changes]).toEqual([['a 0,0>0,0', 'a 2,0>0,0'], ['+a']]);
  });

  it('changed announces the writes before it, and they are not announced again', () => {
    const { a, query, log } = scene();
    query.updateChunks(({ start }, { x }) => {
      x[start] = 1;
      a.changed(Body);
    });
    expect(log).toEqual(['a ?>1,0']);
  });

  it('a nested updateChunks or update announces its own writes once', () => {
    const { world, query, log } = scene();
    query.updateChunks(() => moveAll(world, 1));
    query.updateChunks(() => query.update((_entity, body) => void body.x++));
    query.update(() => moveAll(world, 1));
    expect(log).toEqual(['a 0,0>1,0', 'a 1,0>2,0', 'a 2,0>3,0']);
  });

  it('the writes of a nested eachChunk are announced by the outer loop', () => {
    const { world, query, log } = scene();
    query.updateChunks(() => {
      world.query(Body, optional(Speed)).eachChunk(({ start }, { y }) => y.fill(4, start));
    });
    expect(log).toEqual(['a 0,0>0,4']);
  });

  it('a change of structure throws, and the writes so far are announced', () => {
    const { world, a, query, log } = scene();
    const write = () =>
      query.updateChunks(({ start }, { x }) => {
        x[start] = 1;
        a.add(tag('Late'));
      });
    expect(write).toThrow(expect.objectContaining({ code: 'CHUNK_LOCKED' }));
    moveAll(world, 1);
    a.destroy();
    expect(log).toEqual(['a 0,0>1,0', 'a 1,0>2,0']);
  });
});

const only = (world: World) => world.query(Body).single();
const held = (log: unknown[]) => () => log;
