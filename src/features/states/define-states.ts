import { define } from '../../core/component/definition';
import { definedKind } from '../../core/component/type-keys';
import type { Definition, Tag } from '../../core/component/types';
import { fail, reject } from '../../support/errors/fail';
import { StateKind, StateSetKind } from './state-kind';
import type { State, States, StateSet } from './types';

/**
 * Defines a set of states, of which an entity is in one at most. Each state is a tag that takes the
 * place of the others in one step. The set itself is a type that matches any of them.
 */
export function defineStates<const Name extends string>(
  name: string,
  stateNames: readonly Name[],
): States<Name> {
  if (typeof name !== 'string') reject('define states', name, 'their name first, as a string');
  expectStateNames(`define ${name}`, stateNames);
  const set = defineSet(name, stateNames, (state) => `${name}.${state}`);
  const during = defineSet(`During(${name})`, stateNames, (state) => `During(${name}.${state})`);
  set.during = during.type as StateSet;
  for (const [stateName, state] of set.states) {
    (definedKind(state) as StateKind).during = during.states.get(stateName);
    Object.defineProperty(set.type, stateName, { value: state, enumerable: true });
  }
  return set.type as States<Name>;
}

/**
 * The tag that removes its entity when the world leaves a state. An entity that has it outside that
 * state stays until the world has entered the state and leaves it.
 */
export function During(state: State): Tag;
/** The type that matches the `During` tag of any state of a set. */
export function During(states: StateSet): Definition<Tag>;
export function During(subject: State | StateSet): Definition {
  const kind = definedKind(subject);
  const during = (kind instanceof StateKind || kind instanceof StateSetKind) && kind.during;
  return during || reject('make a During', subject, 'a state, as in During(Screen.playing)');
}

function defineSet(
  name: string,
  stateNames: readonly string[],
  fullNameOf: (stateName: string) => string,
): StateSetKind {
  const type = define(name, {}, (set) => new StateSetKind(set as StateSet));
  const set = definedKind(type) as StateSetKind;
  for (const stateName of stateNames) {
    const createKind = (state: object): StateKind => new StateKind(state as State, set, stateName);
    set.states.set(stateName, define(fullNameOf(stateName), {}, createKind));
  }
  return set;
}

function expectStateNames(operation: string, names: readonly unknown[]): void {
  if (!Array.isArray(names)) reject(operation, names, 'an array with the names of its states');
  if (names.length === 0)
    fail('INVALID_ARGUMENT', operation, 'it has no states', 'Name one at least');
  for (const [position, name] of names.entries()) {
    if (typeof name !== 'string' || name === '')
      reject(operation, name, 'a string that is not empty as the name of each state');
    if (name === 'name')
      fail('INVALID_ARGUMENT', operation, '"name" holds the name of the set', 'Rename that state');
    if (names.indexOf(name) < position)
      fail('INVALID_ARGUMENT', operation, `"${name}" is listed twice`, 'Keep one');
  }
}
