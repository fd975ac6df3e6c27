import { cases, summaries } from '../cases/index.js';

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
