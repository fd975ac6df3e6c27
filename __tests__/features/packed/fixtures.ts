import { packed, type Chunk, type Entity, type World } from 'rx-world';
import { nameOf, record } from '../../helpers';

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

/** Adds to the `x` of every body, with `updateChunks`. */
export function moveAll(world: World, distance: number): void {
  world.query(Body).updateChunks(({ start, end }, { x }) => {
    for (let i = start; i < end; i++) x[i]! += distance;
  });
}

/** Logs each change of a body as a line such as `a 0,0>1,0`, with `?` for unknown old fields. */
export function moves(world: World): unknown[] {
  const show = (body?: { x: number; y: number }) => (body ? `${body.x},${body.y}` : '?');
  return record(
    world.componentChanged$(Body),
    ({ entity, component, previous }) => `${nameOf(entity)} ${show(previous)}>${show(component)}`,
  );
}
