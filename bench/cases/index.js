import { addRemove, manyQueries, observedChurn } from './add-remove.js';
import { entityCycle } from './entity-cycle.js';
import { eventCost, unheardEvent } from './events.js';
import { iterationCases, iterationSummary } from './iteration.js';
import { churnedIteration, mixedFrame } from './churn.js';
import { frameAllocation, hourOfChurn, tagCombinations } from './footprint.js';
import { gameFrame } from './game-frame.js';
import { linearity, scaling } from './growth.js';
import { heardListeners, heardSet, heardUpdate } from './heard.js';
import { independence } from './independence.js';
import { memory } from './memory.js';
import { neighbours } from './neighbours.js';
import { optimisticUpdate, remoteUnderPending } from './optimistic.js';
import { coldPatches, patches } from './patches.js';
import { relationChurn, shortLivedLinks } from './relation-churn.js';
import { room, slowClient } from './room.js';
import { loading, saving, savingGrowth } from './saving.js';
import { screenCases, screenGrowth } from './screen.js';
import { sortedView } from './sorted-view.js';
import { watchedUpdate } from './watched-update.js';
import { wireCases } from './wire.js';

/**
 * Every case, in the order of the report. To add one, write a file beside this and list it here.
 *
 * - `name`, `work`, `unit`: what the report shows. A lower figure is always better.
 * - `variants`: `{ 'library:way': (library, settings) => outcome }`, with rx-world first. The outcome
 *   is `{ step, check }` to have `step` timed in µs, `{ value, detail? }` if measured already, or
 *   `{ parts: { name: { value, detail? } } }` for several figures from one process. A part with a
 *   `unit` of its own is only reported, and `hold` does not apply to it.
 *   `settings.smoke` asks for a small size.
 * - `targets`: see harness/targets.js.
 * - `hold`: the most that any figure may be, for a case that measures rx-world alone.
 * - `group`: `'screens'` for a case that is compared with app stores, or `'sync'` for one that is compared
 *   with Colyseus. Each group has a table of its own.
 * - `stretch`: how many times longer than usual the default warm-up and sample are, for slow steps.
 * - `once`: one round is enough, unless `--rounds` is given.
 */
export const cases = [
  ...iterationCases,
  entityCycle,
  addRemove,
  observedChurn,
  manyQueries,
  heardUpdate,
  heardSet,
  heardListeners,
  watchedUpdate,
  sortedView,
  relationChurn,
  gameFrame,
  neighbours,
  memory,
  ...screenCases,
  optimisticUpdate,
  ...wireCases,
  churnedIteration,
  mixedFrame,
  scaling,
  linearity,
  independence,
  tagCombinations,
  frameAllocation,
  eventCost,
  unheardEvent,
  hourOfChurn,
  shortLivedLinks,
  patches,
  coldPatches,
  saving,
  loading,
  savingGrowth,
  screenGrowth,
  remoteUnderPending,
  room,
  slowClient,
];

/** Targets that span several cases. */
export const summaries = [iterationSummary];
