import fc from 'fast-check';
import { optimistic } from 'rx-world/sync';
import { amount, command, index } from './command';
import { setField, target } from './writes';

/** The model has no base, so each change gets its verdict in the batch that makes it. */
export const optimisticWrites = [
  command(
    'optimistic set',
    5,
    { who: index, which: index, n: amount, isConfirmed: fc.boolean() },
    (simulation, { who, which, n, isConfirmed }) => {
      const { model, world } = simulation;
      const found = target(simulation, who, which);
      if (!found?.[0].alive) return;
      const [entity, , cell] = found;
      const base = cell.n;
      const writeAndGiveVerdict = (): void => {
        const pending = optimistic(world, () => setField(simulation, found, n));
        simulation.count(isConfirmed ? 'confirmed' : 'rejected');
        if (isConfirmed) return pending.confirm();
        if (n !== base) model.step(entity, () => (cell.n = base), { cell, previous: n });
        pending.reject();
      };
      world.batch(() => simulation.inside('batch', writeAndGiveVerdict));
    },
  ),
];
