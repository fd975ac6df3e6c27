import { expect, test } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import { defineStates, During, inState, state$, stateOf, tag, World, type State } from 'rx-world';
import type { Observable } from 'rxjs';
import { compileOnly } from './fixtures';

const Mood = defineStates('Mood', ['idle', 'chasing']);

test('a state is read as one of the names of its set', () => {
  const guard = new World().spawn(Mood.idle);
  expectTypeOf(stateOf(guard, Mood)).toEqualTypeOf<'idle' | 'chasing' | undefined>();
  expectTypeOf(state$(guard, Mood)).toEqualTypeOf<Observable<'idle' | 'chasing' | undefined>>();
  expect(guard.require(Mood) === Mood.idle).toBe(true);
});

test('a query gives a value for a set, and none for a state', () => {
  const world = new World();
  world.spawn(Mood.idle, During(Mood.idle));
  world.query(Mood.idle, During(Mood.idle), Mood).each((_entity, ...values) => {
    expectTypeOf(values).toEqualTypeOf<[State<'idle' | 'chasing'>]>();
    expect(values).toEqual([Mood.idle]);
  });
  expect.assertions(1);
});

compileOnly(() => {
  // @ts-expect-error The set has no such state.
  inState(Mood.asleep);
  // @ts-expect-error A condition names states, not a set.
  inState(Mood);
  // @ts-expect-error An ordinary tag is no state.
  During(tag('Enemy'));
  // @ts-expect-error A state is no set.
  stateOf(new World(), Mood.idle);
});
