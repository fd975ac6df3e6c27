import { isObservable, Subscription, type Observable } from 'rxjs';
import type { Entity } from '../../core/entity/entity';
import { expectFunction, reject } from '../../support/errors/fail';
import { isEmptySignal, unwrapGetter, warnOfGetter } from '../../support/errors/getters';
import { checkOptions } from '../../support/errors/options';
import { warnIfPromise } from '../../support/errors/promises';
import { Query } from '../../core/query/query';
import { stream } from '../../core/delivery/queued-subscriber';
import { toOrder, type SortBy } from './order';
import { ViewState, type ViewCallback } from './view-state';
import { View } from './view';

/**
 * Settings for `createView`. The callbacks get what those of `query.each` get, and must not write.
 * A stream counts as `undefined` until its first value, and keeps its last once it ends.
 */
export interface ViewOptions<Values extends readonly unknown[], Key = unknown, Group = unknown> {
  /** Keeps the members for which it gives a truthy value. */
  readonly where?:
    | ((entity: Entity, ...values: Values) => unknown)
    | Observable<((entity: Entity, ...values: Values) => unknown) | undefined>;
  // Naming `Key` in the stream's type would keep TypeScript from typing the callbacks in a `map`.
  /** The order. Ties, and a view without it, keep the query's order. */
  readonly sortBy?: SortBy<Values, Key> | Observable<SortBy<Values> | undefined>;
  /** Gives the key of an entity's group. Keys are told apart as those of a `Map` are. */
  readonly groupBy?: (entity: Entity, ...values: Values) => Group;
}

/** Like `NoInfer`, which as a rest parameter would refuse callbacks that take fewer values. */
type FromQuery<Values> = [Values][Values extends unknown ? 0 : never];

/**
 * Filters, sorts and groups a query by value. The view follows the announced changes of the
 * components that the query names until it is disposed, so put it in a bag.
 */
export function createView<Values extends readonly unknown[], Key = unknown, Group = undefined>(
  query: Query<Values>,
  options: ViewOptions<FromQuery<Values>, Key, Group> = {},
): View<Group> {
  if (!(query instanceof Query)) reject('create a view', query, 'a query');
  checkOptions('create a view', options, ['where', 'sortBy', 'groupBy']);
  const { where, sortBy, groupBy } = options;
  const group = toViewCallback(groupBy, 'group a view', 'The groupBy function of a view');
  const filter = isObservable(where) ? undefined : toFilter(where);
  const order = isObservable(sortBy) ? [] : toOrder(sortBy);

  const state = new ViewState(query.source, group);
  state.setFilter(filter);
  state.setOrder(order);
  const inputs = new Subscription();
  state.bag.add(inputs);
  if (isObservable(where)) inputs.add(where.subscribe((next) => state.setFilter(toFilter(next))));
  if (isObservable(sortBy)) inputs.add(sortBy.subscribe((next) => state.setOrder(toOrder(next))));
  if (isObservable(where) || isObservable(sortBy)) {
    const untilDisposal$ = stream(query.source.store.queue, () => {});
    inputs.add(untilDisposal$.subscribe({ complete: () => inputs.unsubscribe() }));
  }
  state.refresh();
  return new View(state);
}

function toFilter(where: unknown): ViewCallback | undefined {
  return toViewCallback(where, 'filter a view', 'The where function of a view');
}

function toViewCallback(
  option: unknown,
  operation: string,
  name: string,
): ViewCallback | undefined {
  if (option === undefined) return undefined;
  expectFunction(operation, option);
  if (isEmptySignal(option)) {
    warnOfGetter(name);
    return undefined;
  }
  const callback = unwrapGetter(option as ViewCallback, name);
  return (entity, ...values) => warnIfPromise(callback(entity, ...values), name);
}
