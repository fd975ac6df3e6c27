import assert from 'node:assert/strict';
import { ratioOf, timeSteps } from '../harness/measure.js';
import { faster } from '../harness/targets.js';
import { timeWrites } from '../screen/measure.js';
import { firstByDue, isOpen, Model } from '../screen/model.js';
import { rxWorld, rxWorldOptimistic } from '../screen/rx-world.js';
import { tanstackLocal, tanstackOptimistic } from '../screen/tanstack.js';
import { times } from '../support/data.js';

const loadSync = () => import('../../dist/sync.js');

async function timeUpdates(open, settings) {
  return { value: await timeWrites(open, 'sorted', settings.smoke ? 2000 : 100_000, settings) };
}

export const optimisticUpdate = {
  name: 'screen_optimistic',
  work: 'the update of screen_sorted made optimistically, and then its confirmation',
  unit: 'µs',
  group: 'screens',
  once: true,
  stretch: 8,
  variants: {
    'rx-world': async (library, settings) =>
      timeUpdates(rxWorldOptimistic(library, await loadSync()), settings),
    tanstack: (db, settings) => timeUpdates(tanstackOptimistic(db), settings),
    'tanstack:local': (db, settings) => timeUpdates(tanstackLocal(db), settings),
  },
  targets: [
    faster({ cases: ['screen_optimistic'], peers: ['tanstack', 'tanstack:local'], atLeast: 5 }),
  ],
};

const PENDING_COUNT = 10;
/** Whole cycles of the model's writes, which are made before the clock starts and then repeated. */
const PUSH_COUNT = 20_000;
/** Makes a repeated push a real write. Due dates are whole numbers, so this makes no tie. */
const DUE_STEP = 2 ** -10;

/** One change for each issue, as a function that makes it in the store and one for the expected records. */
function changesTo(issues, { hasSpawnAndRemoval }) {
  const changes = issues.map(({ id }) => ({
    inStore: (store) => store.updateIssue(id, { status: 'done' }),
    inRecords: (records) => records.set(id, { ...records.get(id), status: 'done' }),
  }));
  if (!hasSpawnAndRemoval) return changes;
  const created = { ...issues[0], id: -1, due: issues[0].due - 0.25 };
  const spawn = {
    inStore: (store) => store.issues.upsert({ ...created }),
    inRecords: (records) => records.set(created.id, created),
  };
  const removal = {
    inStore: (store) => store.world.removeEntity(store.issues.get(issues[1].id)),
    inRecords: (records) => records.delete(issues[1].id),
  };
  return [spawn, removal, ...changes.slice(2)];
}

/** The microseconds for one pushed record while the changes that `pickChanges` gives are pending. */
function timePushes(library, sync, { issueCount, hasView, pickChanges }, settings) {
  const model = new Model(issueCount);
  const store = rxWorld(library)(model.fetch());
  const base = new Map(model.fetch().issues.map((issue) => [issue.id, issue]));
  const changes = pickChanges(firstByDue([...base.values()].filter(isOpen)));
  let page;
  if (hasView) store.sorted((rows) => (page = rows));
  const pending = changes.map(({ inStore }) => sync.optimistic(store.world, () => inStore(store)));

  const writes = model.writes('sorted');
  const pushes = times(settings.smoke ? 100 : PUSH_COUNT, () => ({
    ...model.issues[writes.next().value.id],
  }));
  let pushCount = 0;
  function step() {
    const record = pushes[pushCount++ % pushes.length];
    record.due += DUE_STEP;
    sync.applyRemote(store.world, () => store.issues.upsert(record));
  }

  function expectShown(shownChanges) {
    const expected = new Map(base);
    for (let i = Math.max(0, pushCount - pushes.length); i < pushCount; i++) {
      const record = pushes[i % pushes.length];
      expected.set(record.id, record);
    }
    for (const { inRecords } of shownChanges) inRecords(expected);
    assert.equal(store.world.query(store.Issue).size, expected.size);
    for (const [id, record] of expected) {
      assert.deepEqual({ ...store.issues.get(id).require(store.Issue) }, record);
    }
    if (!hasView) return;
    const rows = firstByDue([...expected.values()].filter(isOpen));
    assert.deepEqual(
      page,
      rows.map(({ id, title }) => [id, title]),
    );
  }

  const time = timeSteps({ step, check: () => expectShown(changes) }, settings);
  for (const change of pending) change.reject();
  expectShown([]);
  store.close();
  return time;
}

const costOfPending =
  ({ issueCount, hasView = false, hasSpawnAndRemoval = false }) =>
  async (library, settings) => {
    const sync = await loadSync();
    const scene = { issueCount: settings.smoke ? 1000 : issueCount, hasView };
    const timeWith = (pickChanges) =>
      timePushes(library, sync, { ...scene, pickChanges }, settings);
    const baseline = timeWith(() => []);
    const measured = timeWith((page) =>
      changesTo(page.slice(0, PENDING_COUNT), { hasSpawnAndRemoval }),
    );
    return ratioOf(measured, baseline, 'µs');
  };

export const remoteUnderPending = {
  name: 'remote_under_pending',
  work: 'one remote upsert with 10 edits pending, against none: with an index alone, or under the view of screen_sorted; in `mixed` the 10 include a spawn and a removal',
  unit: '×',
  hold: 5,
  stretch: 4,
  variants: {
    'rx-world:index_1000': costOfPending({ issueCount: 1000 }),
    'rx-world:index_100000': costOfPending({ issueCount: 100_000 }),
    'rx-world:view_1000': costOfPending({ issueCount: 1000, hasView: true }),
    'rx-world:view_100000': costOfPending({ issueCount: 100_000, hasView: true }),
    'rx-world:view_100000_mixed': costOfPending({
      issueCount: 100_000,
      hasView: true,
      hasSpawnAndRemoval: true,
    }),
  },
};
