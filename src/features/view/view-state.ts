import type { Entity } from '../../core/entity/entity';
import type { QuerySource } from '../../core/query/source';
import type { Store } from '../../core/storage/store';
import { DisposeBag } from '../../support/bag/dispose-bag';
import { report } from '../../support/errors/report';
import { ListenerList, type Listener } from '../../support/listeners';
import { microtaskScheduler } from '../../support/microtask';
import type { ViewCallback } from './callbacks';
import { Followers } from './followers';
import { disposeAfterIllegalWrite } from './illegal-write';
import { compareBy, sortKeyOf, type Order } from './order';
import { registerLiveResult } from './registry';
import { Row } from './row';
import type { RowSource, SourceCursor, SourceListener } from './row-source';
import { Selector, UNSELECTED, type Select } from './selector';
import { SortedTree } from './sorted-tree';
import { EVERYTHING, VisibleRows, type Range } from './window';

/** The options that can change while a view lives. */
export interface ViewSettings {
  readonly where: ViewCallback | undefined;
  readonly order: Order;
  readonly range: Range;
}

/** The first of a row's callbacks that has to run again. Those after it run too, as far as needed. */
type Stage = 'select' | 'sortBy' | 'where';

/** The state behind a view. Writes only mark it stale, and the next read brings it up to date. */
export class ViewState implements RowSource {
  readonly store: Store;
  readonly query: QuerySource;
  /** Called when the view may have changed. */
  readonly listeners = new ListenerList<Listener<void>>();
  readonly bag = new DisposeBag();
  readonly source: RowSource;
  readonly select: Select | undefined;
  readonly groupBy: ViewCallback | undefined;
  readonly #cursor: SourceCursor;
  readonly #selector: Selector | undefined;
  /** The rows that pass the filter. With `select` the others too, because they follow what they read. */
  readonly #rows = new Map<Entity, Row>();
  readonly #tree = new SortedTree<Row>((a, b) => this.#compareRows(a, b));
  readonly #followers = new Followers();
  readonly #visible = new VisibleRows(this.#tree, this.#followers);
  #settings: ViewSettings = { where: undefined, order: [], range: EVERYTHING };
  /** The settings that the rows follow. Absent before the first refresh. */
  #applied: ViewSettings | undefined;
  #dirty = new Set<Entity>();
  /** The entities whose place in the source alone may differ. */
  readonly #moved = new Set<Entity>();
  #removed: Row[] = [];
  #inserted: Row[] = [];
  #isStale = true;
  #isRefreshing = false;
  /** The next read may never come, so the entities that left are released when the running code ends. */
  readonly #scheduleRelease = microtaskScheduler(() => {
    if (!this.bag.isDisposed) this.#releaseFormerMembers();
  });
  #firstError: { readonly error: unknown } | undefined;

  constructor(source: RowSource, select: Select | undefined, groupBy: ViewCallback | undefined) {
    this.store = source.store;
    this.query = source.query;
    this.source = source;
    this.select = select;
    this.groupBy = groupBy;
    this.#cursor = source.openCursor({
      onChange: () => this.#invalidate(),
      onLeave: () => this.#scheduleRelease(),
    });
    this.#selector =
      select &&
      new Selector(this.store, select, {
        onInvalidate: () => this.#invalidate(),
        onChange: ({ entity }) => this.#dirty.add(entity),
      });
    this.bag.add(this.#cursor);
    this.bag.add(registerLiveResult(this.store, this));
    this.bag.add(() => {
      if (!this.#isRefreshing) this.#clear();
    });
  }

  get settings(): ViewSettings {
    return this.#settings;
  }

  /** The rows in the window, up to date. */
  get visible(): VisibleRows {
    this.refresh();
    return this.#visible;
  }

  /** How many rows pass the filter. */
  get total(): number {
    this.refresh();
    return this.#tree.size;
  }

  configure(settings: Partial<ViewSettings>): void {
    this.#settings = { ...this.#settings, ...settings };
    this.#invalidate();
    this.store.queue.afterWrite([]);
  }

  /** This may run during delivery, so a callback's error is reported, not thrown. */
  refresh(): void {
    if (!this.#isStale || this.#isRefreshing || this.bag.isDisposed) return;
    const { queue, changes } = this.store;
    queue.hold(() => {
      this.source.refresh();
      const { step } = changes;
      this.#isRefreshing = true;
      this.#isStale = false;
      this.#update();
      this.#isRefreshing = false;
      if (this.#firstError) report(this.#firstError.error);
      this.#firstError = undefined;
      if (changes.step !== step) disposeAfterIllegalWrite(this.bag);
      if (this.bag.isDisposed) this.#clear();
    });
  }

  listEntities(): readonly Entity[] {
    return this.#visible.entities;
  }

  rowOf(entity: Entity): Row | undefined {
    return this.#rows.get(entity);
  }

  contains(entity: Entity): boolean {
    const row = this.#rows.get(entity);
    return row !== undefined && this.#visible.has(row);
  }

  valuesOf(entity: Entity): readonly unknown[] {
    return this.#selector ? [this.#rows.get(entity)!.value] : this.source.valuesOf(entity);
  }

  compare(a: Entity, b: Entity): number {
    return this.#compareRows(this.#rows.get(a)!, this.#rows.get(b)!);
  }

  openCursor(listener: SourceListener): SourceCursor {
    return this.#followers.openCursor(listener);
  }

  #invalidate(): void {
    this.#isStale = true;
    this.listeners.notify(undefined);
    this.#followers.notifyChange();
  }

  #update(): void {
    const applied = this.#applied;
    const { where, order, range } = this.#settings;
    this.#applied = this.#settings;
    this.#cursor.take(this.#dirty, this.#moved);
    this.#selector?.findChanges();
    const dirty = this.#dirty;
    this.#dirty = new Set();
    for (const entity of dirty) this.#updateRow(entity, 'select');
    for (const entity of this.#moved) {
      if (!dirty.has(entity)) this.#updateRow(entity, 'sortBy');
      dirty.add(entity);
    }
    if (this.#moved.size > 0) this.#moved.clear();
    if (order !== applied?.order || where !== applied.where) {
      const stage = !applied ? 'select' : order !== applied.order ? 'sortBy' : 'where';
      for (const entity of this.source.listEntities()) {
        if (!dirty.has(entity)) this.#updateRow(entity, stage);
      }
    }
    this.#applyToTree(range);
  }

  #updateRow(entity: Entity, stage: Stage): void {
    let row = this.#rows.get(entity);
    if (!this.source.contains(entity)) return row && this.#dropRow(row);
    const wasListed = row?.leaf !== undefined;
    try {
      let values = this.source.valuesOf(entity);
      let valuesDiffer = stage === 'select';
      if (this.#selector) {
        row ??= this.#addRow(entity);
        if (stage === 'select') valuesDiffer = this.#selector.select(row, values);
        if (row.value === UNSELECTED) return;
        values = [row.value];
      }
      const { where, order } = this.#applied!;
      if (where && !where(entity, ...values)) return row && this.#unlist(row);
      if (wasListed && stage === 'where') return;
      const sortKey = sortKeyOf(order, entity, values);
      const group = this.groupBy?.(entity, ...values);
      row ??= this.#addRow(entity);
      row.sortKey = sortKey;
      row.group = group;
      if (wasListed) this.#removed.push(row);
      this.#inserted.push(row);
      if (valuesDiffer || !wasListed) this.#followers.markChanged(entity);
      else this.#followers.markMoved(entity);
    } catch (error) {
      this.#firstError ??= { error };
      if (row) this.#unlist(row);
    }
  }

  #addRow(entity: Entity): Row {
    const row = new Row(entity);
    this.#rows.set(entity, row);
    return row;
  }

  #unlist(row: Row): void {
    if (!this.#selector) this.#rows.delete(row.entity);
    if (row.leaf === undefined) return;
    this.#removed.push(row);
    this.#followers.markChanged(row.entity);
  }

  #dropRow(row: Row): void {
    this.#unlist(row);
    this.#rows.delete(row.entity);
    this.#selector?.release(row);
  }

  #applyToTree(range?: Range): void {
    const lowestRank = this.#tree.apply(this.#removed, this.#inserted);
    this.#removed = [];
    this.#inserted = [];
    this.#visible.update(lowestRank, range);
  }

  /** Ties keep the source's order. */
  #compareRows(a: Row, b: Row): number {
    let result = 0;
    try {
      result = compareBy(this.#applied!.order, a.sortKey, b.sortKey);
    } catch (error) {
      this.#firstError ??= { error };
    }
    return result || this.source.compare(a.entity, b.entity);
  }

  /** Calls none of the user's callbacks. */
  #releaseFormerMembers(): void {
    this.#cursor.take(this.#dirty, this.#moved);
    for (const entity of this.#dirty) {
      if (this.source.contains(entity)) continue;
      this.#dirty.delete(entity);
      this.#moved.delete(entity);
      const row = this.#rows.get(entity);
      if (row) this.#dropRow(row);
    }
    this.#applyToTree();
    this.#visible.releaseOldLists();
    this.#followers.notifyLeave();
  }

  #clear(): void {
    for (const row of this.#rows.values()) this.#selector?.release(row);
    this.#rows.clear();
    this.#dirty.clear();
    this.#moved.clear();
    this.#tree.clear();
    this.#visible.update(0, EVERYTHING);
    this.#visible.releaseOldLists();
  }
}
