// A target is `{ label, unit, atLeast or atMost, value(get) }`, where `get(case, variant)` is a
// median from the same run, or NaN if there is none. A target with neither bound is only reported.

const geometricMean = (values) => values.reduce((a, b) => a * b) ** (1 / values.length);

/** How many times faster `subject` is than the fastest of `peers` in each of `cases`. */
export function faster({ cases, subject = 'rx-world', peers, atLeast, note }) {
  const rival = peers.length > 1 ? `the best of ${peers.join(', ')}` : peers[0];
  return {
    label: `${subject} against ${rival}${note ? ` (${note})` : ''}`,
    unit: '×',
    atLeast,
    value(get) {
      const ratio = (name) => {
        // A peer that ran out of time has the time Infinity, and cannot be the best.
        const best = Math.min(...peers.map((peer) => get(name, peer)));
        return Number.isFinite(best) ? best / get(name, subject) : NaN;
      };
      return geometricMean(cases.map(ratio));
    },
  };
}

/** The peers that have entities with events, as rx-world does. */
export const FULL_PEERS = ['koota', 'miniplex', 'bitecs'];
