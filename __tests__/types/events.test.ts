import { describe, expect, test } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import {
  createEventReader,
  defineEvent,
  emit,
  events$,
  World,
  type EmittedEvent,
  type Entity,
  type EventDefinition,
  type EventReader,
} from 'rx-world';
import type { Observable } from 'rxjs';
import { compileOnly, Health } from './fixtures';

interface Damage {
  damage: number;
}

const Hit = defineEvent<Damage>('Hit');
const Won = defineEvent('Won');
const Spoke = defineEvent<string | undefined>('Spoke');
const Turned = defineEvent<'left' | 'right'>('Turned');

describe('an event', () => {
  const world = new World();
  const ship = world.spawn();

  test('is heard with its data, and with the places that its source allows', () => {
    expectTypeOf(events$(ship, Hit)).toEqualTypeOf<Observable<EmittedEvent<Damage>>>();
    expectTypeOf(events$(world.query(Health), Won)).toEqualTypeOf<Observable<EmittedEvent>>();
    events$(ship, Hit).subscribe(({ target }) => expectTypeOf(target).toEqualTypeOf<Entity>());
    events$(world, Hit).subscribe(({ target, current }) => {
      expectTypeOf(target).toEqualTypeOf<Entity | World>();
      expectTypeOf(current).toEqualTypeOf<World>();
    });
  });

  test('is polled with its data, and without a way to stop it', () => {
    const reader = createEventReader(world, Hit);
    expectTypeOf(reader).toEqualTypeOf<EventReader<Damage, World>>();
    emit(ship, Hit, { damage: 1 });
    const [event] = reader.read();
    expectTypeOf(event!).not.toHaveProperty('stopPropagation');
    expect(event!.data.damage).toBe(1);
  });

  test('takes the data that it was defined with, and no other', () => {
    compileOnly(() => {
      emit(world, Won);
      emit(ship, Spoke);
      emit(ship, Turned, 'left');
      // @ts-expect-error The data is missing.
      emit(ship, Hit);
      // @ts-expect-error The field is of another type.
      emit(ship, Hit, { damage: '1' });
      // @ts-expect-error The data does not widen the event.
      emit(ship, Turned, 'up');
      // @ts-expect-error The event has no data.
      emit(world, Won, 1);
    });
  });

  test('can be passed on by generic code', () => {
    const forward = <Data>(event: EventDefinition<Data>, to: World) =>
      events$(world, event).subscribe(({ data }) => emit(to, event, data));
    expectTypeOf(forward<Damage>)
      .parameter(0)
      .toEqualTypeOf(Hit);
  });

  test('is no component, and only a relation lets it bubble', () => {
    compileOnly(() => {
      // @ts-expect-error A component is no event.
      events$(ship, Health);
      // @ts-expect-error A query is no target.
      emit(world.query(Health), Won);
      // @ts-expect-error A component is no relation.
      defineEvent('Hit', { bubbles: Health });
    });
  });
});
