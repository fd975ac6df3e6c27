import type { Kind } from '../component/kind';
import type { Entity } from '../entity/entity';
import { Baseline } from './baseline';
import type { BulkBaselines, BulkEdit } from './bulk-edit';
import { FieldColumns } from './field-columns';

/** About two seconds' worth of frames. */
const MAX_OVERSIZED_CLEARS = 120;

/** The baseline of one component in a table. Those of one row are chained, with the links last. */
export class RowBaseline extends Baseline {
  next: RowBaseline | undefined;
  /** Whether a difference makes the row differ. */
  counts = true;
}

/**
 * The baselines of many entities, a row for each. Rows, baselines and old values are used again
 * after `clear`, so that a frame of writes allocates nothing here.
 */
export class BaselineTable {
  /** By row. */
  readonly entities: (Entity | undefined)[] = [];
  rowCount = 0;
  readonly #firstBaselines: (RowBaseline | undefined)[] = [];
  readonly #pool: RowBaseline[] = [];
  #usedCount = 0;
  #columns = new FieldColumns();
  /** An entity can have any number of links, so their baselines are not searched for in its chain. */
  readonly #linkBaselines = new Map<string, RowBaseline>();
  /** For a component that only bulk edits have touched, these stand in for a `RowBaseline`. */
  #bulkBaselines: BulkBaselines[] = [];
  #oversizedClears = 0;

  addRow(entity: Entity): number {
    const row = this.rowCount++;
    this.entities[row] = entity;
    this.#firstBaselines[row] = undefined;
    return row;
  }

  /** The baseline of one of a row's components. A new one does not count until it is told to. */
  baselineFor(row: number, kind: Kind, target: Entity | undefined): RowBaseline {
    if (target !== undefined) return this.#linkBaselineFor(row, kind, target);
    const known = this.#find(row, kind);
    if (known !== undefined) return known;
    const created = this.#create(kind, undefined, this.#firstBaselines[row]);
    this.#firstBaselines[row] = created;
    if (this.#bulkBaselines.length > 0) this.#takeOverBulkBaseline(row, created);
    return created;
  }

  /** `rows` has the row for each write, or -1. It is changed. */
  noteBulkEdit(bulk: BulkEdit, rows: Int32Array): void {
    for (let position = 0; this.#usedCount > 0 && position < bulk.count; position++) {
      const baseline = rows[position] < 0 ? undefined : this.#find(rows[position], bulk.kind);
      if (baseline === undefined) continue;
      baseline.counts = true;
      baseline.noteEdit(bulk.editAt(position));
      rows[position] = -1;
    }
    let baselines = this.#bulkBaselines.find(({ kind }) => kind === bulk.kind);
    if (!baselines) {
      baselines = bulk.createBaselines();
      this.#bulkBaselines.push(baselines);
    }
    baselines.noteEdits(bulk, rows, this.rowCount);
  }

  /** Whether every row is known to differ, as after one loop that moved everything. */
  get allRowsDiffer(): boolean {
    return this.#bulkBaselines.some(({ sureCount }) => sureCount === this.rowCount);
  }

  differs(row: number): boolean {
    const entity = this.entities[row]!;
    for (
      let baseline = this.#firstBaselines[row];
      baseline !== undefined;
      baseline = baseline.next
    ) {
      if (baseline.counts && baseline.differs(entity)) return true;
    }
    const bulkBaselines = this.#bulkBaselines;
    for (let i = 0; i < bulkBaselines.length; i++) {
      if (bulkBaselines[i].differs(row, entity)) return true;
    }
    return false;
  }

  /** Releases the entities and the old values. */
  clear(): void {
    const { entities, rowCount } = this;
    for (let row = 0; row < rowCount; row++) entities[row] = undefined;
    for (let i = 0; i < this.#usedCount; i++) this.#pool[i].end();
    for (const baselines of this.#bulkBaselines) baselines.clear(rowCount);
    if (this.#linkBaselines.size > 0) this.#linkBaselines.clear();
    this.#shrinkIfOversized();
    this.rowCount = 0;
    this.#usedCount = 0;
  }

  #find(row: number, kind: Kind): RowBaseline | undefined {
    let baseline = this.#firstBaselines[row];
    while (baseline !== undefined && baseline.target === undefined) {
      if (baseline.kind.slotKey === kind.slotKey) return baseline;
      baseline = baseline.next;
    }
    return undefined;
  }

  #create(kind: Kind, target: Entity | undefined, next: RowBaseline | undefined): RowBaseline {
    const pool = this.#pool;
    if (this.#usedCount === pool.length) pool.push(new RowBaseline(this.#columns));
    const baseline = pool[this.#usedCount++];
    baseline.begin(kind, target);
    baseline.next = next;
    baseline.counts = false;
    return baseline;
  }

  #linkBaselineFor(row: number, kind: Kind, target: Entity): RowBaseline {
    const key = `${row} ${kind.id} ${target.id}`;
    const known = this.#linkBaselines.get(key);
    if (known) return known;
    let previous: RowBaseline | undefined;
    let next = this.#firstBaselines[row];
    while (next && !next.target) {
      previous = next;
      next = next.next;
    }
    const created = this.#create(kind, target, next);
    if (previous) previous.next = created;
    else this.#firstBaselines[row] = created;
    this.#linkBaselines.set(key, created);
    return created;
  }

  #takeOverBulkBaseline(row: number, baseline: RowBaseline): void {
    for (const baselines of this.#bulkBaselines) {
      const edit = baselines.kind === baseline.kind && baselines.take(row, this.entities[row]!);
      if (!edit) continue;
      baseline.counts = true;
      baseline.noteEdit(edit);
    }
  }

  /** Gives back the memory of one large change once it has gone unused for a while. */
  #shrinkIfOversized(): void {
    const size = this.#pool.length + this.entities.length;
    const isOversized = size > 4 * (this.#usedCount + this.rowCount) + 1024;
    this.#oversizedClears = isOversized ? this.#oversizedClears + 1 : 0;
    if (this.#oversizedClears < MAX_OVERSIZED_CLEARS) return;
    this.entities.length = 0;
    this.#firstBaselines.length = 0;
    this.#pool.length = 0;
    this.#columns = new FieldColumns();
    this.#bulkBaselines = [];
  }
}
