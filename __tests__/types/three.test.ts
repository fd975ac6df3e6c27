import { expect, test } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import { World, type Entity } from 'rx-world';
import {
  entityOf,
  pointer$,
  SceneObject,
  Transform,
  type EntityPointerEvent,
} from 'rx-world/three';
import type { Observable } from 'rxjs';
import { PointLight, type Object3D } from 'three';
import { compileOnly } from './fixtures';

test('objects, transforms and pointer streams keep their types', () => {
  const light = new SceneObject(new PointLight());
  const entity = new World().spawn(light, Transform({ x: 2 }));
  expectTypeOf(light.object).toEqualTypeOf<PointLight>();
  expectTypeOf(entity.require(SceneObject).object).toEqualTypeOf<Object3D>();
  expectTypeOf(entity.require(Transform).qw).toEqualTypeOf<number>();
  expectTypeOf(entityOf(light.object)).toEqualTypeOf<Entity | undefined>();
  expectTypeOf(pointer$(entity, 'click')).toEqualTypeOf<Observable<EntityPointerEvent>>();
  // @ts-expect-error There is no such action.
  compileOnly(() => pointer$(entity, 'hover'));
  // @ts-expect-error There is no such field.
  compileOnly(() => Transform({ w: 1 }));
  // @ts-expect-error It is not an Object3D.
  compileOnly(() => new SceneObject({}));
  expect(entity.require(Transform)).toMatchObject({ x: 2, y: 0, qw: 1, sx: 1 });
});
