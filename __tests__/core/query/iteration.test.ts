import { describe, expect, it } from '@jest/globals';
import { anyOf, component, Entity, not, optional, World } from 'rx-world';
import {
  Circle,
  Dead,
  Frozen,
  Health,
  nameOf,
  names,
  netChange,
  Position,
  record,
  spawn,
  Square,
  throwing,
  Velocity,
  watch,
} from '../../helpers';

function setUp() {
  const world = new World();
  const a = spawn(world, 'a', new Position(1));
  const b = spawn(world, 'b', new Position(2));
  const c = spawn(world, 'c', new Position(3));
  return { world, a, b, c, query: world.query(Position) };
}

type Positions = ReturnType<typeof setUp>['query'];
type Visit = (entity: Entity) => void;

const loops: [string, (query: Positions, visit: Visit) => void][] = [
  ['query.each', (query, visit) => query.each(visit)],
  ['query.update', (query, visit) => query.update(visit)],
  [
    'for…of',
    (query, visit) => {
      for (const entity of query) visit(entity);
    },
  ],
];

describe.each(loops)('writing inside %s', (loopName, loop) => {
  function visits(query: Positions, visit: Visit = () => {}): string[] {
    const seen: string[] = [];
    loop(query, (entity) => {
      seen.push(nameOf(entity));
      visit(entity);
    });
    return seen;
  }

  it('skips nobody when each entity destroys itself', () => {
    const { query } = setUp();
    expect(visits(query, (entity) => entity.destroy())).toEqual(['a', 'b', 'c']);
    expect(query.size).toBe(0);
  });

  it('does not visit an entity that has left before its turn', () => {
    const { query, b } = setUp();
    expect(visits(query, () => b.destroy())).toEqual(['a', 'c']);
  });

  it('leaves newcomers for the next call', () => {
    const { world, query, a } = setUp();
    const spawnOnce = (entity: Entity) => entity === a && spawn(world, 'd', Position);
    expect(visits(query, spawnOnce)).toEqual(['a', 'b', 'c']);
    expect(visits(query)).toEqual(['a', 'b', 'c', 'd']);
  });

  it('does not repeat an entity that leaves and comes back', () => {
    const { query } = setUp();
    expect(visits(query, (entity) => entity.remove(Position).add(Position))).toEqual([
      'a',
      'b',
      'c',
    ]);
  });

  it('visits an entity that leaves and comes back before its turn once at most', () => {
    const { query, a, b } = setUp();
    const rejoin = (entity: Entity) => entity === a && b.remove(Position).add(Position);
    // for…of walks the array of members; each and update see a newcomer, who waits.
    expect(visits(query, rejoin)).toEqual(loopName === 'for…of' ? ['a', 'b', 'c'] : ['a', 'c']);
  });

  it('keeps its place when the same query is read and looped over after a removal', () => {
    const { query, a, b } = setUp();
    const inner: string[][] = [];
    const outer = visits(query, (entity) => {
      if (entity !== b) return;
      a.destroy();
      inner.push(names(query.entities), visits(query));
      query.columns();
    });
    expect(outer).toEqual(['a', 'b', 'c']);
    expect(inner).toEqual([
      ['b', 'c'],
      ['b', 'c'],
    ]);
  });

  it('stops when the world is disposed', () => {
    const { world, query } = setUp();
    expect(visits(query, () => world.dispose())).toEqual(['a']);
  });

  it('leaves the query and its streams working after a throw', () => {
    const { query, a } = setUp();
    const log = watch(query);
    expect(() => loop(query, throwing(new Error('visit')))).toThrow('visit');
    a.destroy();
    expect(visits(query)).toEqual(['b', 'c']);
    expect(log).toEqual(['-a']);
  });
});

describe('query.each', () => {
  it('passes one value for each data or optional term, and none for the rest', () => {
    const world = new World();
    world.spawn(Position, Frozen, Circle, Health({ hp: 1 }));
    world.spawn(Position, Frozen, Square);
    const rows: unknown[] = [];
    world
      .query(Frozen, optional(Health), not(Dead), anyOf(Circle, Square), Position)
      .each((_entity, ...values) => rows.push(values));
    expect(rows).toEqual([
      [{ hp: 1, max: 100 }, new Position()],
      [undefined, new Position()],
    ]);
  });

  it.each([0, 1, 2, 3, 4, 5, 6, 9])('passes exactly %i values for as many terms', (count) => {
    const types = Array.from({ length: count }, (_, index) => component(`T${index}`, { index }));
    const world = new World();
    world.spawn(...types);
    const rows: unknown[] = [];
    world.query(...types).each((_entity, ...values) => rows.push(values));
    expect(rows).toEqual([types.map((_, index) => ({ index }))]);
  });

  it('passes the current value of a component replaced earlier in the loop', () => {
    const { world, query, c } = setUp();
    const seen: number[] = [];
    query.each((_entity, position) => {
      seen.push(position.x);
      for (let count = 0; count < 100; count++) world.spawn(Position);
      c.add(new Position(30));
    });
    expect(seen).toEqual([1, 2, 30]);
  });

  it('announces no direct write', () => {
    const { query } = setUp();
    const log = watch(query);
    query.each((_entity, position) => position.x++);
    expect(query.columns()[0].map(({ x }) => x)).toEqual([2, 3, 4]);
    expect(log).toEqual([]);
  });
});

describe('query.update', () => {
  it('announces only the components whose fields changed', () => {
    const { world, a, b } = setUp();
    [a, b].forEach((entity) => entity.add(Velocity));
    const [positions, velocities] = [watch(world.query(Position)), watch(world.query(Velocity))];
    world.query(Position, Velocity, optional(Health)).update((entity, position, velocity) => {
      if (entity === a) position.x++;
      else velocity.dx++;
    });
    expect([positions, velocities]).toEqual([['~a'], ['~b']]);
  });

  it('announces an entity once when two of its queried components changed', () => {
    const { world, a } = setUp();
    a.add(Velocity);
    const query = world.query(Position, Velocity);
    const log = watch(query);
    query.update((_entity, position, velocity) => {
      position.x = velocity.dx = 9;
    });
    expect(log).toEqual(['~a']);
  });

  it('is one batch, and reports the previous fields', () => {
    const { world, query, a } = setUp();
    const net = record(query.changes$, netChange);
    const own = record(a.component$(Position), (position) => position?.x);
    const before = record(world.componentChanged$(Position), ({ previous }) => previous?.x);
    query.update((_entity, position) => {
      position.x *= 10;
    });
    expect(net).toEqual(['+a +b +c', '~a ~b ~c']);
    expect(own).toEqual([1, 10]);
    expect(before).toEqual([1, 2, 3]);
  });

  it('reaches a subscriber of one entity when nothing else is observed', () => {
    const { query, b } = setUp();
    const log = record(b.component$(Position), (position) => position?.x);
    query.update((_entity, position) => {
      position.x++;
    });
    expect(log).toEqual([2, 3]);
  });

  it('neither overwrites nor repeats a set made inside it', () => {
    const { query } = setUp();
    const log = watch(query);
    query.update((entity) => entity.set(Position, { x: 50 }));
    expect(query.columns()[0].map(({ x }) => x)).toEqual([50, 50, 50]);
    expect(log).toEqual(['~a', '~b', '~c']);
  });

  it('announces no change for an entity after it has left', () => {
    const { query, a } = setUp();
    const log = watch(query);
    query.update((entity, position) => {
      position.x++;
      if (entity === a) entity.destroy();
    });
    expect(log).toEqual(['-a', '~b', '~c']);
  });

  it('announces the edits that were made before a throw', () => {
    const { query, b } = setUp();
    const log = watch(query);
    const failing = () =>
      query.update((entity, position) => {
        position.x++;
        if (entity === b) throw new Error('halfway');
      });
    expect(failing).toThrow('halfway');
    expect(log).toEqual(['~a', '~b']);
  });

  it('does not read the fields of a component that nothing observes', () => {
    let reads = 0;
    const spied = Object.defineProperty(new Velocity(), 'dx', { get: () => ++reads });
    const { world, a, query } = setUp();
    a.add(spied);
    const log = watch(query);
    world.componentChanged$(Velocity).subscribe().unsubscribe();
    world.query(Position, Velocity).update((_entity, position) => {
      position.x++;
    });
    expect([reads, log]).toEqual([0, ['~a']]);
  });
});

describe('query.columns', () => {
  it('gives live values in the order of entities, and caches the arrays', () => {
    const { world, b } = setUp();
    b.add(Health);
    const query = world.query(Position, not(Dead), optional(Health));
    const [positions, healths] = query.columns();
    expect(positions[1]).toBe(b.get(Position));
    expect(healths).toEqual([undefined, { hp: 100, max: 100 }, undefined]);
    b.set(Position, { x: 5 });
    expect(query.columns()[0]).toBe(positions);
  });

  it('follows removals, replacements and optional components', () => {
    const { world, a, b, c } = setUp();
    const query = world.query(Position, optional(Velocity));
    query.columns();
    a.destroy();
    query.columns();
    b.add(new Position(20));
    c.add(new Velocity(4));
    expect(query.columns()).toEqual([
      [new Position(20), new Position(3)],
      [undefined, new Velocity(4)],
    ]);
  });

  it('stays parallel to the entities that were read with it while the caller destroys them', () => {
    const { world, query } = setUp();
    const { entities } = query;
    const [positions] = query.columns();
    const seen = entities.map((entity, index) => {
      entity.destroy();
      world.spawn(Position);
      query.columns();
      return positions[index]?.x;
    });
    expect(seen).toEqual([1, 2, 3]);
  });
});
