import { map, type Observable } from 'rxjs';
import { definedKind } from '../../core/component/type-keys';
import type { Entity } from '../../core/entity/entity';
import { World } from '../../core/world/world';
import { expectEntity } from '../../core/write/entities';
import { reject } from '../../support/errors/fail';
import { presentStateKind, StateKind, StateSetKind } from './state-kind';
import type { State, StateSet } from './types';

/** The name of the state that an entity is in, if any. A world is in the states of its resources. */
export function stateOf<Name extends string>(
  subject: Entity | World,
  states: StateSet<Name>,
): Name | undefined {
  const entity = entityOf('read a state', subject);
  return presentStateKind(entity, setKindOf('read a state', states))?.stateName as Name | undefined;
}

/**
 * A state stream: the name of the state or `undefined` on subscribe, then each new one. Completes
 * when the entity leaves its world, or the world is disposed.
 */
export function state$<Name extends string>(
  subject: Entity | World,
  states: StateSet<Name>,
): Observable<Name | undefined> {
  const entity = entityOf('watch a state', subject);
  const { type } = setKindOf('watch a state', states);
  return entity
    .component$(type)
    .pipe(map((state) => (definedKind(state) as StateKind | undefined)?.stateName as Name));
}

/** A condition for `runIf`: whether the world is in one of the states. */
export function inState(...states: readonly [State, ...State[]]): (world: World) => boolean {
  for (const state of states.length > 0 ? states : [undefined]) {
    if (!(definedKind(state) instanceof StateKind))
      reject('make a condition', state, 'a state, as in inState(Screen.playing)');
  }
  return ({ resources }) => states.some((state) => resources.has(state));
}

function entityOf(operation: string, subject: Entity | World): Entity {
  if (subject instanceof World) return subject.resources;
  expectEntity(operation, subject);
  return subject;
}

function setKindOf(operation: string, states: StateSet): StateSetKind {
  const kind = definedKind(states);
  if (kind instanceof StateSetKind) return kind;
  reject(operation, states, 'a set of states from defineStates', 'INVALID_TYPE');
}
