import type { RemoveListener } from '../../support/listeners';
import { Baseline } from '../changes/baseline';
import type { Change } from '../changes/change';
import type { Edit } from '../changes/edit';
import { listenToEntity, type EntityListener } from '../changes/entity-listeners';
import { FieldColumns } from '../changes/field-columns';
import type { MemberListener } from '../changes/world-listeners';
import type { Kind } from '../component/kind';
import type { ComponentType } from '../component/types';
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

/** About two seconds' worth of frames. */
const MAX_OVERSIZED_RESETS = 120;

/** The baseline of one component. Those of one entity are chained. */
class MemberBaseline extends Baseline {
  next: MemberBaseline | undefined;
  /** Whether a difference makes the entity count as changed. */
  counts = true;
}

/**
 * What has happened to a query since one moment. It has a row for each entity that was a member then
 * and has been touched since. Rows, baselines and old values are used again after `reset`, so that
 * a frame of writes allocates only its result.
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
  readonly #entities: (Entity | undefined)[] = [];
  readonly #firstBaselines: (MemberBaseline | undefined)[] = [];
  #rowCount = 0;
  readonly #rowMap = new RowMap();
  /** The rows of the entities that have left at some time, and whose index may be another's by now. */
  readonly #rowsOfLeavers = new Map<Entity, number>();
  readonly #leaverListener: EntityListener;
  readonly #removeLeaverListeners: RemoveListener[] = [];
  readonly #baselinePool: MemberBaseline[] = [];
  #baselineCount = 0;
  /** An entity can have any number of links, so their baselines are not searched for in its chain. */
  readonly #linkBaselines = new Map<string, MemberBaseline>();
  #columns = new FieldColumns();
  #oversizedResets = 0;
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
    this.#leaverListener = toEntityListener(this);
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
    if (!this.#rowsOfLeavers.has(entity)) {
      this.#rowsOfLeavers.set(entity, row);
      this.#removeLeaverListeners.push(listenToEntity(entity, this.#leaverListener));
    }
    const { kinds } = archetypeOf(entity);
    for (let slot = 0; slot < kinds.length; slot++) {
      const kind = kinds[slot];
      if (!kind.hasValue || kind.hasTargets() || !this.#wants(kind)) continue;
      // A component that came in this very step is not the old one, and its change is still to come.
      if (this.#store.changes.hasRecorded(kind)) continue;
      const baseline = this.#baselineFor(row, kind, undefined);
      baseline.counts = true;
      baseline.keepAllFields(entity, kind, valueAt(entity, slot), undefined);
    }
  }

  onEdit(edit: Edit): void {
    const { entity, kind, target } = edit;
    if (this.#added.size > 0 && this.#added.has(entity)) return;
    if (target !== undefined && !isAbout(edit, this.types)) return;
    this.#noteTouched();
    const baseline = this.#baselineFor(this.#rowFor(entity), kind, target);
    baseline.counts = true;
    baseline.noteEdit(edit);
  }

  onChange(change: Change): void {
    const { op, entity, kind, target } = change;
    if (this.#added.has(entity) || (target && !isAbout(change, this.types))) return;
    this.#noteTouched();
    const baseline = this.#baselineFor(this.#rowFor(entity), kind, target);
    baseline.counts ||=
      op === 'change' || this.#rowsOfLeavers.has(entity) || isAbout(change, this.#counted);
    baseline.noteChange(change);
  }

  /** The net change so far. It is worked out once, however many readers ask. */
  get result(): QueryChanges {
    this.#result ??= this.#compare();
    return this.#result;
  }

  /** Starts again from now, and releases the entities and old values. */
  reset(): void {
    if (this.isEmpty) return;
    this.isEmpty = true;
    this.#result = undefined;
    this.#isAddedInOrder = true;
    if (this.#added.size > 0) this.#added.clear();
    if (this.#rowsOfLeavers.size > 0) this.#rowsOfLeavers.clear();
    if (this.#linkBaselines.size > 0) this.#linkBaselines.clear();
    for (const remove of this.#removeLeaverListeners.splice(0)) remove();
    this.#entities.fill(undefined, 0, this.#rowCount);
    this.#rowCount = 0;
    this.#rowMap.clear();
    for (let i = 0; i < this.#baselineCount; i++) this.#baselinePool[i].end();
    this.#columns.clear();
    this.#shrinkIfOversized();
    this.#baselineCount = 0;
  }

  #noteTouched(): void {
    this.#result = undefined;
    if (!this.isEmpty) return;
    this.isEmpty = false;
    this.#onFirstChange();
  }

  #rowFor(entity: Entity): number {
    const index = indexOf(entity);
    const known = this.#rowMap.get(index);
    if (known < this.#rowCount && this.#entities[known] === entity) return known;
    const leaverRow = this.#rowsOfLeavers.size > 0 ? this.#rowsOfLeavers.get(entity) : undefined;
    if (leaverRow !== undefined) return leaverRow;
    const row = this.#rowCount++;
    this.#entities[row] = entity;
    this.#firstBaselines[row] = undefined;
    this.#rowMap.set(index, row, this.#rowCount);
    return row;
  }

  #baselineFor(row: number, kind: Kind, target: Entity | undefined): MemberBaseline {
    if (target !== undefined) return this.#linkBaselineFor(row, kind, target);
    // Links are chained after the components, so the search ends at the first link.
    let baseline = this.#firstBaselines[row];
    while (baseline !== undefined && baseline.target === undefined) {
      if (baseline.kind.slotKey === kind.slotKey) return baseline;
      baseline = baseline.next;
    }
    const created = this.#createBaseline(kind, undefined, this.#firstBaselines[row]);
    this.#firstBaselines[row] = created;
    return created;
  }

  #linkBaselineFor(row: number, kind: Kind, target: Entity): MemberBaseline {
    const key = `${row} ${kind.id} ${target.id}`;
    const known = this.#linkBaselines.get(key);
    if (known) return known;
    let previous: MemberBaseline | undefined;
    let next = this.#firstBaselines[row];
    while (next && !next.target) {
      previous = next;
      next = next.next;
    }
    const created = this.#createBaseline(kind, target, next);
    if (previous) previous.next = created;
    else this.#firstBaselines[row] = created;
    this.#linkBaselines.set(key, created);
    return created;
  }

  #createBaseline(
    kind: Kind,
    target: Entity | undefined,
    next: MemberBaseline | undefined,
  ): MemberBaseline {
    const pool = this.#baselinePool;
    if (this.#baselineCount === pool.length) pool.push(new MemberBaseline(this.#columns));
    const baseline = pool[this.#baselineCount++];
    baseline.begin(kind, target);
    baseline.next = next;
    baseline.counts = false;
    return baseline;
  }

  #wants(kind: Kind): boolean {
    return this.types.some((type) => kind.matchesType(type));
  }

  #compare(): QueryChanges {
    const members = this.#members;
    const added = this.#added.size > 0 ? [...this.#added] : [];
    if (!this.#isAddedInOrder) added.sort((a, b) => members.rowOf(a) - members.rowOf(b));
    const removed: Entity[] = [];
    const changed: Entity[] = [];
    const hasLeavers = this.#rowsOfLeavers.size > 0;
    for (let row = 0; row < this.#rowCount; row++) {
      const entity = this.#entities[row]!;
      if (hasLeavers && !members.has(entity)) removed.push(entity);
      else if (anyDiffers(this.#firstBaselines[row], entity)) changed.push(entity);
    }
    return { added, removed, changed };
  }

  /** Gives back the memory of one large change once it has gone unused for a while. */
  #shrinkIfOversized(): void {
    const isOversized = this.#baselinePool.length > 4 * this.#baselineCount + 1024;
    this.#oversizedResets = isOversized ? this.#oversizedResets + 1 : 0;
    if (this.#oversizedResets < MAX_OVERSIZED_RESETS) return;
    this.#baselinePool.length = 0;
    this.#entities.length = 0;
    this.#firstBaselines.length = 0;
    this.#columns = new FieldColumns();
  }
}

function anyDiffers(first: MemberBaseline | undefined, entity: Entity): boolean {
  for (let baseline = first; baseline !== undefined; baseline = baseline.next) {
    if (baseline.counts && baseline.differs(entity)) return true;
  }
  return false;
}
