import type { Entity } from '../../core/entity/entity';
import { isEntity } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import { isObject } from '../../support/errors/fail';
import { RxWorldError } from '../../support/errors/rx-world-error';
import type { Fields } from '../../support/values/fields';
import type { Aggregator } from '../view/aggregator';
import { sortKeyOf } from '../view/order';
import { liveResultsOf } from '../view/registry';
import { Row } from '../view/row';
import { Selector, UNSELECTED } from '../view/selector';
import type { ViewState } from '../view/view-state';
import { isSkipped } from './skipped-views';

/** How deep two results are compared. The limit also ends cycles. */
const MAX_DEPTH = 4;
const THREW = Symbol('threw');

/** A callback that gives another result for an entity than the one that is held. */
interface Mismatch {
  readonly callback: string;
  readonly entity: Entity;
}

/** Whether an entity or a type is known to be written directly, which explains a result that is out of date. */
type IsWrittenDirectly = (entityOrType: unknown) => boolean;

/** Runs the callbacks of views and aggregates again, and compares the results with those that are held. */
export class UnfollowedReads {
  readonly #store: Store;
  readonly #isWrittenDirectly: IsWrittenDirectly;
  readonly #reported = new WeakSet<object>();

  constructor(store: Store, isWrittenDirectly: IsWrittenDirectly) {
    this.#store = store;
    this.#isWrittenDirectly = isWrittenDirectly;
  }

  /** An error for each view or aggregate that is out of date, and has not been reported yet. */
  find(): RxWorldError[] {
    const errors: RxWorldError[] = [];
    for (const result of liveResultsOf(this.#store)) {
      if (this.#reported.has(result)) continue;
      if (result.source.query.filter.named.some(this.#isWrittenDirectly)) continue;
      const mismatch = this.#store.queue.hold(() =>
        'shareOf' in result ? this.#checkAggregate(result) : this.#checkView(result),
      );
      if (!mismatch) continue;
      this.#reported.add(result);
      errors.push(unfollowedReadError(mismatch));
    }
    return errors;
  }

  #checkView(view: ViewState): Mismatch | undefined {
    if (isSkipped(view)) return undefined;
    view.refresh();
    if (view.bag.isDisposed) return undefined;
    const selector =
      view.select && new Selector(this.#store, view.select, { onInvalidate() {}, onChange() {} });
    for (const entity of view.source.listEntities()) {
      if (this.#isWrittenDirectly(entity)) continue;
      const reads = view.rowOf(entity)?.dependencies ?? [];
      if (reads.some(({ key }) => key.some(this.#isWrittenDirectly))) continue;
      const callback = staleCallbackOf(view, entity, selector);
      if (callback) return { callback: `${callback} function of a view`, entity };
    }
    return undefined;
  }

  #checkAggregate(aggregator: Aggregator): Mismatch | undefined {
    // The aggregate's subscribers get the error of a callback that throws.
    if (attempt(() => aggregator.read()) === THREW) return undefined;
    const { source, callbacks } = aggregator;
    for (const entity of source.listEntities()) {
      if (this.#isWrittenDirectly(entity)) continue;
      const share = aggregator.shareOf(entity);
      const values = source.valuesOf(entity);
      const value = attempt(() => callbacks.of?.(entity, ...values) ?? undefined);
      if (!looksSame(value, share?.value)) return { callback: 'of function of aggregate$', entity };
      const key = attempt(() => callbacks.groupBy?.(entity, ...values));
      if (!looksSame(key, share?.group.key))
        return { callback: 'groupBy function of aggregate$', entity };
    }
    return undefined;
  }
}

/** The name of the first callback that gives another result for an entity than the view holds. */
function staleCallbackOf(
  view: ViewState,
  entity: Entity,
  selector: Selector | undefined,
): string | undefined {
  const held = view.rowOf(entity);
  let values = view.source.valuesOf(entity);
  if (selector) {
    const fresh = new Row(entity);
    attempt(() => selector.select(fresh, values));
    selector.release(fresh);
    if (!looksSame(fresh.value, held?.value)) return 'select';
    if (fresh.value === UNSELECTED) return undefined;
    values = [held!.value];
  }
  const { where, order } = view.settings;
  const passes = attempt(() => !where || Boolean(where(entity, ...values)));
  const isListed = held?.leaf !== undefined;
  if (passes !== true) return isListed ? 'where' : undefined;
  const sortKey = attempt(() => sortKeyOf(order, entity, values));
  const group = attempt(() => view.groupBy?.(entity, ...values));
  if (!isListed) return sortKey === THREW || group === THREW ? undefined : 'where';
  if (!looksSame(sortKey, held.sortKey)) return 'sortBy';
  return looksSame(group, held.group) ? undefined : 'groupBy';
}

function attempt<T>(work: () => T): T | typeof THREW {
  try {
    return work();
  } catch {
    return THREW;
  }
}

/** Compares by contents, because a callback may make new objects and functions at each call. */
function looksSame(a: unknown, b: unknown, depth = 0): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (typeof a === 'function' && typeof b === 'function') return true;
  if (!isObject(a) || !isObject(b) || isEntity(a) || isEntity(b)) return false;
  if (depth === MAX_DEPTH) return true;
  if (a instanceof Date && b instanceof Date) return Object.is(a.getTime(), b.getTime());
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => looksSame((a as Fields)[key], (b as Fields)[key], depth + 1))
  );
}

function unfollowedReadError({ callback, entity }: Mismatch): RxWorldError {
  return new RxWorldError(
    'UNFOLLOWED_READ',
    `Cannot follow the ${callback}: it gives another result for entity ${entity.id} than before, ` +
      `so it reads something that nothing follows. Read other entities through the read that a ` +
      `view's select gets, name the entity's own components in the query, and pass outside ` +
      `values in a stream of where or sortBy.`,
  );
}
