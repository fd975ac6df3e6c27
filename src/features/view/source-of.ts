import { Query } from '../../core/query/query';
import type { DisposeBag } from '../../support/bag/dispose-bag';
import { reject } from '../../support/errors/fail';
import { querySource, type RowSource } from './row-source';
import { View } from './view';

/** A query or a view, whose callbacks get `Values` after the entity. */
export type ViewSource<Values extends readonly unknown[]> =
  Query<Values> | View<unknown, unknown, Values>;

/** The rows of a query or a view and, for a view, the bag that ends with it. Throws for anything else. */
export function sourceOf(
  operation: string,
  source: unknown,
): { rows: RowSource; bag?: DisposeBag } {
  if (source instanceof Query) return { rows: querySource(source.source) };
  if (source instanceof View) return { rows: source.state, bag: source.state.bag };
  reject(operation, source, 'a query or a view');
}
