import assert from 'node:assert';
import fc from 'fast-check';
import type { Chunk } from 'rx-world';
import { assertMembers } from '../compare';
import type { NaiveEntity } from '../naive/entity';
import { isPacked, packedNames, typeOf } from '../naive/kinds';
import type { NaiveQuery } from '../naive/query';
import type { Simulation } from '../simulation';
import { amount, command, index, pick, terms } from './command';

type Store = { n: Float64Array } | undefined;

/** Compares every row with the model, and runs `inside` in each chunk. */
function compareChunks(simulation: Simulation, query: NaiveQuery, inside: () => void): void {
  const types = query.valueTypes.filter(isPacked);
  const visited: NaiveEntity[] = [];
  const visit = ({ start, end, entities }: Chunk, ...stores: unknown[]) => {
    assert(start < end, 'an empty chunk');
    assert(stores.length === types.length, 'the number of stores');
    inside();
    for (let row = start; row < end; row++) {
      const entity = simulation.model.find(entities[row]!);
      visited.push(entity);
      simulation.count('chunk row');
      types.forEach((type, i) => {
        const store = stores[i] as Store;
        const cell = entity.get(type);
        assert(store?.n[row] === cell?.n, `the cell of ${entity.label}'s ${type}`);
        if (!store || !cell) return;
        // The number is put back, because no stream would hear of a write that stayed.
        store.n[row] = 100;
        assert(cell.value!.n === 100, `the view of ${entity.label}'s ${type} is not of its row`);
        store.n[row] = cell.n;
      });
    }
    assert.throws(() => entities[start]!.remove(typeOf(types[0]!)), { code: 'CHUNK_LOCKED' });
  };
  query.real.eachChunk(visit);
  assertMembers(visited, query, 'eachChunk');
}

const isChunkable = ({ terms }: NaiveQuery): boolean =>
  terms.some(([operator, type]) => operator === 'with' && isPacked(type));

/** Writes one cell in each of the first rows. The rows of a chunk are announced in their order. */
export const updateChunks = command(
  'updateChunks',
  6,
  {
    which: index,
    type: fc.constantFrom(...packedNames),
    numbers: fc.array(amount, { minLength: 1, maxLength: 4 }),
  },
  (simulation, { which, type, numbers }) => {
    const { model } = simulation;
    const query = pick(model.queries.filter(isChunkable), which) ?? model.query([['with', type]]);
    const types = query.valueTypes.filter(isPacked);
    let turn = 0;
    query.real.updateChunks(({ start, end, entities }: Chunk, ...stores: unknown[]) => {
      for (let row = start; row < end; row++) {
        const entity = model.find(entities[row]!);
        const term = (which + turn) % types.length;
        const cell = entity.get(types[term]!);
        const n = numbers[turn++];
        if (!cell || n === undefined) continue;
        (stores[term] as Store)!.n[row] = n;
        if (cell.n === n) continue;
        simulation.count('chunk row announced');
        model.step(entity, () => (cell.n = n), { cell, previous: cell.n });
      }
    });
  },
);

export const chunks = [
  updateChunks,

  command(
    'packed query',
    2,
    { type: fc.constantFrom(...packedNames), terms },
    ({ model }, { type, terms }) => {
      model.query([['with', type], ...terms.filter((term) => !term.includes(type)).slice(0, 2)]);
    },
  ),

  command(
    'eachChunk',
    5,
    { which: index, nested: fc.option(index) },
    (simulation, { which, nested }) => {
      const queries = simulation.model.queries.filter(isChunkable);
      const query = pick(queries, which);
      if (!query) return;
      compareChunks(simulation, query, () => {
        if (nested !== null) compareChunks(simulation, pick(queries, nested)!, () => {});
      });
    },
  ),
];
