import fc from 'fast-check';
import type { Cell, NaiveEntity } from '../naive/entity';
import { hasData } from '../naive/kinds';
import type { Command, Script, Simulation } from '../simulation';
import { amount, command, index, pick, type Weighted } from './command';
import { loop } from './scopes';

/** A number is written directly to the visited component. A command is aimed at the visited entity. */
type Action = number | Command;

/** One callback of `update`, which announces at its end what nothing else has announced. */
function runTurn(
  simulation: Simulation,
  entity: NaiveEntity,
  cell: Cell,
  actions: readonly Action[],
): void {
  const { model } = simulation;
  const visit = { entity, cell, announced: cell.n };
  model.visits.push(visit);
  for (const action of actions) {
    if (typeof action !== 'number') simulation.run([action]);
    else {
      cell.n = action;
      cell.value!.n = action;
    }
  }
  model.visits.pop();
  if (cell.n === visit.announced) return;
  const cells = [...entity.places.values(), ...entity.links.map((link) => link.cell)];
  if (entity.alive && cells.includes(cell)) {
    simulation.count('direct write announced');
    model.step(entity, () => {}, { cell, previous: visit.announced });
  } else {
    simulation.count('direct write to what has gone');
    model.noteAnnounced(cell);
  }
}

/** An `update` whose callbacks mix direct writes with other writes to the same entity. */
export const mixedUpdate = (script: fc.Arbitrary<Script>): Weighted =>
  command(
    'mixed update',
    10,
    {
      which: index,
      turns: fc.array(
        fc.record({ script, numbers: fc.array(fc.option(amount, { freq: 3 }), { maxLength: 4 }) }),
        { minLength: 1, maxLength: 2 },
      ),
    },
    (simulation, { which, turns }) => {
      const queries = simulation.model.queries.filter(
        (query) => query.members.length > 0 && query.cells(query.members[0]!).length > 0,
      );
      const query = pick(queries, which);
      if (!query) return;
      const { visit, end } = loop(simulation, query, (entity, turn) => {
        const cells = query.cells(entity).filter((cell) => cell && hasData(cell.kind.place));
        const cell = pick(cells, turn);
        if (!cell || !turns[turn]) return;
        const { script, numbers } = turns[turn];
        const actions = Array.from({ length: script.length + 1 }, (_, i) => [numbers[i], script[i]])
          .flat()
          .filter((action) => action !== null && action !== undefined);
        simulation.inside('batch', () => runTurn(simulation, entity, cell, actions));
      });
      query.real.update(visit);
      end();
    },
  );
