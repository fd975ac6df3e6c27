import { addRemove, manyQueries, observedChurn } from './add-remove.js';
import { entityCycle } from './entity-cycle.js';
import { iterationCases, iterationSummary } from './iteration.js';
import { memory } from './memory.js';
import { watchedUpdate } from './watched-update.js';

/**
 * Every case, in the order of the report. To add one, write a file beside this and list it here.
 *
 * - `name`, `work`, `unit`: what the report shows. A lower figure is always better.
 * - `variants`: `{ 'library:way': (library, settings) => outcome }`, with rx-world first. The outcome
 *   is `{ step, check }` to have `step` timed in µs, or `{ value, detail? }` if measured already.
 *   `settings.smoke` asks for a small size.
 * - `targets`: see harness/targets.js.
 * - `hold`: the case compares rx-world with itself, not with peers.
 * - `once`: one round is enough. `flags`: options for Node.js.
 */
export const cases = [
  ...iterationCases,
  entityCycle,
  addRemove,
  observedChurn,
  manyQueries,
  watchedUpdate,
  memory,
];

/** Targets that span several cases. */
export const summaries = [iterationSummary];
