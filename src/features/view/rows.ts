import { DisposeBag } from '../../support/bag/dispose-bag';
import type { Entity } from '../../core/entity/entity';
import { fail } from '../../support/errors/fail';
import { report } from '../../support/errors/report';
import { listenToMembership } from '../../core/query/query-streams';
import { listenToQueriedComponents, type QuerySource } from '../../core/query/source';
import { notifyAll, type Listener, type RemoveListener } from '../../support/listeners';
import { regroup, type Groups } from './groups';
import { compareBy, type Order } from './order';
import { SortedList } from './sorted-list';

export type RowFunction = (entity: Entity, ...values: unknown[]) => unknown;

/** What the callbacks last said of an entity that passed the filter. */
interface Row {
  readonly keys: readonly unknown[];
  readonly group: unknown;
}

/** The state behind a view. Listeners note which entities to look at again, and the next read does so. */
export class Rows {
  /** Called when the rows may have changed. */
  readonly listeners: Listener<void>[] = [];
  readonly bag = new DisposeBag();
  readonly #groupBy: RowFunction | undefined;
  readonly #rows = new Map<Entity, Row>();
  readonly #list = new SortedList<Entity>((a, b) => this.#compare(a, b));
  #where: RowFunction | undefined;
  #order: Order = [];
  #dirty = new Set<Entity>();
  #hasNewFilter = true;
  #hasNewOrder = false;
  #groups: Groups<Entity> = new Map();
  #areGroupsStale = false;
  #isSyncing = false;
  #isReleaseScheduled = false;
  #untapChanges: RemoveListener | undefined;
  #failure: { readonly error: unknown } | undefined;

  constructor(
    readonly source: QuerySource,
    groupBy?: RowFunction,
  ) {
    this.#groupBy = groupBy;
    const teardowns = listenToMembership(source.members, (entity) => {
      this.#updateChangeListener();
      this.#touch(entity);
    });
    for (const removeListener of teardowns) this.bag.add(removeListener);
    this.#updateChangeListener();
    this.bag.add(() => this.#untapChanges?.());
    this.bag.add(() => this.#isSyncing || this.#forget());
  }

  get list(): SortedList<Entity> {
    this.sync();
    return this.#list;
  }

  get groups(): Groups<Entity> {
    this.sync();
    this.#refreshGroups();
    return this.#groups;
  }

  has(entity: Entity): boolean {
    this.sync();
    return this.#rows.has(entity);
  }

  filter(where: RowFunction | undefined): void {
    this.#where = where;
    this.#hasNewFilter = true;
    this.#announce();
  }

  sort(order: Order): void {
    this.#order = order;
    this.#hasNewOrder = true;
    this.#announce();
  }

  /** Brings the rows up to date. It runs inside the queue, so it reports what callbacks throw. */
  sync(): void {
    if (this.#dirty.size === 0 && !this.#hasNewFilter && !this.#hasNewOrder) return;
    if (this.#isSyncing || this.bag.isDisposed) return;
    const { queue, changes } = this.source.store;
    queue.hold(() => {
      const { step } = changes;
      this.#isSyncing = true;
      this.#update();
      this.#isSyncing = false;
      if (this.#failure) report(this.#failure.error);
      this.#failure = undefined;
      if (changes.step !== step) this.#stopWriter();
      if (this.bag.isDisposed) this.#forget();
    });
  }

  #announce(): void {
    notifyAll(this.listeners, undefined);
    this.source.store.queue.afterWrite([]);
  }

  /**
   * The world holds the listener, and through it the targets that the query names. So a view of
   * such a query listens only while there are members, and can be collected with its target.
   */
  #updateChangeListener(): void {
    const { members, filter } = this.source;
    if (members.size > 0 || filter.pairs.length === 0) {
      this.#untapChanges ??= listenToQueriedComponents(
        this.source,
        ({ entity }) => members.has(entity) && this.#touch(entity),
      );
    } else {
      this.#untapChanges?.();
      this.#untapChanges = undefined;
    }
  }

  #touch(entity: Entity): void {
    const isMember = this.source.members.has(entity);
    // An entity that came and went between two reads is not kept.
    if (isMember || this.#rows.has(entity)) this.#dirty.add(entity);
    else this.#dirty.delete(entity);
    if (!isMember) this.#scheduleRelease();
    notifyAll(this.listeners, undefined);
  }

  /** The next read may never come, so the entities that left are released when the running code ends. */
  #scheduleRelease(): void {
    if (this.#isReleaseScheduled) return;
    this.#isReleaseScheduled = true;
    void Promise.resolve().then(() => {
      this.#isReleaseScheduled = false;
      this.#releaseFormerMembers();
    });
  }

  /** Calls none of the user's callbacks. */
  #releaseFormerMembers(): void {
    const gone = [...this.#dirty].filter((entity) => !this.source.members.has(entity));
    for (const entity of gone) this.#dirty.delete(entity);
    this.#list.apply(
      gone.filter((entity) => this.#rows.delete(entity)),
      [],
    );
    this.#list.refreshSnapshot();
    this.#areGroupsStale ||= gone.length > 0;
    if (this.#groups.size > 0) this.#refreshGroups();
  }

  #refreshGroups(): void {
    if (!this.#areGroupsStale || this.#isSyncing) return;
    const groupOf = (entity: Entity): unknown => this.#rows.get(entity)!.group;
    this.#groups = regroup(this.#list.items, groupOf, this.#groups);
    this.#areGroupsStale = false;
  }

  #update(): void {
    const { members } = this.source;
    const dirty = this.#dirty;
    const gone: Entity[] = [];
    const fresh: Entity[] = [];
    if (this.#hasNewOrder) for (const entity of members.entities) dirty.add(entity);
    const retested = this.#hasNewFilter ? members.entities : [];
    this.#dirty = new Set();
    this.#hasNewFilter = this.#hasNewOrder = false;
    this.#areGroupsStale = true;

    const visit = (entity: Entity, kept?: Row): void => {
      const row = members.has(entity) ? this.#rowFor(entity, kept) : undefined;
      if (row && row === kept) return;
      if (this.#rows.has(entity)) gone.push(entity);
      if (!row) return void this.#rows.delete(entity);
      this.#rows.set(entity, row);
      fresh.push(entity);
    };
    for (const entity of dirty) visit(entity);
    for (const entity of retested) if (!dirty.has(entity)) visit(entity, this.#rows.get(entity));
    this.#list.apply(gone, fresh);
  }

  /** Tests a member, and works out its keys unless those in `kept` still hold. */
  #rowFor(entity: Entity, kept?: Row): Row | undefined {
    const { members, filter } = this.source;
    const values = filter.values.map((type) => members.read(entity, type));
    const where = this.#where;
    const groupBy = this.#groupBy;
    try {
      if (where && !where(entity, ...values)) return undefined;
      return (
        kept ?? {
          keys: this.#order.map(({ key }) => key(entity, ...values)),
          group: groupBy?.(entity, ...values),
        }
      );
    } catch (error) {
      this.#failure ??= { error };
      return undefined;
    }
  }

  #compare(a: Entity, b: Entity): number {
    const { members } = this.source;
    let result = 0;
    try {
      result = compareBy(this.#order, this.#rows.get(a)!.keys, this.#rows.get(b)!.keys);
    } catch (error) {
      this.#failure ??= { error };
    }
    // Row numbers change when holes are closed, but their order does not.
    return result || members.rowOf(a) - members.rowOf(b);
  }

  /** A callback that writes would be called again for its own write, without end. */
  #stopWriter(): void {
    try {
      this.bag.dispose();
      fail(
        'INVALID_ARGUMENT',
        'keep a view',
        'its where, sortBy or groupBy wrote to the world',
        'Write from a subscriber or a system',
      );
    } catch (error) {
      report(error);
    }
  }

  #forget(): void {
    this.#rows.clear();
    this.#dirty.clear();
    this.#list.clear();
    this.#groups = new Map();
  }
}
