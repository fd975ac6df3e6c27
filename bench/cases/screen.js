import { ratioOf } from '../harness/measure.js';
import { faster } from '../harness/targets.js';
import { bytesPerIssue, timeLoad, timeWrites } from '../screen/measure.js';
import { rxWorld } from '../screen/rx-world.js';
import { signalStore, signalStoreManual } from '../screen/signal-store.js';
import { tanstack } from '../screen/tanstack.js';
import { tinybase, tinybaseManual } from '../screen/tinybase.js';

const STORES = { 'rx-world': rxWorld, tanstack, tinybase, signalstore: signalStore };
const QUERY_PEERS = ['tanstack', 'tinybase'];

const writesUnder = (screen) => (open, issueCount, settings) =>
  timeWrites(open, screen, issueCount, settings);

/** A case in which `measure(open, issueCount, settings)` gives the figure of each store. */
function screenCase({ measure, manualStores, ...description }) {
  const variantOf = (store) => async (library, settings) => ({
    value: await measure(store(library), settings.smoke ? 2000 : 100_000, settings),
  });
  const stores = Object.entries({ ...STORES, ...manualStores });
  return {
    unit: 'µs',
    group: 'screens',
    once: true,
    stretch: 8,
    variants: Object.fromEntries(stores.map(([variant, store]) => [variant, variantOf(store)])),
    ...description,
  };
}

function writeCase({ screen, work, atLeast, manualStores }) {
  const name = `screen_${screen}`;
  const targets = [faster({ cases: [name], peers: QUERY_PEERS, atLeast })];
  if (manualStores) targets.push(faster({ cases: [name], peers: Object.keys(manualStores) }));
  return screenCase({ name, work, targets, manualStores, measure: writesUnder(screen) });
}

export const screenCases = [
  writeCase({
    screen: 'sorted',
    work: '100,000 issues; update one under the first 50 open issues by due date',
    atLeast: 20,
  }),
  writeCase({
    screen: 'joined',
    work: "100,000 issues; rename one of 1,000 users under the first 50 open issues by assignee's name",
    atLeast: 10,
    manualStores: { 'tinybase:manual': tinybaseManual, 'signalstore:manual': signalStoreManual },
  }),
  writeCase({
    screen: 'totals',
    work: '100,000 issues; update one under the count and the sum of points for each status',
    atLeast: 10,
    manualStores: { 'tinybase:manual': tinybaseManual },
  }),
  writeCase({
    screen: 'row',
    work: '100,000 issues; update one of 1,000 that each have a subscriber of their own',
    atLeast: 4,
  }),
  screenCase({
    name: 'screen_load',
    work: 'load 100,000 issues and 1,000 users, and show the first result of screen_sorted',
    measure: timeLoad,
    targets: [
      {
        label: 'cost of rx-world against signalstore',
        unit: '×',
        atMost: 4,
        value: (get) => get('screen_load', 'rx-world') / get('screen_load', 'signalstore'),
      },
    ],
  }),
  screenCase({
    name: 'screen_memory',
    work: 'bytes for each of 100,000 issues, data included, with the view of screen_sorted live',
    unit: 'B',
    measure: bytesPerIssue,
    targets: [
      {
        label: 'rx-world',
        unit: 'B',
        atMost: 420,
        value: (get) => get('screen_memory', 'rx-world'),
      },
    ],
  }),
];

const growthOf = (measure, unit) => async (library, settings) => {
  const open = rxWorld(library);
  const issueCount = settings.smoke ? 2000 : 100_000;
  const baseline = await measure(open, issueCount, settings);
  return ratioOf(await measure(open, issueCount * 10, settings), baseline, unit);
};

const loadPerIssue = async (open, issueCount, settings) =>
  (await timeLoad(open, issueCount, settings)) / issueCount;

export const screenGrowth = {
  name: 'screen_growth',
  work: 'the screen cases for one write or one issue among 1,000,000, against 100,000 (a scan would give 10×)',
  unit: '×',
  hold: 3,
  once: true,
  stretch: 8,
  variants: {
    'rx-world:sorted': growthOf(writesUnder('sorted'), 'µs'),
    'rx-world:joined': growthOf(writesUnder('joined'), 'µs'),
    'rx-world:totals': growthOf(writesUnder('totals'), 'µs'),
    'rx-world:row': growthOf(writesUnder('row'), 'µs'),
    'rx-world:load': growthOf(loadPerIssue, 'µs'),
    'rx-world:memory': growthOf(bytesPerIssue, 'B'),
  },
};
