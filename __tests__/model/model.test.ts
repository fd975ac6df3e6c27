/**
 * Random programs, run against a world and a naive model of it.
 *
 * - `naive/` is the model. A new kind of component is a row in `naive/kinds.ts`.
 * - `commands/` are the things a program can do. A new kind of write or read is a `command(...)`.
 * - `probes/` are subscribers that rebuild the model from a stream. A new index, view or reader is a
 *   probe, listed in `commands/subscriptions.ts`.
 * - `timeline.ts` records the state after each step, and checks undo and redo against those.
 *
 * For a longer search: `MODEL_SEED=7 MODEL_RUNS=20000 npm test -- __tests__/model`.
 */
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { chunks, updateChunks } from './commands/chunks';
import type { Weighted } from './commands/command';
import { emitEvent, watchEvents } from './commands/events';
import { link, linkQuery, linkWrites } from './commands/links';
import { optimisticWrites } from './commands/optimistic';
import { compareAll, createQuery, populatedQuery, reads } from './commands/reads';
import { batch, scopes } from './commands/scopes';
import { subscriptions, unsubscribe, watchEverything } from './commands/subscriptions';
import { doubleFailure, transaction } from './commands/transactions';
import { mixedUpdate } from './commands/updates';
import { spawn, writes } from './commands/writes';
import { Simulation, type Script } from './simulation';
import { Timeline, type Move } from './timeline';

const seed = Number(process.env.MODEL_SEED ?? 1);
const numRuns = Number(process.env.MODEL_RUNS ?? 250);

const some = (commands: Weighted[], maxLength: number, minLength = 0): fc.Arbitrary<Script> =>
  fc.array(fc.oneof(...commands), { minLength, maxLength, size: 'max' });

const reactions = (depth: number): fc.Arbitrary<Script[]> =>
  depth > 0 ? fc.array(some(commands(depth - 1, true), 2), { maxLength: 4 }) : fc.constant([]);

const undoable = (depth: number): fc.Arbitrary<Script> =>
  some([...writes, ...linkWrites, ...(depth > 0 ? [transaction(undoable(depth - 1))] : [])], 5);

/** Writes, with transactions and calls of `update` nested in each other in every way. */
function nested(depth: number): Weighted[] {
  const plain = [...writes, ...linkWrites, createQuery, populatedQuery, linkQuery, updateChunks];
  if (depth === 0) return plain;
  const script = some(nested(depth - 1), 3);
  return [
    ...plain,
    { ...transaction(script), weight: 12 },
    doubleFailure(script),
    { ...mixedUpdate(script), weight: 25 },
  ];
}

/** A small world with links, in which everything is watched. */
const watchedWorld = fc
  .tuple(
    some([spawn], 4, 2),
    some([link], 5),
    some([populatedQuery], 2, 1),
    some([linkQuery, createQuery], 2),
    some([watchEverything], 1, 1),
    some(subscriptions(reactions(0)), 3),
  )
  .map((parts) => parts.flat());

function commands(depth: number, reactive: boolean): Weighted[] {
  return [
    ...writes,
    ...linkWrites,
    linkQuery,
    transaction(undoable(1)),
    ...optimisticWrites,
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
      'chunk row announced',
      'cascade',
      'cycle',
      'rollback',
      'inner rollback',
      'confirmed',
      'rejected',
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

test('events follow their paths in order with the writes, and those of a failed transaction are dropped', () => {
  const actions = [...writes, ...linkWrites, { ...emitEvent, weight: 60 }];
  const script = some(actions, 4);
  const body = [
    ...actions,
    { ...link, weight: 60 },
    { ...watchEvents(fc.array(script, { maxLength: 3 })), weight: 40 },
    { ...transaction(script), weight: 15 },
    ...optimisticWrites,
    ...scopes(script),
    unsubscribe,
  ];
  expect(explore(true, body)).toEqual(
    expect.arrayContaining(['event heard', 'event bubbled', 'event stopped', 'emit in a handler']),
  );
});

const nestedEvents = [
  'inner rollback',
  'double failure',
  'query made in a rollback',
  'recycle',
  'chunk row announced',
  'direct write announced',
  'direct write to what has gone',
];

test('nested transactions and direct writes inside update leave every stream and reader right', () => {
  const tally = new Map<string, number>();
  const body = some([...nested(3), { ...batch(some(nested(2), 4)), weight: 20 }], 10);
  const agrees = fc.property(watchedWorld, body, (setup, script) => {
    const simulation = new Simulation(tally);
    simulation.run([...setup, ...script]);
    simulation.finish();
  });
  fc.assert(agrees, { seed, numRuns });
  expect([...tally.keys()]).toEqual(expect.arrayContaining(nestedEvents));
});

test('undo and redo give exactly the recorded states, and readers and derived values follow', () => {
  const tally = new Map<string, number>();
  const allMoves: Move[] = ['undo', 'redo', 'failed undo', 'failed redo'];
  const moves = fc.array(fc.constantFrom(...allMoves), { maxLength: 8 });
  const body = some([...nested(3), { ...batch(some(nested(2), 4)), weight: 30 }], 8);
  const agrees = fc.property(watchedWorld, body, moves, (setup, script, moves) => {
    const simulation = new Simulation(tally);
    simulation.run(setup);
    const timeline = new Timeline(simulation);
    for (const command of script) timeline.record(command);
    timeline.travel(moves);
  });
  fc.assert(agrees, { seed, numRuns });
  expect([...tally.keys()]).toEqual(expect.arrayContaining([...nestedEvents, ...allMoves]));
});
