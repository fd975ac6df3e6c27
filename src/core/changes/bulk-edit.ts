import type { Kind } from '../component/kind';
import type { Entity } from '../entity/entity';
import type { Edit } from './edit';

/** Writes to one kind on many entities, each of which is known to differ. It is valid only during the call. */
export interface BulkEdit {
  readonly kind: Kind;
  readonly count: number;
  entityAt(position: number): Entity;
  /** One of the writes by itself. This is the slow way. */
  editAt(position: number): Edit;
  /** Makes a place for the old values of this kind, in the form that is fastest for it. */
  createBaselines(): BulkBaselines;
}

/** The old values of one kind, by row numbers that the owner gives out. */
export interface BulkBaselines {
  readonly kind: Kind;
  /** How many rows are known to differ without being compared. */
  readonly sureCount: number;
  /** Keeps the old values of the writes, unless their rows have older ones. A row of -1 is passed over. `rows` is changed. */
  noteEdits(bulk: BulkEdit, rows: Int32Array, rowCount: number): void;
  /** Whether the row has old values, and the entity's component differs from them. */
  differs(row: number, entity: Entity): boolean;
  /** Gives up a row's old values, if it has any, as an edit. */
  take(row: number, entity: Entity): Edit | undefined;
  clear(rowCount: number): void;
}
