import { Injector, runInInjectionContext, signal, type Signal } from '@angular/core';
import { expect, test } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import { component, not, relation, System, type Entity } from 'rx-world';
import {
  componentSignal,
  injectView,
  injectWorld,
  provideWorld,
  querySignal,
  resourceSignal,
  stateSignal,
  targetSignal,
  viewSignal,
  withSystems,
} from 'rx-world/angular';
import { compileOnly } from './fixtures';

class Position {
  x = 1;
}
const Score = component('Score', { points: 0 });

test('a signal is typed from its component or stream, and cannot be set', () => {
  runInInjectionContext(Injector.create({ providers: provideWorld() }), () => {
    const world = injectWorld();
    const entity = world.spawn(Position);
    const position = componentSignal(signal<Entity | null>(entity), Position);
    expectTypeOf(position).toEqualTypeOf<Signal<Position | undefined>>();
    expectTypeOf(resourceSignal(Score)()?.points).toEqualTypeOf<number | undefined>();
    expectTypeOf(querySignal(Position, not(Score))).toEqualTypeOf<Signal<readonly Entity[]>>();
    expectTypeOf(targetSignal(entity, relation('Likes'))()).toEqualTypeOf<Entity | undefined>();
    expectTypeOf(stateSignal(() => world.query().size$)).toEqualTypeOf<Signal<number>>();
    expect(position()).toEqual({ x: 1 });
    compileOnly(() => {
      // @ts-expect-error Writes go to the world.
      void position.set;
      // @ts-expect-error An id is no entity.
      componentSignal(entity.id, Position);
      // @ts-expect-error An entity is no list.
      viewSignal(entity);
      withSystems(System, [
        (_world, delta) => expectTypeOf(delta).toBeNumber(),
        { phase: 'fixed' },
      ]);
      // @ts-expect-error A component is no system.
      withSystems(Position);
      // @ts-expect-error A system is no feature.
      provideWorld(System);
    });
  });
});

test('an order whose direction is a signal needs no annotations beside select', () => {
  compileOnly(() => {
    const { rows } = injectView(injectWorld().query(Score), {
      select: (_read, _entity, { points }) => ({ label: String(points) }),
      sortBy: {
        key: (_entity, row) => row.label,
        compare: (a, b) => a.localeCompare(b),
        descending: signal(true),
      },
    });
    expectTypeOf(rows).toEqualTypeOf<Signal<readonly { label: string }[]>>();
    injectView(injectWorld().query(Score), {
      // @ts-expect-error A direction is true or false.
      sortBy: { key: () => 0, descending: signal('desc') },
    });
  });
});
