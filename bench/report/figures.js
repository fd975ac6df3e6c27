import { cases, summaries } from '../cases/index.js';

export function format(value, unit) {
  const number = value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
  return unit === '×' ? `${number}×` : `${number} ${unit}`;
}

export function describe(result, unit) {
  if (result.timedOut) return `over the ${result.timedOut} s limit`;
  return result.error ? 'failed' : format(result.median, unit);
}

/** Each variant of a case that has a result, with its figure relative to the first of rx-world. */
export function rowsOf({ name, unit, variants }, results) {
  const [baseline] = Object.keys(variants);
  return Object.keys(variants).flatMap((variant) => {
    const result = results[name]?.[variant];
    if (!result) return [];
    const ratio = result.median / results[name][baseline]?.median;
    return [{ variant, result, ratio, figure: describe(result, unit) }];
  });
}

/** Every target that these results are enough to judge. */
export function verdicts(results) {
  const get = (name, variant) => {
    const result = results[name]?.[variant];
    return result?.timedOut ? Infinity : (result?.median ?? NaN);
  };
  return [...summaries, ...cases].flatMap(({ name, hold, targets = [] }) =>
    targets.flatMap(({ label, unit, atLeast, atMost, value: compute }) => {
      const value = compute(get);
      if (Number.isNaN(value)) return [];
      const bound = atLeast ?? atMost;
      const met = atLeast === undefined ? value <= atMost : value >= atLeast;
      const sign = atLeast === undefined ? '≤' : '≥';
      return {
        name,
        hold,
        label,
        figure: value === Infinity ? 'over the time limit' : format(value, unit),
        target: bound === undefined ? '' : `${sign} ${format(bound, unit)}`,
        verdict: bound === undefined ? '' : met ? 'met' : 'missed',
      };
    }),
  );
}
