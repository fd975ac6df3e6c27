// The entities of the wire cases, which every library moves in the same way.
//
// A library's `createSource(library, { units, audiences, onPatch })` gives `{ tick, createReceiver }`:
// - `audiences` has, for each subscriber, the indexes of the units that it sees. Without it, one
//   subscriber gets everything, unfiltered.
// - `onPatch(subscriber, patch)` gets the full state at once, and then one patch for each tick.
// - `tick(seconds)` puts every unit where it is at that time, and encodes the changes.
// - `createReceiver()` gives `{ apply(patch), size(), read(index) }`, where `read` gives `{ x, y, vx, vy, hp }`.
import assert from 'node:assert/strict';
import { randomIntegers, times } from '../support/data.js';

const ARENA = 1000;
const TOP_SPEED = 50;
const TICKS_A_SECOND = 60;

/** No unit ever leaves this range, on either axis. */
export const RANGE = { min: -TOP_SPEED, max: ARENA + TOP_SPEED };

export function createUnits(count) {
  const random = randomIntegers();
  // A prime divisor gives fractions that use all 64 bits, as those of a simulation do.
  const fraction = () => random(1_000_003) / 1_000_003;
  const speed = () => (2 * fraction() - 1) * TOP_SPEED;
  return times(count, () => ({
    x: fraction() * ARENA,
    y: fraction() * ARENA,
    vx: speed(),
    vy: speed(),
    hp: 100,
  }));
}

/** Units move forward for a second and then back, so that any number of ticks stays in `RANGE`. */
export function secondsAt(tick) {
  const phase = (tick / TICKS_A_SECOND) % 2;
  return phase <= 1 ? phase : 2 - phase;
}

/** Throws unless `receiver` holds exactly the units in `seen`, as they are after `tick`. */
export function checkReceiver(receiver, { units, seen = [...units.keys()], tick, tolerance }) {
  assert.equal(receiver.size(), seen.length);
  const seconds = secondsAt(tick);
  for (const index of seen) {
    const unit = units[index];
    const expected = { ...unit, x: unit.x + unit.vx * seconds, y: unit.y + unit.vy * seconds };
    const received = receiver.read(index);
    for (const [field, value] of Object.entries(expected)) {
      if (Math.abs(received[field] - value) <= tolerance) continue;
      assert.fail(`${field} of unit ${index} is ${received[field]}, not ${value}`);
    }
  }
}

/** How far a received number may be from the source's, in each encoding. */
export const TOLERANCE = {
  float64: 0,
  float32: RANGE.max * 2 ** -24,
  ofStep: (step) => step / 2 + 1e-9,
};
