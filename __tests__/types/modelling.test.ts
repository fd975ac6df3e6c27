import { describe, test } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import { cloneEntity, component, defineActions, Entity, prefab, World } from 'rx-world';
import type { Observable } from 'rxjs';
import { compileOnly } from './fixtures';

const Score = component('Score', { points: 0 });
class Ship extends Entity {
  fuel = 1;
}
class Tanker extends Ship {
  constructor(readonly cargo: string) {
    super();
  }
}

describe('the types of modelling', () => {
  test('a prefab makes the last subclass that is named', () => {
    const Base = prefab(Ship, Score);
    expectTypeOf(prefab(Score).create()).toEqualTypeOf<Entity>();
    expectTypeOf(prefab(Base, prefab(Score)).spawn(new World(), Score)).toEqualTypeOf<Ship>();
    expectTypeOf(Base.create(() => new Tanker('oil'))).toEqualTypeOf<Tanker>();
    expectTypeOf(cloneEntity(new Ship(), Score({ points: 1 }))).toEqualTypeOf<Ship>();
    // @ts-expect-error The class needs an argument.
    compileOnly(() => prefab(Tanker));
  });

  test('actions keep their signatures', () => {
    const actions = defineActions(() => ({ double: (n: number) => n * 2 }))(new World());
    expectTypeOf(actions.double).toEqualTypeOf<(n: number) => number>();
    // @ts-expect-error An action is a function.
    compileOnly(() => defineActions(() => ({ count: 1 })));
  });

  test('field$ has the type of its field', () => {
    const entity = new Entity();
    expectTypeOf(entity.field$(Score, 'points')).toEqualTypeOf<Observable<number | undefined>>();
    // @ts-expect-error There is no such field.
    compileOnly(() => entity.field$(Score, 'lives'));
  });
});
