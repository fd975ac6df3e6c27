import { describe, expect, test } from '@jest/globals';
import { component, packed, World } from 'rx-world';
import { DONE, record } from '../../helpers';

describe.each([
  ['record', component('Point', { x: 0, y: 0 })],
  ['packed', packed('Point', { x: 'f64', y: 'f64' })],
])('field$ of a %s component', (_kind, Point) => {
  test('emits only when that field differs, and completes when the entity leaves', () => {
    const entity = new World().spawn();
    const log = record(entity.field$(Point, 'x'));
    entity.add(Point).set(Point, { y: 1 }).set(Point, { x: NaN });
    entity.add(Point({ x: NaN }));
    entity.require(Point).x = 2;
    entity.changed(Point).remove(Point).destroy();
    expect(log).toEqual([undefined, 0, NaN, 2, undefined, DONE]);
  });

  test('emits once per batch', () => {
    const world = new World();
    const entity = world.spawn(Point);
    const log = record(entity.field$(Point, 'x'));
    world.batch(() => entity.set(Point, { x: 1 }).set(Point, { x: 2 }));
    expect(log).toEqual([0, 2]);
  });
});
