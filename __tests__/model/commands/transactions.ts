import assert from 'node:assert';
import fc from 'fast-check';
import { transaction as transact } from 'rx-world/persist';
import { compareEntity, compareQuery } from '../compare';
import type { Script, Simulation } from '../simulation';
import { command, type Weighted } from './command';
import { scope } from './scopes';

function compareAfterRollback(simulation: Simulation): void {
  const { model, world } = simulation;
  assert(world.size === model.living.length, 'world.size after a rollback');
  for (const entity of model.entities) compareEntity(model, entity);
  for (const { terms, link } of model.lateQueries.splice(0)) {
    simulation.count('query made in a rollback');
    if (!link?.target || model.living.includes(link.target)) model.query(terms, link);
  }
  for (const query of model.queries) compareQuery(model, query);
}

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
      compareAfterRollback(simulation);
    },
  );

/** An error that leaves an inner transaction and goes on through the outer one. */
export const doubleFailure = (script: fc.Arbitrary<Script>): Weighted =>
  command('double failure', 4, { outer: script, inner: script }, (simulation, { outer, inner }) => {
    const { model, world } = simulation;
    const run = (part: Script) => simulation.inside('batch', () => simulation.run(part));
    scope(true, (end) =>
      transact(world, () => {
        let failure: unknown;
        model.suppose(() => {
          run(outer);
          try {
            transact(world, () => {
              model.suppose(() => run(inner));
              end();
            });
          } catch (error) {
            failure = error;
          }
        });
        throw failure;
      }),
    );
    compareAfterRollback(simulation);
  });
