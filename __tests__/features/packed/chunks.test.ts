import { describe, expect, it } from '@jest/globals';
import { anyOf, Entity, not, optional, packed, World } from 'rx-world';
import {
  Circle,
  Dead,
  Frozen,
  named,
  nameOf,
  Position,
  refusal,
  Shape,
  spawn,
  throwing,
  watch,
} from '../../helpers';
import { Body, rows, shown, Speed } from './fixtures';

function setUp() {
  const world = new World();
  const a = spawn(world, 'a', Body({ x: 1 }));
  const b = spawn(world, 'b', Body({ x: 2 }), Speed({ dx: 20 }), Frozen);
  const c = spawn(world, 'c', Speed({ dx: 30 }), Circle, Body({ x: 3 }));
  return { world, a, b, c, bodies: world.query(Body) };
}

describe('eachChunk', () => {
  it('passes one store per packed term, in the order of the terms', () => {
    const { world, bodies } = setUp();
    world
      .query(optional(Position), Speed, not(Dead), Body)
      .eachChunk(({ start, end }, speed, body) => {
        for (let i = start; i < end; i++) body.x[i]! += speed.dx[i]!;
      });
    expect(shown(bodies)).toBe('a=1 b=22 c=33');
  });

  it('passes three stores and more', () => {
    const Mass = packed('Mass', { kg: 'u16' }, { kg: 5 });
    const { world, b } = setUp();
    b.add(Mass);
    const seen: unknown[] = [];
    world
      .query(Mass, Body, Speed)
      .eachChunk(({ start }, { kg }, { x }, { dx }) => seen.push(kg[start], x[start], dx[start]));
    expect(seen).toEqual([5, 2, 20]);
  });

  it('passes undefined for an optional term that the chunk lacks', () => {
    const { world } = setUp();
    const seen: string[] = [];
    world.query(optional(Speed), Body).eachChunk(({ start, end, entities }, speed, body) => {
      for (let i = start; i < end; i++)
        seen.push(`${nameOf(entities[i]!)} ${speed?.dx[i]} ${body.x[i]}`);
    });
    expect(seen.sort()).toEqual(['a undefined 1', 'b 20 2', 'c 30 3']);
  });

  it('follows membership by tags, classes, not and anyOf', () => {
    const { world, a, b, c } = setUp();
    const queries = [
      world.query(Body, Frozen),
      world.query(Shape, Body),
      world.query(Body, not(Frozen)),
      world.query(Body, anyOf(Dead, Speed)),
    ];
    expect(queries.map(shown)).toEqual(['b=2', 'c=3', 'a=1 c=3', 'b=2 c=3']);
    a.add(Frozen, Dead, Circle);
    b.remove(Frozen, Speed);
    c.destroy();
    expect(queries.map(shown)).toEqual(['a=1', 'a=1', 'b=2', 'a=1']);
  });

  it('calls nothing for a query that is empty, emptied or disposed', () => {
    const { world, bodies } = setUp();
    const never = throwing(new Error('called'));
    expect(() => world.query(Body, Dead).eachChunk(never)).not.toThrow();
    expect(rows(bodies)).toHaveLength(3);
    world.dispose();
    expect(() => bodies.eachChunk(never)).not.toThrow();
    expect(() => world.query(Speed).eachChunk(never)).not.toThrow();
  });

  it('keeps every value through hundreds of passing combinations', () => {
    const { world, a, bodies } = setUp();
    for (let i = 0; i < 300; i++) {
      const Passing = packed('Passing', { n: 'u8' });
      expect(a.add(Passing) && shown(bodies)).toBe('a=1 b=2 c=3');
      a.remove(Passing);
    }
    spawn(world, 'd', Body({ x: 4 }));
    expect(shown(bodies)).toBe('a=1 b=2 c=3 d=4');
  });

  it('nests, with itself and with a query that was never chunked', () => {
    const { world, bodies } = setUp();
    const seen = new Set<string>();
    bodies.eachChunk(({ start, end }, { y }) => {
      seen.add(shown(bodies)).add(shown(world.query(Body, not(Frozen))));
      y.fill(7, start, end);
    });
    expect([...seen]).toEqual(['a=1 b=2 c=3', 'a=1 c=3']);
    expect(bodies.columns()[0].map(({ y }) => y)).toEqual([7, 7, 7]);
  });

  it('gives whole runs to a query that is only ever nested, from the second pass on', () => {
    const world = new World();
    world.spawn(Speed);
    for (let i = 0; i < 50; i++) world.spawn(Body);
    let lengths: number[] = [];
    for (let pass = 0; pass < 2; pass++) {
      lengths = [];
      world
        .query(Speed)
        .eachChunk(() =>
          world.query(Body).eachChunk(({ start, end }) => lengths.push(end - start)),
        );
    }
    expect(lengths).toEqual([50]);
  });

  it('tells nobody of cells, and announces set and changed once it is over', () => {
    const { world, a, b, bodies } = setUp();
    const log = watch(bodies);
    bodies.changed$.subscribe((entity) => entity.add(Dead));
    world.query(Body, Frozen).eachChunk(({ start }, { x }) => {
      x[start] = 5;
      a.set(Body, { x: 6 });
      b.changed(Body);
      log.push('inside');
    });
    bodies.eachChunk(({ start, end }, { y }) => y.fill(1, start, end));
    expect(log).toEqual(['inside', '~a', '~b']);
    expect(shown(world.query(Body, Dead))).toBe('a=6 b=5');
  });

  it('lets an error through, keeps what was written, and unlocks', () => {
    const { world, a, bodies } = setUp();
    const log = watch(bodies);
    const failure = new Error('planned');
    expect(() => bodies.eachChunk(() => a.set(Body, { x: 9 }) && throwing(failure)())).toThrow(
      failure,
    );
    spawn(world, 'd', Body);
    expect([log, shown(bodies)]).toEqual([['~a', '+d'], 'a=9 b=2 c=3 d=0']);
  });

  it('refuses a query that requires no packed component, and a missing callback', () => {
    const { world, bodies } = setUp();
    for (const query of [
      world.query(),
      world.query(Position),
      world.query(optional(Body)),
      world.query(anyOf(Body)),
    ])
      expect(refusal(() => query.eachChunk(() => {})).code).toBe('INVALID_TYPE');
    expect(refusal(() => bodies.eachChunk(undefined as never)).code).toBe('INVALID_ARGUMENT');
  });
});

describe('inside eachChunk', () => {
  it.each<[string, (scene: ReturnType<typeof setUp>) => unknown]>([
    ['spawn', ({ world }) => world.spawn(Body)],
    ['addEntity', ({ world }) => world.addEntity(new Entity())],
    ['destroy', ({ a }) => a.destroy()],
    ['adding a tag', ({ a }) => a.add(Dead)],
    ['adding several', ({ a }) => a.add(Speed, Position)],
    ['replacing', ({ a }) => a.add(Body)],
    ['remove', ({ b }) => b.remove(Body, Frozen)],
    ['removeAllEntities', ({ world }) => world.removeAllEntities()],
    ['dispose', ({ world }) => world.dispose()],
    ['a write after a nested loop', ({ a, bodies }) => rows(bodies) && a.destroy()],
  ])('%s is refused, with nothing changed', (_title, write) => {
    const scene = setUp();
    const { world, bodies } = scene;
    const log = watch(world.query());
    world.addSystem(() => void log.push('frame'));
    expect(refusal(() => bodies.eachChunk(() => write(scene))).code).toBe('CHUNK_LOCKED');
    world.update(1);
    expect([log, shown(bodies), world.isDisposed]).toEqual([['frame'], 'a=1 b=2 c=3', false]);
    expect(world.query().entities.map(({ components }) => components.length)).toEqual([1, 3, 3]);
  });

  it('other worlds, and entities in none, can be written to', () => {
    const other = new World();
    setUp()
      .world.query(Body, Frozen)
      .eachChunk(({ start }, { x }) => other.addEntity(named('copy').add(Body({ x: x[start]! }))));
    expect(shown(other.query(Body))).toBe('copy=2');
  });
});
