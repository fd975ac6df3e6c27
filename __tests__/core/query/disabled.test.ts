import { describe, expect, test } from '@jest/globals';
import { anyOf, component, Disabled, optional, packed, relation, World } from 'rx-world';
import { record } from '../../helpers';

const A = component('A', { n: 0 });

describe('Disabled', () => {
  test('hides an entity from every query that does not name it', () => {
    const world = new World();
    const entity = world.spawn(A, Disabled);
    const queries = [[], [A], [Disabled], [A, optional(Disabled)], [anyOf(A, Disabled)]];
    expect(queries.map((terms) => world.getEntities(terms).length)).toEqual([0, 0, 1, 1, 1]);
    expect(world.size).toBe(1);
    expect(world.getEntity(entity.id)).toBe(entity);
  });

  test('is a leave and an enter, with no change in between', () => {
    const world = new World();
    const entity = world.spawn(A);
    const log = record(world.entityAdded$([A]), () => 'enter');
    record(world.entityRemoved$([A]), () => 'leave', log);
    record(world.entityChanged$([A]), () => 'change', log);
    entity.add(Disabled).set(A, { n: 1 }).remove(Disabled);
    expect(log).toEqual(['leave', 'enter']);
  });

  test('hides from chunks and from queries for a target, but keeps links', () => {
    const [Body, ChildOf] = [packed('Body', { x: 'f64' }), relation('ChildOf')];
    const world = new World();
    const parent = world.spawn();
    const child = world.spawn(Body, ChildOf(parent));
    const children = world.query(ChildOf(parent));
    const counts = () => {
      let rows = 0;
      world.query(Body).eachChunk(({ start, end }) => void (rows += end - start));
      return [rows, children.size, parent.sources(ChildOf).length];
    };
    expect(counts()).toEqual([1, 1, 1]);
    child.add(Disabled);
    expect(counts()).toEqual([0, 0, 1]);
    child.remove(Disabled);
    expect(counts()).toEqual([1, 1, 1]);
  });

  test('does not save an entity from removeAllEntities', () => {
    const world = new World();
    const entity = world.spawn(Disabled);
    world.removeAllEntities();
    expect(entity.isAlive).toBe(false);
  });
});
