import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { performance } from 'node:perf_hooks';
import { elapsed, median } from '../harness/measure.js';
import { times } from '../support/data.js';
import { checkReceiver, createUnits, secondsAt } from './scene.js';

const unitCount = ({ smoke }) => (smoke ? 100 : 1000);

/** A source with one subscriber, whose receiver has the full state. `nextPatch` plays a tick. */
async function connect({ createSource, tolerance }, library, settings) {
  const units = createUnits(unitCount(settings));
  let latest;
  const onPatch = (_subscriber, patch) => (latest = patch);
  const source = await createSource(library, { units, onPatch });
  const receiver = source.createReceiver();
  receiver.apply(latest);
  let tick = 0;
  return {
    receiver,
    nextPatch() {
      tick++;
      source.tick(secondsAt(tick));
      return latest;
    },
    check: () => checkReceiver(receiver, { units, tick, tolerance }),
  };
}

/** A variant that gives the mean size of a tick's patch. Each patch is decoded and checked. */
export const bytesPerTick = (encoding) => async (library, settings) => {
  const { receiver, nextPatch, check } = await connect(encoding, library, settings);
  const sizes = times(settings.smoke ? 3 : 20, () => {
    const patch = nextPatch();
    receiver.apply(patch);
    check();
    return Buffer.byteLength(patch);
  });
  return { value: sizes.reduce((sum, size) => sum + size) / sizes.length };
};

/** A variant that gives the median microseconds to apply a tick's patch. Making the patch is not timed. */
export const timeToApply = (encoding) => async (library, settings) => {
  const { receiver, nextPatch, check } = await connect(encoding, library, settings);
  function applyFor(milliseconds) {
    const samples = [];
    const end = performance.now() + milliseconds;
    do {
      const patch = nextPatch();
      samples.push(elapsed(() => receiver.apply(patch)));
    } while (performance.now() < end);
    check();
    return samples;
  }
  applyFor(settings.warmUpMs);
  return { value: median(applyFor(settings.sampleMs)) * 1000 };
};

/**
 * A variant whose step is a tick for 100 subscribers, each of whom sees another `share` of the
 * units. The first tick is decoded for every tenth subscriber, and all ticks for the last subscriber.
 */
export const tickForSubscribers = (encoding, share) => async (library, settings) => {
  const units = createUnits(unitCount(settings));
  const subscriberCount = settings.smoke ? 10 : 100;
  const audiences = times(subscriberCount, (subscriber) => {
    const first = (subscriber * units.length) / subscriberCount;
    return times(units.length * share, (offset) => (first + offset) % units.length);
  });
  const patchCounts = audiences.map(() => 0);
  const inboxes = audiences.map((_, subscriber) => (subscriber % 10 === 9 ? [] : undefined));
  function onPatch(subscriber, patch) {
    patchCounts[subscriber]++;
    inboxes[subscriber]?.push(patch);
  }
  const source = await encoding.createSource(library, { units, audiences, onPatch });
  let tick = 0;
  return {
    step() {
      tick++;
      source.tick(secondsAt(tick));
    },
    check() {
      assert.ok(patchCounts.every((count) => count === tick + 1));
      inboxes.forEach((patches, subscriber) => {
        if (!patches) return;
        const receiver = source.createReceiver();
        for (const patch of patches) receiver.apply(patch);
        const seen = audiences[subscriber];
        checkReceiver(receiver, { units, seen, tick, tolerance: encoding.tolerance });
      });
      inboxes.fill(undefined, 0, -1);
      globalThis.gc();
    },
  };
};
