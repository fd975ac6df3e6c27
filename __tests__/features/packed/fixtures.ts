import { packed, type Chunk, type Entity } from 'rx-world';
import { nameOf } from '../../helpers';

export const Body = packed('Body', { x: 'f64', y: 'f64' });
export const Speed = packed('Speed', { dx: 'f32' }, { dx: 1 });

interface BodyQuery {
  eachChunk(visit: (chunk: Chunk, body: { readonly x: Float64Array }) => void): void;
}

/** Each row that `eachChunk` visits, with its `x`. It reads the arrays, so it makes no view. */
export function rows(query: BodyQuery): [Entity, number][] {
  const found: [Entity, number][] = [];
  query.eachChunk(({ start, end, entities }, body) => {
    for (let i = start; i < end; i++) found.push([entities[i]!, body.x[i]!]);
  });
  return found;
}

/** The rows as a line such as `a=1 b=2`, sorted because their order is not promised. */
export const shown = (query: BodyQuery): string =>
  rows(query)
    .map(([entity, x]) => `${nameOf(entity)}=${x}`)
    .sort()
    .join(' ');
