import assert from 'node:assert';
import fc from 'fast-check';
import type { Entity } from 'rx-world';
import type { NaiveEntity } from '../naive/entity';
import { hasData } from '../naive/kinds';
import { sameItems } from '../naive/model';
import type { NaiveQuery } from '../naive/query';
import type { Script, Simulation } from '../simulation';
import { amount, command, index, pick, type Weighted } from './command';

const planned = new Error('planned');

/** Runs a scope whose body may end by throwing, which must reach the caller. */
export function scope(throws: boolean, open: (end: () => void) => void): void {
  let thrown = false;
  try {
    open(() => {
      if (throws) throw planned;
    });
  } catch (error) {
    if (error !== planned) throw error;
    thrown = true;
  }
  assert(thrown === throws, 'an error was swallowed');
}

/**
 * Checks a loop: the members at its start, in order, once each, with current values, but for those
 * that have left. One that left and came back may be visited or not.
 */
export function loop(
  { model }: Simulation,
  query: NaiveQuery,
  body: (entity: NaiveEntity, turn: number) => void,
) {
  const ahead = [...query.members];
  const start = query.history.length;
  let turn = 0;
  let lastBodyEnd = start;
  const skip = (skipped: NaiveEntity[]) => {
    const since = query.history.slice(start, lastBodyEnd);
    for (const entity of skipped) {
      assert(
        since.some((members) => !members.includes(entity)),
        `the loop skipped ${entity.label}`,
      );
    }
  };
  const visit = (real: Entity, ...values: unknown[]) => {
    const entity = model.find(real);
    assert(ahead.includes(entity), `the loop repeated ${entity.label}, or took in a newcomer`);
    assert(query.members.includes(entity), `the loop visited ${entity.label}, which has left`);
    assert(sameItems(values, query.values(entity)), `the loop gave old values for ${entity.label}`);
    skip(ahead.splice(0, ahead.indexOf(entity) + 1).slice(0, -1));
    body(entity, turn++);
    lastBodyEnd = query.history.length;
  };
  return { visit, end: () => skip(ahead) };
}

const throws = fc.nat(3).map((n) => n === 3);

export const batch = (script: fc.Arbitrary<Script>): Weighted =>
  command('batch', 6, { script, throws }, (simulation, { script, throws }) =>
    scope(throws, (end) =>
      simulation.world.batch(() => {
        simulation.inside('batch', () => simulation.run(script));
        end();
      }),
    ),
  );

/** The commands that run other commands inside them. */
export function scopes(script: fc.Arbitrary<Script>): Weighted[] {
  return [
    batch(script),

    command('frame', 3, { script, throws }, (simulation, { script, throws }) => {
      const { world, depth } = simulation;
      if (depth.frame + depth.handler > 0) return;
      scope(throws, (end) => {
        const system = () => {
          simulation.inside('frame', () => simulation.run(script));
          end();
        };
        world.addSystem(system);
        try {
          world.update(1);
        } finally {
          world.removeSystem(system);
        }
      });
    }),

    command(
      'each',
      3,
      { which: index, turns: fc.array(script, { maxLength: 3 }) },
      (simulation, { which, turns }) => {
        const query = pick(simulation.model.queries, which);
        if (!query) return;
        const { visit, end } = loop(simulation, query, (_entity, turn) =>
          simulation.run(turns[turn] ?? []),
        );
        query.real.each(visit);
        end();
      },
    ),

    // In each turn, the callback either writes a field directly or runs a script.
    command(
      'update',
      3,
      { which: index, turns: fc.array(fc.oneof(amount, script), { maxLength: 4 }) },
      (simulation, { which, turns }) => {
        const { model } = simulation;
        const query = pick(model.queries, which);
        if (!query) return;
        const { visit, end } = loop(simulation, query, (entity, turn) => {
          const action = turns[turn] ?? [];
          const cells = query
            .cells(entity)
            .flatMap((cell) => (cell && hasData(cell.kind.place) ? [cell] : []));
          if (typeof action !== 'number')
            return simulation.inside('batch', () => simulation.run(action));
          const cell = pick(cells, turn);
          if (!cell || cell.n === action) return;
          model.step(entity, () => (cell.n = action), { cell, previous: cell.n });
          cell.value!.n = action;
        });
        query.real.update(visit);
        end();
      },
    ),
  ];
}
