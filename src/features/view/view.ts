import type { Observable, Subscription } from 'rxjs';
import { stateStream } from '../../core/delivery/state-stream';
import type { Entity } from '../../core/entity/entity';
import { warnIfAsync } from '../../core/query/callback-results';
import { runEffect } from '../../core/query/effect';
import { expectEntity } from '../../core/write/entities';
import type { Teardown } from '../../support/bag/teardown';
import { expectFunction, fail } from '../../support/errors/fail';
import { sameItems } from '../../support/values/same-items';
import { sameGroups } from './groups';
import { membershipEvents, viewEffectSource } from './membership';
import type { FromSource } from './row-source';
import type { ViewState } from './view-state';
import { sameValues } from './window';

const NONE: readonly Entity[] = [];

/**
 * The members of a query or of another view, filtered and sorted by value, and always up to date.
 * Get one from `createView`. With a window, all but `total` tell of the window alone. Its streams
 * complete when it or its world is disposed.
 *
 * @typeParam Group - What `groupBy` gives. Without that, all entities are in the group `undefined`.
 * @typeParam Row - What `select` gives. Without that, the rows are the entities.
 * @typeParam Values - What callbacks get after the entity: the row, or without `select` the source's values.
 *   The methods take it from `this`, so that one variable can hold views of different queries.
 */
export class View<
  Group = unknown,
  Row = Entity,
  Values extends readonly unknown[] = readonly unknown[],
>
  implements Iterable<Entity>, Disposable
{
  /** A state stream: the entities on subscribe, then each list with other entities or another order. */
  readonly entities$: Observable<readonly Entity[]>;
  /** A state stream: the number of entities on subscribe, then each new number. */
  readonly size$: Observable<number>;
  /** A state stream: the groups on subscribe, then again whenever one of them differs. */
  readonly groups$: Observable<ReadonlyMap<Group, readonly Entity[]>>;
  /** A state stream: the rows on subscribe, then each list with other rows or another order. */
  readonly rows$: Observable<readonly Row[]>;
  /** A state stream: how many entities pass the filter on subscribe, then each new number. */
  readonly total$: Observable<number>;
  /** Nothing on subscribe, then each entity that is new to the view when a write, batch or frame ends. */
  readonly added$: Observable<Entity>;
  /** Nothing on subscribe, then each entity that is gone from the view when a write, batch or frame ends. */
  readonly removed$: Observable<Entity>;
  readonly #state: ViewState;

  /** @internal */
  constructor(state: ViewState) {
    this.#state = state;
    this.entities$ = this.#stateStream(() => state.visible.entities, sameItems);
    this.size$ = this.#stateStream(() => state.visible.size);
    this.groups$ = this.#stateStream(() => state.visible.groups, sameGroups) as never;
    this.rows$ = this.#stateStream(() => rowsOf(state), sameValues) as never;
    this.total$ = this.#stateStream(() => state.total);
    this.added$ = state.bag.completable$(membershipEvents(state, 'enter'));
    this.removed$ = state.bag.completable$(membershipEvents(state, 'leave'));
  }

  /** @internal */
  get state(): ViewState {
    if (this.#state.bag.isDisposed)
      fail('DISPOSED', 'read a view', 'it is disposed', 'Make a new one');
    return this.#state;
  }

  /** Keeps Vue from wrapping the view in a proxy, which private fields would not survive. */
  get [Symbol.toStringTag](): string {
    return 'View';
  }

  /** The entities in order. It is the same array until they differ, and never changes itself. */
  get entities(): readonly Entity[] {
    return this.state.visible.entities;
  }

  /** The rows in order. It is the same array until they differ, and never changes itself. */
  get rows(): readonly Row[] {
    return rowsOf(this.state) as readonly Row[];
  }

  /** How many entities pass the filter, in the window or outside it. */
  get total(): number {
    return this.state.total;
  }

  /** The number of entities. */
  get size(): number {
    return this.state.visible.size;
  }

  /** The entity that sorts first, if there is one. */
  get first(): Entity | undefined {
    return this.state.visible.first;
  }

  /**
   * The entities by group, with the groups in the order of their first entities. No group is
   * empty, and each is the same array until it differs.
   */
  get groups(): ReadonlyMap<Group, readonly Entity[]> {
    return this.state.visible.groups as never;
  }

  /** Whether an entity is one of `entities`. */
  has(entity: Entity): boolean {
    expectEntity('look for an entity in a view', entity);
    this.state.refresh();
    return this.state.contains(entity);
  }

  /** The entities of one group in order, or an empty array. */
  group(key: Group): readonly Entity[] {
    return this.groups.get(key) ?? NONE;
  }

  /** A state stream: one group's entities on subscribe, even if there are none, then each new list. */
  group$(key: Group): Observable<readonly Entity[]> {
    return this.#stateStream(() => this.#state.visible.groups.get(key) ?? NONE, sameItems);
  }

  /** Yields the present entities in order, skipping any that have left the query when their turn comes. */
  *[Symbol.iterator](): Iterator<Entity> {
    const { members } = this.#state.query;
    for (const entity of this.entities) if (members.has(entity)) yield entity;
  }

  /** Calls `visit` with each present entity and its current values, skipping any that have left the view by their turn. */
  each<Given extends readonly unknown[] = Values>(
    this: View<unknown, unknown, Given>,
    visit: (entity: Entity, ...values: FromSource<Given>) => void,
  ): void {
    expectFunction('loop over a view', visit);
    warnIfAsync(visit, 'The callback of view.each');
    const { state } = this;
    for (const entity of state.visible.entities) {
      state.refresh();
      if (state.contains(entity)) visit(entity, ...(state.valuesOf(entity) as Given));
    }
  }

  /**
   * Calls `start` for each entity, now and later. What it returns is torn down exactly once: when the
   * entity leaves the view, when its row or one of its values is another object (then `start` runs
   * again), on unsubscribing, or when the view or its world is disposed.
   */
  effect<Given extends readonly unknown[] = Values>(
    this: View<unknown, unknown, Given>,
    start: (
      entity: Entity,
      ...values: FromSource<Given>
    ) => Teardown | void | PromiseLike<Teardown | void>,
  ): Subscription & Disposable {
    expectFunction('start an effect', start);
    const { state } = this;
    return state.bag.add(runEffect(viewEffectSource(state), start as never));
  }

  /** Stops following the query and the options, and completes its streams at once. Reading afterwards throws. */
  dispose(): void {
    this.#state.bag.dispose();
  }

  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void {
    this.dispose();
  }

  #stateStream<T>(read: () => T, equals?: (a: T, b: T) => boolean): Observable<T> {
    const { store, listeners, bag } = this.#state;
    const { queue } = store;
    const readAndCountWork = (): T => {
      // Reading a large view counts towards the limit that stops endless reactions.
      const value = read();
      queue.countWork(this.#state.visible.size >> 2);
      return value;
    };
    return bag.completable$(
      stateStream(queue, {
        read: readAndCountWork,
        listen: (invalidate) => [listeners.add(invalidate)],
        equals,
      }),
    );
  }
}

function rowsOf(state: ViewState): readonly unknown[] {
  return state.select ? state.visible.values : state.visible.entities;
}
