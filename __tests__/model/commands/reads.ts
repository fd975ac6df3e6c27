import assert from 'node:assert';
import { assertOrder, compareEntity, compareQuery } from '../compare';
import { hasData } from '../naive/kinds';
import { command, index, pick, terms } from './command';

// Reading is a command, not a check after every step, so that caches also get to go stale.
export const compareAll = command('compare all', 2, {}, ({ model, world }) => {
  assert(world.size === model.living.length, 'world.size');
  for (const entity of model.entities) compareEntity(model, entity);
  for (const query of model.queries) compareQuery(model, query);
});

export const createQuery = command('query', 2, { terms }, ({ model }, { terms }) =>
  compareQuery(model, model.query(terms)),
);

/** A query that is sure to have members with data, for `update` to work on. */
export const populatedQuery = command(
  'populated query',
  2,
  { who: index, which: index },
  ({ model }, { who, which }) => {
    const types = [...(pick(model.living, who)?.places.keys() ?? [])].filter(hasData);
    const type = pick(types, which);
    if (type) compareQuery(model, model.query([['with', type]]));
  },
);

export const reads = [
  populatedQuery,
  compareAll,
  createQuery,

  command('keep entities', 1, { which: index }, ({ model, finalChecks }, { which }) => {
    const query = pick(model.queries, which);
    if (!query) return;
    const { members } = query;
    const kept = query.real.entities;
    assert(query.real.entities === kept, 'entities is a new array without a change');
    finalChecks.push(() => assertOrder(model, kept, members, 'an array that was handed out'));
  }),
];
