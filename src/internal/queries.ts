import { Query } from '../core/query/query';
import type { World } from '../core/world/world';

export function isQuery(value: unknown): value is Query {
  return value instanceof Query;
}

export function worldOfQuery(query: Query): World {
  return query.source.store.world!;
}
