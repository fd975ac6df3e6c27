import { hasItems, type Items } from '../../support/values/built-ins';
import type { Fields } from '../../support/values/fields';
import { FieldColumns } from './field-columns';

/** With more fields than this, a field is found through a map and not by a search. */
const MAX_SEARCHED_FIELDS = 16;

/**
 * What some fields of one component held at an earlier moment. This is the one way in which old
 * values are remembered and compared. The fields are a run of cells in columns that may be shared.
 */
export class OldFields {
  /** For a component that is itself a set, a map or a date: what it held. */
  items: Items | undefined;
  /** The number of fields. */
  count = 0;
  protected readonly columns: FieldColumns;
  /** The cell of the first field. */
  protected start = 0;
  #capacity = 0;
  /** The most cells that have held a value since `forget`, as far as that is more than `count`. */
  #usedCount = 0;
  #positions: Map<string, number> | undefined;

  constructor(columns = new FieldColumns()) {
    this.columns = columns;
  }

  get isEmpty(): boolean {
    return this.count === 0 && this.items === undefined;
  }

  keyAt(position: number): string {
    return this.columns.keyAt(this.start + position);
  }

  /** The old value of a field, or `ABSENT`. */
  valueAt(position: number): unknown {
    return this.columns.valueAt(this.start + position);
  }

  /** The position of a field, or -1. */
  positionOf(key: string): number {
    if (this.count > MAX_SEARCHED_FIELDS) return this.#lookUp(key);
    for (let position = 0; position < this.count; position++) {
      if (this.keyAt(position) === key) return position;
    }
    return -1;
  }

  /** Remembers a field that is known not to be remembered yet. */
  add(key: string, value: unknown): void {
    if (this.count === this.#capacity) this.#grow(1);
    this.columns.set(this.start + this.count, key, value);
    this.count++;
  }

  /** Remembers a field, in place of anything that is remembered of it. */
  replace(key: string, value: unknown): void {
    const position = this.positionOf(key);
    if (position < 0) this.add(key, value);
    else this.columns.set(this.start + position, key, value);
  }

  /** Adds what `later` knows of the fields that are not remembered yet. */
  merge(later: OldFields): void {
    const { columns } = this;
    if (later.items !== undefined) this.items ??= later.items;
    if (this.count === 0) {
      if (this.#capacity < later.count) this.#grow(later.count);
      columns.copy(this.start, later.columns, later.start, later.count);
      this.count = later.count;
      return;
    }
    for (let position = 0; position < later.count; position++) {
      if (this.positionOf(later.keyAt(position)) >= 0) continue;
      if (this.count === this.#capacity) this.#grow(1);
      columns.copy(this.start + this.count, later.columns, later.start + position, 1);
      this.count++;
    }
  }

  /** Whether a remembered field, or an item, is not as it was. */
  differsFrom(component: object): boolean {
    for (let cell = this.start; cell < this.start + this.count; cell++) {
      if (!this.columns.holds(cell, (component as Fields)[this.columns.keyAt(cell)])) return true;
    }
    return this.items !== undefined && !hasItems(component, this.items);
  }

  /** Forgets the fields and lets go of their values. The cells are kept for the next fields. */
  protected forget(): void {
    if (this.#usedCount < this.count) this.#usedCount = this.count;
    this.columns.release(this.start, this.#usedCount);
    this.items = undefined;
    this.count = 0;
    this.#usedCount = 0;
    this.#positions = undefined;
  }

  /** Forgets the fields from a position on. Call this too after moving fields. */
  protected truncate(count: number): void {
    if (this.#usedCount < this.count) this.#usedCount = this.count;
    this.count = count;
    this.#positions = undefined;
  }

  /** The last run in the columns grows where it is. Any other moves to the end, with room to spare. */
  #grow(count: number): void {
    const { columns, start } = this;
    const end = columns.length;
    if (start + this.#capacity === end) {
      this.#capacity += count;
      columns.extend(count);
      return;
    }
    this.start = end;
    this.#capacity = 2 * this.count + count;
    columns.extend(this.#capacity);
    columns.copy(end, columns, start, this.count);
    columns.release(start, this.count);
  }

  #lookUp(key: string): number {
    this.#positions ??= new Map();
    const positions = this.#positions;
    while (positions.size < this.count) positions.set(this.keyAt(positions.size), positions.size);
    return positions.get(key) ?? -1;
  }
}
