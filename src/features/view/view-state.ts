import type { Change } from '../../core/changes/change';
import type { Edit } from '../../core/changes/edit';
import type { Entity } from '../../core/entity/entity';
import { listenToMembership } from '../../core/query/query-streams';
import { isAbout, listenToMembers, type QuerySource } from '../../core/query/source';
import { DisposeBag } from '../../support/bag/dispose-bag';
import { fail } from '../../support/errors/fail';
import { report } from '../../support/errors/report';
import { ListenerList, type Listener } from '../../support/listeners';
import { regroup, type Groups } from './groups';
import { compareBy, type Order } from './order';
import { SortedList } from './sorted-list';

export type ViewCallback = (entity: Entity, ...values: unknown[]) => unknown;

/** The sort keys and the group of an entity that passed the filter. */
interface Placement {
  readonly keys: readonly unknown[];
  readonly group: unknown;
}

/** The state behind a view. Listeners note which entities to look at again, and the next read does so. */
export class ViewState {
  /** Called when the view may have changed. */
  readonly listeners = new ListenerList<Listener<void>>();
  readonly bag = new DisposeBag();
  readonly #groupBy: ViewCallback | undefined;
  readonly #placements = new Map<Entity, Placement>();
  readonly #list = new SortedList<Entity>((a, b) => this.#compare(a, b));
  #where: ViewCallback | undefined;
  #order: Order = [];
  #dirty = new Set<Entity>();
  #hasNewFilter = true;
  #hasNewOrder = false;
  #groups: Groups<Entity> = new Map();
  #areGroupsStale = false;
  #isRefreshing = false;
  #isReleaseScheduled = false;
  #firstError: { readonly error: unknown } | undefined;

  constructor(
    readonly source: QuerySource,
    groupBy?: ViewCallback,
  ) {
    this.#groupBy = groupBy;
    const types = source.filter.named;
    const markIfQueried = (change: Change | Edit): void => {
      if (isAbout(change, types)) this.#markDirty(change.entity);
    };
    const teardowns = [
      ...listenToMembership(source.members, (entity) => this.#markDirty(entity)),
      listenToMembers(source, {
        types,
        followsFields: true,
        onEdit: markIfQueried,
        onChange: markIfQueried,
      }),
    ];
    for (const removeListener of teardowns) this.bag.add(removeListener);
    this.bag.add(() => {
      if (!this.#isRefreshing) this.#clear();
    });
  }

  get list(): SortedList<Entity> {
    this.refresh();
    return this.#list;
  }

  get groups(): Groups<Entity> {
    this.refresh();
    this.#refreshGroups();
    return this.#groups;
  }

  has(entity: Entity): boolean {
    this.refresh();
    return this.#placements.has(entity);
  }

  setFilter(where: ViewCallback | undefined): void {
    this.#where = where;
    this.#hasNewFilter = true;
    this.#notifyOfNewOptions();
  }

  setOrder(order: Order): void {
    this.#order = order;
    this.#hasNewOrder = true;
    this.#notifyOfNewOptions();
  }

  /** Brings the view up to date. This may run during delivery, so a callback's error is reported, not thrown. */
  refresh(): void {
    if (this.#dirty.size === 0 && !this.#hasNewFilter && !this.#hasNewOrder) return;
    if (this.#isRefreshing || this.bag.isDisposed) return;
    const { queue, changes } = this.source.store;
    queue.hold(() => {
      const { step } = changes;
      this.#isRefreshing = true;
      this.#update();
      this.#isRefreshing = false;
      if (this.#firstError) report(this.#firstError.error);
      this.#firstError = undefined;
      if (changes.step !== step) this.#disposeAfterIllegalWrite();
      if (this.bag.isDisposed) this.#clear();
    });
  }

  #notifyOfNewOptions(): void {
    this.listeners.notify(undefined);
    this.source.store.queue.afterWrite([]);
  }

  #markDirty(entity: Entity): void {
    const isMember = this.source.members.has(entity);
    // An entity that came and went between two reads is not kept.
    if (isMember || this.#placements.has(entity)) this.#dirty.add(entity);
    else this.#dirty.delete(entity);
    if (!isMember) this.#scheduleRelease();
    this.listeners.notify(undefined);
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
    const removed = [...this.#dirty].filter((entity) => !this.source.members.has(entity));
    for (const entity of removed) this.#dirty.delete(entity);
    const listed = removed.filter((entity) => this.#placements.has(entity));
    for (const entity of listed) this.#placements.delete(entity);
    this.#list.apply(listed, []);
    this.#list.refreshSnapshot();
    this.#areGroupsStale ||= removed.length > 0;
    if (this.#groups.size > 0) this.#refreshGroups();
  }

  #refreshGroups(): void {
    if (!this.#areGroupsStale || this.#isRefreshing) return;
    const groupOf = (entity: Entity): unknown => this.#placements.get(entity)!.group;
    this.#groups = regroup(this.#list.items, groupOf, this.#groups);
    this.#areGroupsStale = false;
  }

  #update(): void {
    const { members } = this.source;
    const dirty = this.#dirty;
    const removed: Entity[] = [];
    const inserted: Entity[] = [];
    if (this.#hasNewOrder) for (const entity of members.entities) dirty.add(entity);
    const retested = this.#hasNewFilter ? members.entities : [];
    this.#dirty = new Set();
    this.#hasNewFilter = false;
    this.#hasNewOrder = false;
    this.#areGroupsStale = true;

    const visit = (entity: Entity, cached?: Placement): void => {
      const placement = members.has(entity) ? this.#evaluate(entity, cached) : undefined;
      if (placement && placement === cached) return;
      if (this.#placements.has(entity)) removed.push(entity);
      if (placement) {
        this.#placements.set(entity, placement);
        inserted.push(entity);
      } else {
        this.#placements.delete(entity);
      }
    };
    for (const entity of dirty) visit(entity);
    for (const entity of retested)
      if (!dirty.has(entity)) visit(entity, this.#placements.get(entity));
    this.#list.apply(removed, inserted);
  }

  /** Filters a member, and computes its placement unless a `cached` placement is given. */
  #evaluate(entity: Entity, cached?: Placement): Placement | undefined {
    const { members, filter } = this.source;
    const values = filter.values.map((type) => members.read(entity, type));
    const where = this.#where;
    const groupBy = this.#groupBy;
    try {
      if (where && !where(entity, ...values)) return undefined;
      return (
        cached ?? {
          keys: this.#order.map(({ key }) => key(entity, ...values)),
          group: groupBy?.(entity, ...values),
        }
      );
    } catch (error) {
      this.#firstError ??= { error };
      return undefined;
    }
  }

  #compare(a: Entity, b: Entity): number {
    const { members } = this.source;
    let result = 0;
    try {
      result = compareBy(this.#order, this.#placements.get(a)!.keys, this.#placements.get(b)!.keys);
    } catch (error) {
      this.#firstError ??= { error };
    }
    // Ties keep the query's order. Its row numbers change when holes are closed, but not their order.
    return result || members.rowOf(a) - members.rowOf(b);
  }

  /** A callback that writes would be called again for its own write, without end. */
  #disposeAfterIllegalWrite(): void {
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

  #clear(): void {
    this.#placements.clear();
    this.#dirty.clear();
    this.#list.clear();
    this.#groups = new Map();
  }
}
