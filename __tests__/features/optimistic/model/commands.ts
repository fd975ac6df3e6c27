import fc from 'fast-check';
import { transaction } from 'rx-world/persist';
import { applyRemote, optimistic } from 'rx-world/sync';
import { expectSame, isSame } from './expect-same';
import { readWorld } from './schema';
import type { Simulation } from './simulation';
import { dataOf, isValid, type Effect, type State } from './state';
import { pick, write, type Write } from './writes';

export type Command =
  | { type: 'optimistic' | 'remote'; writes: Write[]; throws: boolean }
  | { type: 'ordinary'; write: Write }
  | { type: 'confirm'; which: number; writes: Write[] | null; throws: boolean }
  | { type: 'reject'; which: number }
  | { type: 'undo' | 'redo' }
  | { type: 'failed transaction'; commands: Command[] };

const is = <T extends string>(type: T) => fc.constant(type);
const writes = fc.array(write, { minLength: 1, maxLength: 4 });
const throws = fc.nat(7).map((n) => n === 7);
const which = fc.nat(3);

const simple = fc.oneof(
  { weight: 7, arbitrary: fc.record({ type: is('optimistic'), writes, throws }) },
  { weight: 5, arbitrary: fc.record({ type: is('ordinary'), write }) },
  { weight: 2, arbitrary: fc.record({ type: is('remote'), writes, throws }) },
  { weight: 2, arbitrary: fc.record({ type: is('reject'), which }) },
  {
    weight: 3,
    arbitrary: fc.record({
      type: is('confirm'),
      which,
      writes: fc.option(writes, { freq: 2 }),
      throws,
    }),
  },
  { weight: 2, arbitrary: fc.record({ type: is('undo') }) },
  { weight: 1, arbitrary: fc.record({ type: is('redo') }) },
);

const failed = fc.record({
  type: is('failed transaction'),
  commands: fc.array(simple, { minLength: 1, maxLength: 4 }),
});

export const command: fc.Arbitrary<Command> = fc.oneof(
  { weight: 12, arbitrary: simple },
  { weight: 1, arbitrary: failed },
);

class PlannedError extends Error {}

/** Runs `work`, and swallows the error that the command planned. */
function attempt(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof PlannedError)) throw error;
  }
}

/** Runs a command on the world and on the model. */
export function run(simulation: Simulation, command: Command): void {
  const { world, model, history, log } = simulation;
  log.push(command.type + ('throws' in command && command.throws ? ', which throws' : ''));
  switch (command.type) {
    case 'optimistic':
      return attempt(() => addChange(simulation, command.writes, command));
    case 'ordinary':
      return writeOrdinarily(simulation, command.write);
    case 'remote':
      return attempt(() =>
        applyRemote(world, () => writeBase(simulation, command.writes, command)),
      );
    case 'confirm':
    case 'reject':
      return giveVerdict(simulation, command);
    case 'undo':
    case 'redo':
      history[command.type]();
      return model.revertStep(command.type);
    case 'failed transaction':
      return failTransaction(simulation, command.commands);
  }
}

function addChange(simulation: Simulation, writes: Write[], { throws }: { throws: boolean }): void {
  const { world, model, changes } = simulation;
  const writer = simulation.writerOn(model.shown);
  const change = optimistic(world, () => {
    for (const write of writes) writer.write(write);
    if (throws) throw new PlannedError();
  });
  model.add(changes.length, writer.effects);
  simulation.log.push(`    is change ${changes.length}`);
  changes.push(change);
}

function writeOrdinarily(simulation: Simulation, write: Write): void {
  const { model } = simulation;
  const writer = simulation.writerOn(model.shown);
  // Left to tests of their own: a write that takes a key which only a pending change has freed, and
  // one that decides whether a change is passed over, which shows only at the next write to the base.
  const isPlain = (effects: Effect[], shown: State): boolean => {
    const trial = model.copy();
    trial.write(effects);
    return isValid(trial.base) && isSame(trial.shown, shown);
  };
  writer.write(write, isPlain);
  model.write(writer.effects);
}

/** The body of a remote write, which sees the base. */
function writeBase(simulation: Simulation, writes: Write[], { throws }: { throws: boolean }): void {
  const { world, model } = simulation;
  expectSame('what a remote write sees', readWorld(world), dataOf(model.base));
  const writer = simulation.writerOn(model.base);
  for (const write of writes) writer.write(write);
  if (throws) throw new PlannedError();
  simulation.hasRemoteWrites ||= writer.state !== model.base;
  model.base = writer.state;
}

function giveVerdict(simulation: Simulation, command: Extract<Command, { which: number }>): void {
  const { model, changes, log } = simulation;
  const waiting = model.layers.filter(({ isConfirmed }) => !isConfirmed);
  const name = pick(waiting, command.which)?.name;
  if (name === undefined) return;
  log.push(`    change ${name}`);
  model[command.type](name);
  if (command.type === 'reject') return changes[name].reject();
  const { writes } = command;
  const work = writes ? () => writeBase(simulation, writes, command) : undefined;
  attempt(() => changes[name].confirm(work));
}

function failTransaction(simulation: Simulation, commands: Command[]): void {
  const { world, model, log } = simulation;
  const before = model.copy();
  attempt(() =>
    transaction(world, () => {
      // One batch is one undo step, and the model makes a step of each command.
      const isUndo = ({ type }: Command): boolean => type === 'undo' || type === 'redo';
      for (const command of commands.filter((other, index) => index === 0 || !isUndo(other))) {
        run(simulation, command);
        expectSame('the world in a transaction', readWorld(world), dataOf(model.shown));
      }
      throw new PlannedError();
    }),
  );
  log.push('end of the transaction');
  Object.assign(model, before);
  simulation.hasRemoteWrites = false;
}
