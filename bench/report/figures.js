import { cases, summaries } from '../cases/index.js';
import { libraryOf } from '../harness/libraries.js';

export function format(value, unit) {
  const number = value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
  return unit === '×' ? `${number}×` : `${number} ${unit}`;
}

function describe(result, unit) {
  if (result.timedOut) return `over the ${result.timedOut} s limit`;
  return result.error ? 'failed' : format(result.median, result.unit ?? unit);
}

/** A row for each figure of a case. `relative` compares it with the case's first variant. */
export function rowsOf({ name, unit, variants, hold }, results) {
  const [first] = Object.keys(variants);
  const row = (label, result) => {
    const ratio = hold === undefined ? result.median / results[name][first]?.median : NaN;
    const relative = Number.isNaN(ratio) ? '' : format(ratio, '×');
    return { label, result, relative, figure: describe(result, unit) };
  };
  return Object.keys(variants).flatMap((variant) => {
    const result = results[name]?.[variant];
    if (!result?.parts) return result ? row(variant, result) : [];
    return Object.entries(result.parts).map(([part, each]) => row(`${variant}, ${part}`, each));
  });
}

function judge(value, unit, { atLeast, atMost }) {
  if (atLeast === undefined && atMost === undefined) return ['', ''];
  const [target, isMet] =
    atLeast === undefined
      ? [`≤ ${format(atMost, unit)}`, value <= atMost]
      : [`≥ ${format(atLeast, unit)}`, value >= atLeast];
  return [target, isMet ? 'met' : 'missed'];
}

/** `[case, what, figure, target, verdict]` for each target that these results are enough to judge. */
export function targetRows(results) {
  const get = (name, variant) => {
    const result = results[name]?.[variant];
    return result?.timedOut ? Infinity : (result?.median ?? NaN);
  };
  return [...summaries, ...cases].flatMap(({ name, targets = [] }) =>
    targets
      .map((target) => [target, target.value(get)])
      .filter(([, value]) => Number.isFinite(value))
      .map(([{ label, unit, ...bounds }, value]) => [
        name,
        label,
        format(value, unit),
        ...judge(value, unit, bounds),
      ]),
  );
}

/** `[what, figure, detail, limit, verdict]` for each figure of a case that has a `hold`. */
export const holdRows = (each, results) =>
  rowsOf(each, results).map(({ label, figure, result }) => [
    label,
    figure,
    result.detail ?? '',
    ...judge(result.median, each.unit, result.unit ? {} : { atMost: each.hold }),
  ]);

/**
 * `{ way, peers }` for each way of rx-world that a peer beats in a case. `peers` has the best
 * variant of each such library, with how many times lower its figure is, and the highest ratio first.
 */
export function lossesOf(each, results) {
  const rows = rowsOf(each, results).filter(({ label }) => libraryOf(label) !== 'bare');
  const isOwn = ({ label }) => libraryOf(label) === 'rx-world';
  const bestFirst = rows
    .filter((row) => !isOwn(row) && row.result.median > 0)
    .sort((a, b) => a.result.median - b.result.median);
  const isBestOfLibrary = (row) =>
    row === bestFirst.find(({ label }) => libraryOf(label) === libraryOf(row.label));
  const bestOfEach = bestFirst.filter(isBestOfLibrary);
  return rows
    .filter(isOwn)
    .map((own) => ({
      way: own.label,
      peers: bestOfEach
        .map(({ label, result }) => ({ label, ratio: own.result.median / result.median }))
        // A smaller lead would be shown as 1×.
        .filter(({ ratio }) => ratio > 1.005),
    }))
    .filter(({ peers }) => peers.length > 0);
}
