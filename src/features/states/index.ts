export { defineStates, During } from './define-states';
export { inState, state$, stateOf } from './read-state';
export type { State, States, StateSet } from './types';
