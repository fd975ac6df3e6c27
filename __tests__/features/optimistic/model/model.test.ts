/**
 * Random programs with optimistic writes, run against a world and a naive base with layers.
 *
 * For a longer search: `MODEL_SEED=7 MODEL_RUNS=5000 npm test -- __tests__/features/optimistic/model`.
 */
import { test } from '@jest/globals';
import fc from 'fast-check';
import { command, type Command } from './commands';
import { Simulation } from './simulation';
import { write } from './writes';

const seed = Number(process.env.MODEL_SEED ?? 1);
const numRuns = Number(process.env.MODEL_RUNS ?? 100);

const spawns = fc.array(
  write.map((choice): Command => ({ type: 'ordinary', write: { ...choice, op: 'spawn' } })),
  { minLength: 1, maxLength: 4 },
);
const commands = fc.array(command, { maxLength: 25, size: 'max' });

test('a world shows its base with the pending changes on top, and saves, sends and undoes the base', () => {
  const property = fc.property(spawns, commands, (first, rest) =>
    new Simulation().run([...first, ...rest]),
  );
  fc.assert(property, { seed, numRuns });
});
