import { isSignal, type Signal } from '@angular/core';
import type { Entity, Read, SortBy, SortKey, SortOrder, ViewWindow } from '../../index';
import { expectFunction, isObject } from '../../internal';
import type { SignalTracker } from './signal-tracker';
import type { SignalOptions } from './state-signal';

/** A `SortOrder` whose direction may be a signal or a function. */
interface SignalSortOrder<Values extends readonly unknown[], Key = unknown> extends Omit<
  SortOrder<Values, Key>,
  'descending'
> {
  /** Puts the greatest key first. Ties still keep the query's order. */
  readonly descending?: boolean | (() => boolean);
}

/** Settings for `injectView`: those of `createView`, whose callbacks may read signals. */
export interface InjectViewOptions<
  Values extends readonly unknown[],
  Key = unknown,
  Group = unknown,
> extends SignalOptions {
  // A signal is a function without parameters, so this type takes a signal of a predicate too.
  /** Keeps the members for which it gives a truthy value. It may be a signal of such a function. */
  readonly where?: (entity: Entity, ...values: Values) => unknown;
  /** The order, or a signal of one. Its `descending` may be a signal or a function too. */
  readonly sortBy?:
    | ((entity: Entity, ...values: Values) => SortKey)
    | SignalSortOrder<Values, Key>
    | readonly (((entity: Entity, ...values: Values) => SortKey) | SignalSortOrder<Values>)[]
    | Signal<SortBy<Values> | undefined>;
  /** Gives the key of an entity's group. */
  readonly groupBy?: (entity: Entity, ...values: Values) => Group;
  /** The part of the sorted rows to show, or a signal or function that gives it. */
  readonly window?: ViewWindow | (() => ViewWindow | undefined);
}

/** Settings for an injected view that makes a row of each entity. The other callbacks get the entity and its row. */
export interface InjectSelectOptions<
  Values extends readonly unknown[],
  Row,
  Key = unknown,
  Group = unknown,
> extends InjectViewOptions<[row: NoInfer<Row>], Key, Group> {
  /** Makes an entity's row. When a signal that it read changes, every row is made again. */
  readonly select: (read: Read, entity: Entity, ...values: Values) => Row;
}

type Callback = (...args: unknown[]) => unknown;

/** A value, or what a signal or function gives for it. `tracker` collects the signals that are read. */
export function trackValue<T>(tracker: SignalTracker, value: T | (() => T)): T {
  return typeof value === 'function' ? tracker.track(value as () => T)() : value;
}

/** An optional callback, or the one that a signal holds, wrapped for `tracker`. */
export function trackCallback(tracker: SignalTracker, option: unknown): Callback | undefined {
  const callback = isSignal(option) ? trackValue(tracker, option) : option;
  if (callback === undefined) return undefined;
  expectFunction('inject a view', callback);
  return tracker.track(callback as Callback);
}

/** An order, or the one that a signal holds, with each function wrapped for `tracker`. */
export function trackOrder(tracker: SignalTracker, option: unknown): unknown {
  const order = isSignal(option) ? trackValue(tracker, option) : option;
  if (Array.isArray(order)) return order.map((part) => trackOrder(tracker, part));
  if (!isObject(order) || typeof order === 'function') return trackCallback(tracker, order);
  const { key, compare, descending } = order as Partial<SignalSortOrder<unknown[]>>;
  return {
    ...order,
    key: trackCallback(tracker, key),
    compare: trackCallback(tracker, compare),
    descending: trackValue(tracker, descending),
  };
}
