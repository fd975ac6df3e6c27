import type { RemoveListener } from '../../support/listeners';
import { BaselineTable, type RowBaseline } from '../changes/baseline-table';
import type { BulkEdit } from '../changes/bulk-edit';
import type { Change } from '../changes/change';
import type { Edit } from '../changes/edit';
import { listenToEntity, type EntityListener } from '../changes/entity-listeners';
import type { MemberListener } from '../changes/world-listeners';
import type { Kind } from '../component/kind';
import type { ComponentType } from '../component/types';
import type { Dated } from '../delivery/delivery-queue';
import type { Entity } from '../entity/entity';
import { archetypeOf, indexOf, valueAt } from '../storage/entity-data';
import type { MemberList } from '../storage/member-list';
import { RowMap } from '../storage/row-map';
import type { Store } from '../storage/store';
import { isAbout, toEntityListener, type QuerySource } from './source';

/** How a query differs from what it was. An entity is in one of the lists at most. */
export interface QueryChanges {
  /** The members that were not members. */
  readonly added: readonly Entity[];
  /** The former members. */
  readonly removed: readonly Entity[];
  /** The members, then and now, with a queried component that differs. */
  readonly changed: readonly Entity[];
}

/** Which components of a query's members count as changed. */
export interface TrackedTypes {
  readonly named: readonly ComponentType[];
  /** The named types whose coming or going counts even for an entity that never left. */
  readonly counted: readonly ComponentType[];
}

const NO_ROWS = new Int32Array(0);

/**
 * What has happened to a query since one moment: who has joined, and the baselines of the entities
 * that were members then and have been touched since.
 */
export class ChangeSet implements MemberListener {
  readonly types: readonly ComponentType[];
  readonly followsFields = true;
  /** Whether nothing has happened. */
  isEmpty = true;
  readonly #store: Store;
  readonly #members: MemberList;
  readonly #counted: readonly ComponentType[];
  readonly #onFirstChange: () => void;
  readonly #added = new Set<Entity>();
  /** A failed transaction puts a member back in its old row, which need not be the last. */
  #isAddedInOrder = true;
  readonly #table = new BaselineTable();
  readonly #rowMap = new RowMap();
  /** The rows of the entities that have left at some time, and whose index may be another's by now. */
  readonly #rowsOfLeavers = new Map<Entity, number>();
  /** The leavers that left only in a transaction that failed. */
  readonly #restoredLeavers = new Set<Entity>();
  #leaverListener: EntityListener | undefined;
  readonly #removeLeaverListeners: RemoveListener[] = [];
  /** The moment from which the set runs. */
  #start: Dated = { epoch: 0 };
  #bulkRows = NO_ROWS;
  #result: QueryChanges | undefined;

  constructor(
    { store, members }: QuerySource,
    { named, counted }: TrackedTypes,
    onFirstChange: () => void,
  ) {
    this.types = named;
    this.#store = store;
    this.#members = members;
    this.#counted = counted;
    this.#onFirstChange = onFirstChange;
  }

  onEnter(entity: Entity): void {
    this.#noteTouched();
    if (this.#rowsOfLeavers.has(entity)) return;
    this.#added.add(entity);
    if (this.#members.queue.rollback) this.#isAddedInOrder = false;
  }

  /** A leaver may come back, so it is followed wherever it goes. */
  onLeave(entity: Entity): void {
    this.#noteTouched();
    if (this.#added.delete(entity)) return;
    const row = this.#rowFor(entity);
    if (!this.#hasLeft(entity)) this.#addLeaver(entity, row);
    const { kinds } = archetypeOf(entity);
    for (let slot = 0; slot < kinds.length; slot++) {
      const kind = kinds[slot];
      if (!kind.hasValue || kind.hasTargets() || !this.#wants(kind)) continue;
      // A component that came in this very step is not the old one, and its change is still to come.
      if (this.#store.changes.hasRecorded(kind)) continue;
      const baseline = this.#table.baselineFor(row, kind, undefined);
      if (!baseline.counts) this.#count(baseline);
      baseline.keepAllFields(entity, kind, valueAt(entity, slot), undefined);
    }
  }

  onEdit(edit: Edit): void {
    const { entity, kind, target } = edit;
    if (this.#added.size > 0 && this.#added.has(entity)) return;
    if (target !== undefined && !isAbout(edit, this.types)) return;
    this.#noteTouched();
    const baseline = this.#table.baselineFor(this.#rowFor(entity), kind, target);
    if (!baseline.counts) this.#count(baseline);
    baseline.noteEdit(edit);
  }

  onBulkEdit(bulk: BulkEdit): void {
    this.#noteTouched();
    const { count } = bulk;
    if (this.#bulkRows.length < count) this.#bulkRows = new Int32Array(2 * count);
    const rows = this.#bulkRows;
    const hasAdded = this.#added.size > 0;
    for (let position = 0; position < count; position++) {
      const entity = bulk.entityAt(position);
      rows[position] = hasAdded && this.#added.has(entity) ? -1 : this.#rowFor(entity);
    }
    this.#table.noteBulkEdit(bulk, rows);
  }

  onChange(change: Change): void {
    const { op, entity, kind, target } = change;
    if (this.#added.has(entity) || (target && !isAbout(change, this.types))) return;
    this.#noteTouched();
    const baseline = this.#table.baselineFor(this.#rowFor(entity), kind, target);
    const counts = op === 'change' || this.#hasLeft(entity) || isAbout(change, this.#counted);
    if (counts && !baseline.counts) this.#count(baseline);
    baseline.noteChange(change);
  }

  get leavers(): Iterable<Entity> {
    return this.#rowsOfLeavers.keys();
  }

  /** The net change so far. It is worked out once, however many readers ask. */
  get result(): QueryChanges {
    this.#result ??= this.#compare();
    return this.#result;
  }

  /** Starts again from now, and releases the entities and old values. */
  reset(): void {
    this.#start = { epoch: this.#members.queue.epoch };
    if (this.isEmpty) return;
    this.isEmpty = true;
    this.#result = undefined;
    this.#isAddedInOrder = true;
    if (this.#added.size > 0) this.#added.clear();
    if (this.#rowsOfLeavers.size > 0) this.#rowsOfLeavers.clear();
    if (this.#restoredLeavers.size > 0) this.#restoredLeavers.clear();
    for (const remove of this.#removeLeaverListeners.splice(0)) remove();
    this.#rowMap.clear();
    this.#table.clear();
  }

  #noteTouched(): void {
    this.#result = undefined;
    if (!this.isEmpty) return;
    this.isEmpty = false;
    this.#onFirstChange();
  }

  #hasLeft(entity: Entity): boolean {
    return this.#rowsOfLeavers.has(entity) && !this.#restoredLeavers.has(entity);
  }

  #addLeaver(entity: Entity, row: number): void {
    if (this.#members.queue.rollback) this.#restoreOnRollback(entity);
    if (this.#rowsOfLeavers.has(entity)) {
      this.#restoredLeavers.delete(entity);
      return;
    }
    this.#rowsOfLeavers.set(entity, row);
    this.#leaverListener ??= toEntityListener(weakly(this));
    this.#removeLeaverListeners.push(listenToEntity(entity, this.#leaverListener));
  }

  #count(baseline: RowBaseline): void {
    baseline.counts = true;
    if (this.#members.queue.rollback) this.#discountOnRollback(baseline);
  }

  // These two are methods of their own, so that a write outside a transaction allocates no closure.
  #restoreOnRollback(entity: Entity): void {
    this.#onRollback(() => this.#restoredLeavers.add(entity));
  }

  #discountOnRollback(baseline: RowBaseline): void {
    this.#onRollback(() => {
      baseline.counts = false;
    });
  }

  /** A set that starts inside the transaction hears of the reversal as of any other write. */
  #onRollback(revert: () => void): void {
    const start = this.#start;
    this.#members.queue.rollback?.onRollback(start, () => {
      if (start !== this.#start) return;
      this.#result = undefined;
      revert();
    });
  }

  #rowFor(entity: Entity): number {
    const table = this.#table;
    const index = indexOf(entity);
    const known = this.#rowMap.get(index);
    if (known < table.rowCount && table.entities[known] === entity) return known;
    const leaverRow =
      this.#removeLeaverListeners.length > 0 ? this.#rowsOfLeavers.get(entity) : undefined;
    if (leaverRow !== undefined) return leaverRow;
    const row = table.addRow(entity);
    this.#rowMap.set(index, row, table.rowCount);
    return row;
  }

  #wants(kind: Kind): boolean {
    return this.types.some((type) => kind.matchesType(type));
  }

  #compare(): QueryChanges {
    const members = this.#members;
    const added = this.#added.size > 0 ? [...this.#added] : [];
    if (!this.#isAddedInOrder) added.sort((a, b) => members.rowOf(a) - members.rowOf(b));
    const removed: Entity[] = [];
    const table = this.#table;
    // Most rows have changed, so a copy of them all is thinned out in place.
    const changed = table.entities.slice(0, table.rowCount) as Entity[];
    let changedCount = 0;
    const hasLeavers = this.#rowsOfLeavers.size > 0;
    if (!hasLeavers && table.allRowsDiffer) return { added, removed, changed };
    for (let row = 0; row < table.rowCount; row++) {
      if (hasLeavers && !members.has(changed[row])) removed.push(changed[row]);
      else if (table.differs(row)) {
        if (changedCount < row) changed[changedCount] = changed[row];
        changedCount++;
      }
    }
    changed.length = changedCount;
    return { added, removed, changed };
  }
}

/** An entity that has left must not keep its old world alive through a reader that nobody disposed. */
function weakly(changes: ChangeSet): MemberListener {
  const reference = new WeakRef(changes);
  return {
    types: changes.types,
    followsFields: true,
    onEdit: (edit) => reference.deref()?.onEdit(edit),
    onChange: (change) => reference.deref()?.onChange(change),
  };
}
