import assert from 'node:assert';
import fc from 'fast-check';
import { transaction as transact } from 'rx-world/persist';
import { compareEntity, compareQuery } from '../compare';
import type { Script } from '../simulation';
import { command, type Weighted } from './command';
import { scope } from './scopes';

/** A transaction that throws is kept from the probes, so anything that they hear of it fails them. */
export const transaction = (script: fc.Arbitrary<Script>): Weighted =>
  command(
    'transaction',
    8,
    { script, commits: fc.nat(3).map((n) => n === 3) },
    (simulation, { script, commits }) => {
      const { model, world } = simulation;
      scope(!commits, (end) =>
        transact(world, () => {
          const run = () => simulation.inside('batch', () => simulation.run(script));
          if (commits) run();
          else model.suppose(run);
          end();
        }),
      );
      if (commits) return;
      simulation.count(simulation.depth.batch > 0 ? 'inner rollback' : 'rollback');
      assert(world.size === model.living.length, 'world.size after a rollback');
      for (const entity of model.entities) compareEntity(model, entity);
      for (const query of model.queries) compareQuery(model, query);
    },
  );
