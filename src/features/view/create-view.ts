import { isObservable, Subscription, type Observable } from 'rxjs';
import { stream } from '../../core/delivery/queued-subscriber';
import type { Entity } from '../../core/entity/entity';
import { expectFunction } from '../../support/errors/fail';
import { checkOptions } from '../../support/errors/options';
import type { Read } from '../derive/read';
import { toViewCallback, type ViewCallback } from './callbacks';
import { toOrder, type SortBy } from './order';
import type { FromSource } from './row-source';
import type { Select } from './selector';
import { sourceOf, type ViewSource } from './source-of';
import { View } from './view';
import { ViewState, type ViewSettings } from './view-state';
import { toRange, type ViewWindow } from './window';

/**
 * Settings for `createView`. The callbacks get what those of the source's `each` get, and must not write.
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
  /** The part of the sorted rows to show. */
  readonly window?: ViewWindow | Observable<ViewWindow | undefined>;
}

/** Settings for a view that makes a row of each entity. The other callbacks get the entity and its row. */
export interface SelectOptions<
  Values extends readonly unknown[],
  Row,
  Key = unknown,
  Group = unknown,
> extends ViewOptions<[row: NoInfer<Row>], Key, Group> {
  /** Makes an entity's row. It runs again when the entity's values, or anything that it read, differ. */
  readonly select: (read: Read, entity: Entity, ...values: Values) => Row;
}

// TypeScript types the callbacks in an inline `pipe` by the first overload that it tries, so this one leads.
/**
 * Filters, sorts and groups a query or a view by value. The view follows the announced changes of
 * the components that the query names until it is disposed, so put it in a bag.
 */
export function createView<Values extends readonly unknown[], Key = unknown, Group = undefined>(
  source: ViewSource<Values>,
  options?: ViewOptions<FromSource<Values>, Key, Group> & { readonly select?: undefined },
): View<Group, Entity, Values>;
/**
 * Makes a row of each member of a query or a view, and filters, sorts and groups the rows. The view
 * follows announced changes until it is disposed, so put it in a bag.
 */
export function createView<
  Values extends readonly unknown[],
  // Streams are checked before `select` is typed, and any callback accepts a row of type `never`.
  Row = never,
  Key = unknown,
  Group = undefined,
>(
  source: ViewSource<Values>,
  options: SelectOptions<FromSource<Values>, Row, Key, Group>,
): View<Group, Row, [row: Row]>;
export function createView(
  source: unknown,
  options: ViewOptions<never> & { readonly select?: unknown } = {},
): View<unknown, unknown> {
  const { rows, bag: sourceBag } = sourceOf('create a view', source);
  checkOptions('create a view', options, ['select', 'where', 'sortBy', 'groupBy', 'window']);
  const { select, where, sortBy, groupBy, window } = options;
  if (select !== undefined) expectFunction('select the rows of a view', select);
  const group = toViewCallback(groupBy, 'group a view', 'The groupBy function of a view');
  const settings: ViewSettings = {
    where: isObservable(where) ? undefined : toFilter(where),
    order: isObservable(sortBy) ? [] : toOrder(sortBy),
    range: toRange(isObservable(window) ? undefined : window),
  };

  const state = new ViewState(rows, select as Select | undefined, group);
  state.configure(settings);
  if (isObservable(where)) follow(state, where, (next) => ({ where: toFilter(next) }));
  if (isObservable(sortBy)) follow(state, sortBy, (next) => ({ order: toOrder(next) }));
  if (isObservable(window)) follow(state, window, (next) => ({ range: toRange(next) }));
  if (sourceBag) state.bag.add(sourceBag.add(new Subscription(() => state.bag.dispose())));
  state.refresh();
  return new View(state);
}

/** Applies each value of an option's stream, until the view or its world is disposed. */
function follow<T>(
  state: ViewState,
  option$: Observable<T>,
  toSettings: (value: T) => Partial<ViewSettings>,
): void {
  const subscription = option$.subscribe((value) => state.configure(toSettings(value)));
  const untilDisposal$ = stream(state.store.queue, () => {});
  subscription.add(untilDisposal$.subscribe({ complete: () => subscription.unsubscribe() }));
  state.bag.add(subscription);
}

function toFilter(where: unknown): ViewCallback | undefined {
  return toViewCallback(where, 'filter a view', 'The where function of a view');
}
