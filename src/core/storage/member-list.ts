import { ListenerList, type Listener } from '../../support/listeners';
import type { MemberListener } from '../changes/world-listeners';
import type { ComponentType } from '../component/types';
import type { DeliveryQueue } from '../delivery/delivery-queue';
import type { Entity } from '../entity/entity';
import type { Filter } from '../query/filter';
import type { Archetype } from './archetype';
import { indexOf, valueFor, type Values } from './entity-data';
import { RowMap } from './row-map';

/** The members' values for one type, row by row. */
export interface Column {
  readonly type: ComponentType;
  readonly rows: Values;
  /** `rows` without the holes, once someone has asked. */
  dense: Values | undefined;
}

let nextId = 0;

/**
 * The entities that match one filter, in order of joining. An entity that leaves makes a hole, and holes
 * are closed later and in bulk, so joining and leaving take constant time and loops stay valid.
 */
export class MemberList {
  readonly id = nextId++;
  readonly rows: (Entity | undefined)[] = [];
  /** Rows from here on are unused. */
  end = 0;
  /** While this is above zero, a loop is running and no row moves. */
  rowLocks = 0;
  /** For the list of a cached query: what it matches. */
  filter: Filter | undefined;
  readonly columns: Column[] = [];
  /** What `columns()` last returned, by the columns of the query that was asked. */
  denseColumns: Map<Column[], Values[]> | undefined;
  readonly enterListeners = new ListenerList<Listener<Entity>>();
  readonly leaveListeners = new ListenerList<Listener<Entity>>();
  /** Hear the changes of the members, if the list follows archetypes. See `listenToMembers`. */
  readonly changeListeners = new ListenerList<MemberListener>();
  /** The queue's epoch when this list was made. */
  readonly epoch: number;
  /** What `entities` last returned, until the members change. */
  protected dense: readonly Entity[] | undefined;
  /** Rows before this one are holes. */
  #start = 0;
  readonly #rowMap = new RowMap();
  #size = 0;

  constructor(
    readonly queue: DeliveryQueue,
    readonly accepts: (archetype: Archetype) => boolean,
  ) {
    this.epoch = queue.epoch;
  }

  /** The members as an array that never changes. */
  get entities(): readonly Entity[] {
    this.dense ??= this.withoutHoles(this.rows) as Entity[];
    return this.dense;
  }

  get size(): number {
    return this.#size;
  }

  get first(): Entity | undefined {
    while (this.#start < this.end && !this.rows[this.#start]) this.#start++;
    return this.rows[this.#start];
  }

  has(entity: Entity): boolean {
    return this.rows[this.rowOf(entity)] === entity;
  }

  /** Called before rows or columns are read. A list that does not always keep rows fills them here. */
  ensureRows(): void {}

  add(entity: Entity): void {
    if (this.end === this.rows.length) this.compact();
    const row = this.end++;
    this.#setCells(row, entity);
    this.setRow(entity, row);
    this.#size++;
    this.enterListeners.notify(entity);
  }

  remove(entity: Entity): void {
    this.queue.rollback?.keepRow(this, entity);
    this.#setCells(this.rowOf(entity), undefined);
    this.#rowMap.delete(indexOf(entity));
    this.#size--;
    if (this.#size === 0 && this.rowLocks === 0) {
      this.end = 0;
      this.#start = 0;
    }
    this.leaveListeners.notify(entity);
  }

  /** Puts a member back in the row that it had before it left, which must still be a hole. */
  moveTo(entity: Entity, row: number): void {
    this.#setCells(this.rowOf(entity), undefined);
    this.#setCells(row, entity);
    this.setRow(entity, row);
    this.#start = 0;
  }

  /** Sorts the members as in `order`, which must hold all of them. No loop may be running. */
  arrange(order: readonly Entity[]): void {
    const sorted = order.filter((entity) => this.has(entity));
    let next = 0;
    for (let row = 0; row < this.end; row++) {
      if (this.rows[row] !== undefined) this.#setCells(row, sorted[next++]);
    }
    for (let row = 0; row < this.end; row++) {
      const entity = this.rows[row];
      if (entity) this.setRow(entity, row);
    }
  }

  /** Reads a member's values again. */
  refresh(entity: Entity): void {
    const row = this.rowOf(entity);
    for (const column of this.columns) {
      const value = this.read(entity, column.type);
      if (column.rows[row] === value) continue;
      column.rows[row] = value;
      column.dense = undefined;
      this.denseColumns = undefined;
    }
  }

  /** The column for a type. It is kept up to date from the first call on. */
  column(type: ComponentType): Column {
    let column = this.columns.find((other) => other.type === type);
    if (!column) {
      const rows = this.rows.map((entity) => entity && this.read(entity, type));
      column = { type, rows, dense: undefined };
      this.columns.push(column);
    }
    return column;
  }

  /** Copies the used rows of this list, or of one of its columns. */
  withoutHoles<T>(source: readonly T[]): T[] {
    const { rows, end } = this;
    const size = this.#size;
    if (size === end) return source.slice(0, end);
    const dense = source.slice(0, size);
    for (let row = 0, next = 0; row < end; row++) {
      if (rows[row] !== undefined) dense[next++] = source[row];
    }
    this.compact();
    return dense;
  }

  /** Closes the holes once they are over a quarter of the rows. */
  compact(): void {
    const { rows, end } = this;
    const size = this.#size;
    if (this.rowLocks > 0 || size >= end * 0.75) return;
    for (const column of this.columns) this.#closeHoles(column.rows);
    this.#closeHoles(rows);
    for (let row = 0; row < size; row++) this.setRow(rows[row]!, row);
    this.end = size;
    this.#start = 0;
  }

  /** The row of a member; any number for another entity. */
  rowOf(entity: Entity): number {
    return this.#rowMap.get(indexOf(entity));
  }

  protected setRow(entity: Entity, row: number): void {
    this.#rowMap.set(indexOf(entity), row, this.#size);
  }

  /** Empties the rows and columns, and tells no listener. No loop may be running. */
  protected clearRows(): void {
    for (let row = 0; row < this.end; row++) this.#setCells(row, undefined);
    this.end = 0;
    this.#start = 0;
    this.#size = 0;
  }

  /** The value that callbacks get for a member and a type. */
  read(entity: Entity, type: ComponentType): object | undefined {
    return valueFor(entity, type);
  }

  #setCells(row: number, entity: Entity | undefined): void {
    this.rows[row] = entity;
    this.dense = undefined;
    if (this.columns.length > 0) this.#setColumnCells(row, entity);
  }

  #setColumnCells(row: number, entity: Entity | undefined): void {
    for (const column of this.columns) {
      column.rows[row] = entity && this.read(entity, column.type);
      column.dense = undefined;
      this.denseColumns = undefined;
    }
  }

  #closeHoles(target: Values): void {
    const { rows, end } = this;
    let next = 0;
    for (let row = 0; row < end; row++) if (rows[row] !== undefined) target[next++] = target[row];
    while (next < end) target[next++] = undefined;
  }
}
