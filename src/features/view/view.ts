import type { Observable } from 'rxjs';
import { stateStream } from '../../core/delivery/state-stream';
import type { Entity } from '../../core/entity/entity';
import { expectEntity } from '../../core/write/entities';
import { fail } from '../../support/errors/fail';
import { sameItems } from '../../support/values/same-items';
import { sameGroups } from './groups';
import type { ViewState } from './view-state';

const NONE: readonly Entity[] = [];

/**
 * A query's members, filtered and sorted by value, and always up to date. Get one from
 * `createView`. Its streams complete when it or its world is disposed.
 *
 * @typeParam Group - What `groupBy` gives. Without that, all entities are in the group `undefined`.
 */
export class View<Group = unknown> implements Iterable<Entity>, Disposable {
  /** A state stream: the entities on subscribe, then each list with other entities or another order. */
  readonly entities$: Observable<readonly Entity[]>;
  /** A state stream: the number of entities on subscribe, then each new number. */
  readonly size$: Observable<number>;
  /** A state stream: the groups on subscribe, then again whenever one of them differs. */
  readonly groups$: Observable<ReadonlyMap<Group, readonly Entity[]>>;
  readonly #state: ViewState;

  /** @internal */
  constructor(state: ViewState) {
    this.#state = state;
    this.entities$ = this.#stateStream(() => state.list.snapshot, sameItems);
    this.size$ = this.#stateStream(() => state.list.items.length);
    this.groups$ = this.#stateStream(() => state.groups, sameGroups) as never;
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
    return this.state.list.snapshot;
  }

  /** The number of entities. */
  get size(): number {
    return this.state.list.items.length;
  }

  /** The entity that sorts first, if there is one. */
  get first(): Entity | undefined {
    return this.state.list.items[0];
  }

  /**
   * The entities by group, with the groups in the order of their first entities. No group is
   * empty, and each is the same array until it differs.
   */
  get groups(): ReadonlyMap<Group, readonly Entity[]> {
    return this.state.groups as never;
  }

  /** Whether an entity is a member of the query and passes the filter. */
  has(entity: Entity): boolean {
    expectEntity('look for an entity in a view', entity);
    return this.state.has(entity);
  }

  /** The entities of one group in order, or an empty array. */
  group(key: Group): readonly Entity[] {
    return this.groups.get(key) ?? NONE;
  }

  /** A state stream: one group's entities on subscribe, even if there are none, then each new list. */
  group$(key: Group): Observable<readonly Entity[]> {
    return this.#stateStream(() => this.#state.groups.get(key) ?? NONE, sameItems);
  }

  /** Yields the present entities in order, skipping any that have left the query when their turn comes. */
  *[Symbol.iterator](): Iterator<Entity> {
    const { members } = this.#state.source;
    for (const entity of this.entities) if (members.has(entity)) yield entity;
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
    const { source, listeners, bag } = this.#state;
    const { queue } = source.store;
    const readAndCountWork = (): T => {
      // Reading a large view counts towards the limit that stops endless reactions.
      queue.countWork(source.members.size >> 2);
      return read();
    };
    return bag.completable$(
      stateStream(queue, {
        read: readAndCountWork,
        listen: (invalidate) => [listeners.add(invalidate)],
        equals: equals,
      }),
    );
  }
}
