import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { median } from './measure.js';

const CHILD = fileURLToPath(new URL('../child.js', import.meta.url));

async function runChild({ name, variant }, { childArguments, limitSeconds }) {
  try {
    const { stdout } = await promisify(execFile)(
      process.execPath,
      ['--expose-gc', CHILD, name, variant, ...childArguments],
      {
        timeout: limitSeconds * 1000,
        killSignal: 'SIGKILL',
        env: { ...process.env, NODE_ENV: 'production' },
      },
    );
    return JSON.parse(stdout);
  } catch (error) {
    return error.killed ? { timedOut: limitSeconds } : { error: error.stderr || error.message };
  }
}

const hasFailed = ({ error, timedOut }) => Boolean(error || timedOut);

function summarize(outcomes) {
  const failure = outcomes.find(hasFailed);
  if (failure) return failure;
  if (outcomes[0].parts) {
    const summarizePart = (part) => [part, summarize(outcomes.map(({ parts }) => parts[part]))];
    return { parts: Object.fromEntries(Object.keys(outcomes[0].parts).map(summarizePart)) };
  }
  if (outcomes.some(({ value }) => !Number.isFinite(value)))
    return { error: 'gave no finite figure' };
  const round = (value) => Number(value.toPrecision(4));
  const rounds = outcomes.map((outcome) => round(outcome.value));
  const middle = outcomes.toSorted((a, b) => a.value - b.value)[outcomes.length >> 1];
  return { median: round(median(rounds)), rounds, detail: middle.detail, unit: middle.unit };
}

/**
 * Runs every job once a round, each in a process of its own, and gives results by case and
 * variant. Every other round runs backwards, so that a drift in the machine's speed favours nobody.
 */
export async function runRounds(jobs, options) {
  const outcomes = new Map(jobs.map((job) => [job, []]));
  for (let round = 0; round < options.rounds; round++) {
    console.error(`Round ${round + 1} of ${options.rounds}`);
    const due = (round % 2 ? jobs.toReversed() : [...jobs]).filter(
      (job) => !(job.once && !options.repeatAll && round > 0) && !outcomes.get(job).some(hasFailed),
    );
    const work = async () => {
      for (let job; (job = due.shift());) outcomes.get(job).push(await runChild(job, options));
    };
    await Promise.all(Array.from({ length: options.parallel }, work));
  }
  const results = {};
  for (const [{ name, variant }, list] of outcomes) {
    (results[name] ??= {})[variant] = summarize(list);
  }
  return results;
}
