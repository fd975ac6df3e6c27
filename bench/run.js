// Runs the benchmark. README.md describes the options, and docs/performance.md the method.
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { cases } from './cases/index.js';
import { libraryOf } from './harness/libraries.js';
import { runRounds } from './harness/rounds.js';
import { storeResults } from './report/store.js';
import { printResults } from './report/terminal.js';

function refuse(message) {
  console.error(message);
  process.exit(2);
}

const { values } = parseArgs({
  options: {
    case: { type: 'string' },
    only: { type: 'string' },
    rounds: { type: 'string' },
    limit: { type: 'string', default: '60' },
    'warm-up': { type: 'string' },
    sample: { type: 'string' },
    smoke: { type: 'boolean', default: false },
    write: { type: 'boolean', default: false },
  },
});

for (const option of ['rounds', 'limit', 'warm-up', 'sample']) {
  if (!/^[1-9]\d*$/.test(values[option] ?? '1'))
    refuse(`--${option} takes a whole number above 0.`);
}
if (values.write && (values.smoke || values.only)) {
  refuse('--write stores whole cases, measured in full. Leave out --smoke and --only.');
}

/** The jobs for which `namesOf` gives one of the names listed in an option. */
function select(jobs, option, namesOf) {
  const wanted = values[option]?.split(',');
  if (!wanted) return jobs;
  const known = new Set(jobs.flatMap(namesOf));
  const unknown = wanted.find((name) => !known.has(name));
  if (unknown !== undefined) {
    refuse(`--${option} does not know "${unknown}". Choose from: ${[...known].join(', ')}`);
  }
  return jobs.filter((job) => namesOf(job).some((name) => wanted.includes(name)));
}

const all = cases.flatMap((each) =>
  Object.keys(each.variants).map((variant) => ({ ...each, variant })),
);
const ofCases = select(all, 'case', ({ name, hold, group = 'peers' }) => [
  name,
  hold === undefined ? group : 'holds',
]);
const jobs = select(ofCases, 'only', ({ variant }) => [libraryOf(variant), variant]);

const results = await runRounds(jobs, {
  rounds: values.smoke ? 1 : Number(values.rounds ?? 3),
  repeatAll: values.rounds !== undefined,
  parallel: values.smoke ? Math.min(4, availableParallelism()) : 1,
  limitSeconds: Number(values.limit),
  childArguments: values.smoke
    ? ['--smoke']
    : ['warm-up', 'sample'].flatMap((key) => (values[key] ? [`--${key}`, values[key]] : [])),
});

// A slow peer is a result. A wrong answer from anyone, or a slow rx-world, is a failure.
const failed = jobs.filter(({ name, variant }) => {
  const { error, timedOut } = results[name][variant];
  return error || (timedOut && libraryOf(variant) === 'rx-world');
});

const failedCases = new Set(failed.map(({ name }) => name));

// The results are stored before any report is made, so that a fault in a report cannot lose them.
if (values.write) {
  const succeeded = Object.entries(results).filter(([name]) => !failedCases.has(name));
  await storeResults(Object.fromEntries(succeeded));
}

if (!values.smoke) printResults(results);
for (const { name, variant } of jobs) {
  const { error, timedOut } = results[name][variant];
  if (error || timedOut) console.error(`\n${name}, ${variant}: ${error ?? 'ran out of time'}`);
}
if (failedCases.size > 0) {
  process.exitCode = 1;
  if (values.write) {
    console.error(
      '\nThe cases that failed keep their earlier results, and the others are stored. To try again:\n' +
        `  npm run bench -- --write --case ${[...failedCases].join(',')}`,
    );
  }
} else if (values.smoke) {
  console.log(`Ran ${jobs.length} variants, and none gave a wrong result.`);
}
// Loaded on demand, because it loads the TypeScript compiler and esbuild.
if (values.write) await import('./report/write.js');
