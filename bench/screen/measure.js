// Measures a store on the screens of model.js. `open(records)` loads a store, and gives:
// - `updateIssue(id, patch)`, `updateUser(id, patch)`, and `close()` if there is anything to release;
// - `sorted(show)`, `joined(show)`, `totals(show)` and `row(id, show)`, which each subscribe, and
//   pass `show` a plain copy of what they would render, at first and after each change;
// - `awaitsReply`, if an update shows at once and gives a promise of its confirmation.
import assert from 'node:assert/strict';
import { performance } from 'node:perf_hooks';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { median, retainedBytes } from '../harness/measure.js';
import { times } from '../support/data.js';
import { Model } from './model.js';

/** One full cycle of a page's writes. */
const CYCLE = 4;
const BLOCK_MS = 20;
const MAX_BLOCK = 8192;

/** Subscribes to a screen, and keeps what was shown last. */
function watch(store, screen, model) {
  const display = {
    shown: [],
    updateCount: 0,
    isRight: () => isDeepStrictEqual(display.shown, model.expected(screen)),
    check: () => assert.deepEqual(display.shown, model.expected(screen)),
  };
  if (screen === 'row') {
    model.watchedIds.forEach((id, slot) =>
      store.row(id, (points) => {
        display.shown[slot] = points;
        display.updateCount++;
      }),
    );
  } else {
    store[screen]((result) => {
      display.shown = result;
      display.updateCount++;
    });
  }
  return display;
}

async function firstResult(display) {
  for (let turns = 0; display.shown.length === 0 && turns < 1000; turns++) await nextTurn();
}

/** The mean microseconds from one write until the screen's subscriber has the result. */
export async function timeWrites(open, screen, issueCount, { warmUpMs, sampleMs }) {
  const model = new Model(issueCount);
  const store = open(model.fetch());
  const display = watch(store, screen, model);
  await firstResult(display);
  display.check();

  const writes = model.writes(screen);
  const nextWrite = () => writes.next().value;
  const update = screen === 'joined' ? store.updateUser : store.updateIssue;
  // A store that delivers after the write has returned gets a turn of the event loop for each write.
  let deliversLater = false;
  async function checkEachWrite() {
    for (let i = 0; i < CYCLE; i++) {
      const { id, patch } = nextWrite();
      const confirmed = update(id, patch);
      const isRightAtOnce = display.isRight();
      if (store.awaitsReply) {
        assert.ok(isRightAtOnce, 'An optimistic update must show before its confirmation.');
        await confirmed;
        display.check();
      }
      await nextTurn();
      if (isRightAtOnce) continue;
      deliversLater = true;
      display.check();
    }
  }

  let blockSize = CYCLE;
  async function run(durationMs) {
    let count = 0;
    let spent = 0;
    do {
      const block = times(blockSize, nextWrite);
      const start = performance.now();
      for (const { id, patch } of block) {
        const confirmed = update(id, patch);
        if (store.awaitsReply) await confirmed;
        if (deliversLater) await nextTurn();
      }
      // Work that a store puts off is timed too.
      await nextTurn();
      const took = performance.now() - start;
      count += block.length;
      spent += took;
      if (took < BLOCK_MS && blockSize < MAX_BLOCK) blockSize *= 2;
    } while (spent < durationMs);
    return { count, spent };
  }

  await checkEachWrite();
  await run(warmUpMs);
  globalThis.gc();
  display.updateCount = 0;
  const { count, spent } = await run(sampleMs);
  // Half of the writes change the page, but for the few that raise the row that is first already.
  assert.ok(
    display.updateCount >= count * 0.49,
    'The subscriber must hear of the writes one by one.',
  );
  display.check();
  await checkEachWrite();
  return (spent * 1000) / count;
}

async function timeOneLoad(open, model) {
  const records = model.fetch();
  globalThis.gc();
  const start = performance.now();
  const store = open(records);
  const display = watch(store, 'sorted', model);
  await firstResult(display);
  const took = performance.now() - start;
  display.check();
  await store.close?.();
  return took;
}

/** The median microseconds to load a new store and show the sorted page. */
export async function timeLoad(open, issueCount, { sampleMs }) {
  await timeOneLoad(open, new Model(Math.max(1000, issueCount / 10)));
  const model = new Model(issueCount);
  const samples = [];
  const end = performance.now() + sampleMs;
  do samples.push(await timeOneLoad(open, model));
  while (performance.now() < end);
  return median(samples) * 1000;
}

/** The bytes that a store retains for each issue, the data included, while the sorted page is live. */
export async function bytesPerIssue(open, issueCount) {
  // What a library allocates once, on its first use, is not counted.
  await timeOneLoad(open, new Model(1000));
  const model = new Model(issueCount);
  await nextTurn();
  const before = retainedBytes();
  // The records are fetched in a call of their own, so that this function's frame does not keep them.
  const store = (() => open(model.fetch()))();
  const display = watch(store, 'sorted', model);
  await firstResult(display);
  await nextTurn();
  const after = retainedBytes();

  display.check();
  const { id, patch } = model.writes('sorted').next().value;
  store.updateIssue(id, patch);
  await nextTurn();
  display.check();
  return (after - before) / issueCount;
}
