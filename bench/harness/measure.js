import { performance } from 'node:perf_hooks';
import { getHeapStatistics } from 'node:v8';

const SAMPLES = 15;
const WARM_UP_STEPS = 30;

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** The milliseconds that `count` calls of `step` take. */
export function elapsed(step, count = 1) {
  const start = performance.now();
  for (let i = 0; i < count; i++) step();
  return performance.now() - start;
}

/**
 * The median time of one `step`, in microseconds. `check(steps)` must throw unless the state is
 * right for that many steps. It is called after odd numbers of them, so that work which undoes
 * itself in two steps cannot pass by doing nothing.
 */
export function timeSteps({ step, check }, { warmUpMs, sampleMs }) {
  let steps = 0;
  const run = (count) => {
    steps += count;
    return elapsed(step, count);
  };
  let spent = run(1);
  check(steps);

  let batch = 1;
  // A slow step gets longer, since the engine optimises code only after it has run a few times.
  while (spent < (steps < WARM_UP_STEPS ? 3 * warmUpMs : warmUpMs)) {
    const took = run(batch);
    spent += took;
    if (took < sampleMs / SAMPLES / 2) batch *= 2;
  }

  const samples = [];
  for (spent = 0; spent < sampleMs;) {
    const took = run(batch);
    spent += took;
    samples.push((took / batch) * 1000);
  }
  if (steps % 2 === 0) run(1);
  check(steps);
  return median(samples);
}

/** Bytes on the heap and in array buffers, garbage included. */
export function usedBytes() {
  return getHeapStatistics().used_heap_size + process.memoryUsage().arrayBuffers;
}

/** Bytes that survive collection. The second pass finishes freeing array buffers. */
export function retainedBytes() {
  globalThis.gc();
  globalThis.gc();
  return usedBytes();
}

/** The outcome of a case that divides one measurement by another. */
export function ratioOf(measured, baseline, unit) {
  const show = (value) => Number(value.toPrecision(3));
  return {
    value: measured / baseline,
    detail: `${show(measured)} against ${show(baseline)} ${unit}`,
  };
}
