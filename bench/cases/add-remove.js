import { FULL_PEERS, faster } from '../harness/targets.js';
import { toggleVariants } from '../support/toggle.js';

export const addRemove = {
  name: 'add_remove',
  work: 'add B to 1,000 entities, remove it',
  unit: 'µs',
  variants: toggleVariants(),
  targets: [
    faster({ cases: ['add_remove'], peers: FULL_PEERS, atLeast: 5 }),
    faster({ cases: ['add_remove'], peers: ['piecs'], atLeast: 1, note: 'stretch goal' }),
  ],
};

export const observedChurn = {
  name: 'observed_churn',
  work: 'add_remove with an enter and a leave subscriber on [A, B]',
  unit: 'µs',
  variants: toggleVariants({ observed: true }),
  targets: [faster({ cases: ['observed_churn'], peers: FULL_PEERS, atLeast: 3 })],
};

export const manyQueries = {
  name: 'many_queries',
  work: 'add and remove a tag on 1,000 entities of 8 components, with 100 unrelated live queries',
  unit: 'µs',
  variants: toggleVariants({ own: 8, tag: true, unrelated: 100 }),
  targets: [faster({ cases: ['many_queries'], peers: FULL_PEERS, atLeast: 4 })],
};
