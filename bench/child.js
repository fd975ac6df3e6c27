// Measures one variant of one case, and prints the outcome as JSON. To profile it:
//   node --expose-gc --cpu-prof bench/child.js add_remove rx-world --sample 3000
import { parseArgs } from 'node:util';
import { cases } from './cases/index.js';
import { libraries, libraryOf } from './harness/libraries.js';
import { timeSteps } from './harness/measure.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    'warm-up': { type: 'string' },
    sample: { type: 'string' },
    smoke: { type: 'boolean', default: false },
  },
});
const [name, variant] = positionals;
const found = cases.find((each) => each.name === name);
if (!found?.variants[variant]) {
  const choices = found ? Object.keys(found.variants) : cases.map((each) => each.name);
  console.error(`Usage: child.js <case> <variant>. Choose from: ${choices.join(', ')}`);
  process.exit(2);
}

const { smoke } = values;
const { stretch = 1 } = found;
const settings = smoke
  ? { smoke, warmUpMs: 0, sampleMs: 1 }
  : {
      smoke,
      warmUpMs: Number(values['warm-up'] ?? 100 * stretch),
      sampleMs: Number(values.sample ?? 120 * stretch),
    };
const outcome = await found.variants[variant](await libraries[libraryOf(variant)](), settings);
console.log(JSON.stringify(outcome.step ? { value: timeSteps(outcome, settings) } : outcome));
