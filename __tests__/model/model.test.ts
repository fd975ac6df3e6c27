/**
 * Random programs, run against a world and a naive model of it.
 *
 * - `naive/` is the model. A new kind of component is a row in `naive/kinds.ts`.
 * - `commands/` are the things a program can do. A new kind of write or read is a `command(...)`.
 * - `probes/` are subscribers that rebuild the model from a stream. A new index, view or reader is a
 *   probe, listed in `commands/subscriptions.ts`.
 *
 * For a longer search: `MODEL_SEED=7 MODEL_RUNS=20000 npm test -- __tests__/model`.
 */
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { chunks } from './commands/chunks';
import type { Weighted } from './commands/command';
import { link, linkQuery, linkWrites } from './commands/links';
import { compareAll, createQuery, reads } from './commands/reads';
import { scopes } from './commands/scopes';
import { subscriptions, unsubscribe } from './commands/subscriptions';
import { transaction } from './commands/transactions';
import { spawn, writes } from './commands/writes';
import { Simulation, type Script } from './simulation';

const seed = Number(process.env.MODEL_SEED ?? 1);
const numRuns = Number(process.env.MODEL_RUNS ?? 250);

const some = (commands: Weighted[], maxLength: number, minLength = 0): fc.Arbitrary<Script> =>
  fc.array(fc.oneof(...commands), { minLength, maxLength, size: 'max' });

const reactions = (depth: number): fc.Arbitrary<Script[]> =>
  depth > 0 ? fc.array(some(commands(depth - 1, true), 2), { maxLength: 4 }) : fc.constant([]);

const undoable = (depth: number): fc.Arbitrary<Script> =>
  some([...writes, ...linkWrites, ...(depth > 0 ? [transaction(undoable(depth - 1))] : [])], 5);

function commands(depth: number, reactive: boolean): Weighted[] {
  return [
    ...writes,
    ...linkWrites,
    linkQuery,
    transaction(undoable(1)),
    ...reads,
    ...chunks,
    unsubscribe,
    ...subscriptions(reactions(reactive ? depth : 0)),
    ...(depth > 0 ? scopes(some(commands(depth - 1, reactive), 5)) : []),
  ];
}

/** Runs the programs, and returns the names of the things that happened in them. */
function explore(reactive: boolean, body = commands(2, reactive)): string[] {
  const tally = new Map<string, number>();
  const program = fc.tuple(
    some([spawn], 5),
    some([link], 6),
    some([linkQuery], 2),
    some([createQuery], 3, 1),
    some(subscriptions(reactions(reactive ? 2 : 0)), 6),
    some(body, 30),
    some([compareAll], 1, 1),
  );
  const agrees = fc.property(program, (parts) => {
    const simulation = new Simulation(tally);
    simulation.run(parts.flat());
    simulation.finish();
  });
  fc.assert(agrees, { seed, numRuns });
  return [...tally.keys()];
}

test('every read and every stream agrees with the model while subscribers only listen', () => {
  expect(explore(false)).toEqual(
    expect.arrayContaining([
      'added',
      'removed',
      'changed',
      'later state',
      'start',
      'cleanup',
      'chunk row',
      'cascade',
      'cycle',
      'rollback',
      'inner rollback',
    ]),
  );
});

test('every read and every stream agrees with the model while subscribers write, subscribe and unsubscribe', () => {
  const inHandlers = [
    'spawn',
    'destroy',
    'set',
    'batch',
    'link',
    'transaction',
    'each',
    'eachChunk',
    'query',
    'watch effect',
    'unsubscribe',
  ];
  expect(explore(true)).toEqual(
    expect.arrayContaining(inHandlers.map((name) => `${name} in a handler`)),
  );
});

test('links, and transactions that throw, keep every order and every log as the model has them', () => {
  const body = [
    ...linkWrites,
    spawn,
    linkQuery,
    ...subscriptions(reactions(0)),
    { ...transaction(undoable(2)), weight: 25 },
  ];
  expect(explore(false, body)).toEqual(
    expect.arrayContaining(['cascade', 'cycle', 'moveSource', 'rollback', 'inner rollback']),
  );
});
