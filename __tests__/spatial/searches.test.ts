import { describe, expect, it } from '@jest/globals';
import { World, packed, relation, systemTimings$ } from 'rx-world';
import { createSpatialIndex } from 'rx-world/spatial';
import { Transform } from 'rx-world/three';
import { Vector3 } from 'three';
import { Position, names, refusal, spawn, warningsOf } from '../helpers';
import { Body, ORIGIN, createScene, indexBodies } from './scene';

describe('a spatial index', () => {
  it("includes the limit, and answers in the query's order", () => {
    const { space, put } = createScene();
    const [far] = [put('far', 6), put('left', -2), put('right', 2), put('out', 6.1)];
    expect(names(space.within(ORIGIN, 5))).toEqual(['far', 'left', 'right']);
    expect(names(space.within(far, 2))).toEqual(['right', 'out']);
    expect(names(space.nearest(ORIGIN, { count: 3 }))).toEqual(['left', 'right', 'far']);
    expect(names(space.nearest(far))).toEqual(['out']);
    expect(names(space.inBox({ x: 3, y: 0 }, { x: 5, y: 0 }))).toEqual(['far', 'right']);
  });

  it('limits a box in z only where a corner has one', () => {
    const { world, space } = createScene();
    spawn(world, 'high', Body({ z: 50 }));
    expect(names(space.inBox(ORIGIN, ORIGIN))).toEqual(['high']);
    expect(space.inBox(ORIGIN, { ...ORIGIN, z: 49 })).toEqual([]);
    expect(space.inBox({ x: 1, y: 1 }, { x: -1, y: -1 })).toEqual([]);
  });

  it('finds nothing around an entity that is no member', () => {
    const { world, space, put } = createScene();
    put('a', 0);
    const stranger = world.spawn();
    expect([space.within(stranger, 9), space.nearest(stranger)]).toEqual([[], []]);
  });

  it('lets where make a search of its own', () => {
    const { space, put } = createScene();
    for (const x of [1, 2, 10, 20]) put(`at ${x}`, x);
    const lonely = space.nearest(ORIGIN, { where: (e) => space.within(e, 1).length === 0 });
    expect(names(lonely)).toEqual(['at 10']);
  });

  it("reads class components, nested positions and three's Transform", () => {
    class Model {
      readonly position = new Vector3(0, 0, 5);
    }
    const world = new World();
    const indexes = [
      createSpatialIndex(world.query(Position), { position: (_entity, position) => position }),
      createSpatialIndex(world.query(Model), { position: (_entity, model) => model.position }),
      createSpatialIndex(world.query(Transform), { position: (_entity, transform) => transform }),
    ];
    const entity = world.spawn(new Position(3, 4), Model, Transform({ z: -5 }));
    const counts = () => indexes.map((space) => space.within(ORIGIN, 5).length);
    expect(counts()).toEqual([1, 1, 1]);
    entity.require(Position).x = 4;
    entity.require(Model).position.z = 6;
    entity.require(Transform).z = -6;
    world.update(0);
    expect(counts()).toEqual([0, 0, 0]);
  });

  it('follows packed components through set, updateChunks and eachChunk', () => {
    const Cell = packed('Cell', { x: 'f32', y: 'f32' });
    const world = new World();
    const query = world.query(Cell);
    const space = createSpatialIndex(query, { position: (_entity, cell) => cell });
    const entity = world.spawn(Cell);
    const isAt = (x: number) => space.within({ x, y: 0 }, 0).includes(entity);
    expect(isAt(0)).toBe(true);
    entity.set(Cell, { x: 1 });
    expect(isAt(1)).toBe(true);
    query.updateChunks(({ start }, cells) => void (cells.x[start] = 2));
    expect(isAt(2)).toBe(true);
    query.eachChunk(({ start }, cells) => void (cells.x[start] = 3));
    expect(isAt(3)).toBe(false);
    space.refresh();
    expect(isAt(3)).toBe(true);
  });

  it('follows a query that names a target', () => {
    const InRoom = relation('InRoom');
    const { world, put } = createScene();
    const room = world.spawn();
    const space = indexBodies(world, InRoom(room));
    const [a, b] = [put('a', 0, InRoom(room)), put('b', 0)];
    expect(names(space.within(ORIGIN, 1))).toEqual(['a']);
    b.add(InRoom(room));
    a.set(Body, { x: 9 });
    expect(names(space.within(ORIGIN, 1))).toEqual(['b']);
  });

  it("sees an earlier system's direct writes, whether or not the systems are timed", () => {
    const { world, space, put } = createScene();
    const body = put('a', 0).require(Body);
    const found: number[] = [];
    const search = () => void found.push(space.within(body, 0).length);
    world.addSystem(() => search());
    world.addSystem(() => void (body.x += 10));
    world.addSystem(() => search());
    world.update(0);
    const timed: number[] = [];
    const timings = systemTimings$(world).subscribe(({ size }) => timed.push(size));
    world.update(0);
    timings.unsubscribe();
    world.update(0);
    expect(found).toEqual([1, 1, 1, 1, 1, 1]);
    expect(timed).toEqual([3]);
  });

  it('reads all members once for a system, and one member for each announced write', () => {
    const { world, put } = createScene();
    let reads = 0;
    const space = createSpatialIndex(world.query(Body), {
      position(_entity, body) {
        reads++;
        return body;
      },
    });
    const entities = Array.from({ length: 100 }, (_, x) => put('a', x));
    world.addSystem(() => {
      for (const entity of entities) space.within(entity, 1);
      for (const entity of entities) space.within(entity.set(Body, { y: 1 }), 1);
    });
    world.update(0);
    expect(reads).toBe(200);
  });

  it('rejects bad input', () => {
    const { world, space, put } = createScene();
    put('a', 0);
    const query = world.query(Body);
    const calls = [
      () => createSpatialIndex(world as never, { position: () => ORIGIN }),
      () => createSpatialIndex(query, {} as never),
      () => createSpatialIndex(query, { position: () => ORIGIN, radius: 1 as never }),
      () => createSpatialIndex(query, { position: () => [0, 0] as never }).within(ORIGIN, 1),
      () => space.within(undefined as never, 1),
      () => space.within(ORIGIN, NaN),
      () => space.near$(ORIGIN, -1),
      () => space.inBox(ORIGIN, { x: 1 } as never),
      () => space.nearest(ORIGIN, { count: 1.5 }),
      () => space.contacts$(query as never),
    ];
    expect(calls.map((call) => refusal(call).code)).toEqual(calls.map(() => 'INVALID_ARGUMENT'));
    expect(refusal(() => space.contacts$(createScene().space)).code).toBe('OTHER_WORLD');
    const [warning] = warningsOf(() => space.nearest(ORIGIN, { limit: 2 } as never));
    expect(warning.code).toBe('UNKNOWN_OPTION');
    space.dispose();
    expect(refusal(() => space.nearest(ORIGIN)).code).toBe('DISPOSED');
  });
});
