import { expect, test } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import type { Observable } from 'rxjs';
import { component, optional, packed, tag, World, type Entity } from 'rx-world';
import {
  createSpatialIndex,
  type ContactEvent,
  type NearEvent,
  type SpatialIndex,
} from 'rx-world/spatial';
import { compileOnly } from './fixtures';

const Cell = packed('Cell', { x: 'f32', y: 'f32' });
const Size = component('Size', { radius: 1 });
const Solid = tag('Solid');

test('the callbacks of a spatial index are typed from its query', () => {
  const world = new World();
  const entity = world.spawn(Solid, Cell);
  const query = world.query(Solid, Cell, optional(Size));
  const space = createSpatialIndex(query, {
    position: (_entity, cell) => cell,
    radius(_entity, _cell, size) {
      expectTypeOf(size).toEqualTypeOf<{ radius: number } | undefined>();
      return size?.radius ?? 0;
    },
  });
  expectTypeOf(space).toEqualTypeOf<SpatialIndex>();
  expectTypeOf(space).toExtend<Disposable>();
  expectTypeOf(space.nearest(entity)).toEqualTypeOf<Entity[]>();
  expectTypeOf(space.near$(entity, 1)).toEqualTypeOf<Observable<NearEvent>>();
  expectTypeOf(space.contacts$(space)).toEqualTypeOf<Observable<ContactEvent>>();
  expect(space.within({ x: 0, y: 0 }, 0)).toEqual([entity]);
  compileOnly(() => {
    // @ts-expect-error A size is no point.
    createSpatialIndex(world.query(Size), { position: (_entity, size) => size });
    // @ts-expect-error The position is required.
    createSpatialIndex(query, {});
    // @ts-expect-error A point has a y.
    space.within({ x: 0 }, 1);
    // @ts-expect-error The other set is an index, not a query.
    space.contacts$(query);
  });
});
