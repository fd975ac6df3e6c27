import type { Entity } from '../../core/entity/entity';
import type { Archetype } from '../../core/storage/archetype';
import {
  archetypeOf,
  indexOf,
  NO_VALUES,
  setValues,
  valuesOf,
  withRoomFor,
} from '../../core/storage/entity-data';
import type { MemberList } from '../../core/storage/member-list';
import { reserveSlots } from '../../core/storage/slots';
import { statePerStore, type Store } from '../../core/storage/store';
import type { PackedKind } from './packed-kind';
import type { PackedView } from './packed-view';
import { Table } from './table';

/**
 * The packed values of one world. Tables are split by the queries that `eachChunk` was called on,
 * not by archetype: every table is then wholly in or out of such a query, and a component that none
 * of them names moves no row.
 */
export class Tables {
  readonly byKey = new Map<string, Table>();
  /** Rises whenever `byKey` changes. */
  version = 0;
  readonly #chunked: MemberList[] = [];
  readonly #requested: MemberList[] = [];
  readonly #tableByIndex: (Table | undefined)[] = [];
  #rowByIndex: Int32Array = new Int32Array(0);
  #byShape = new WeakMap<Archetype, Table>();
  #tableLimit = 64;

  constructor(readonly store: Store) {}

  tableOf(entity: Entity): Table | undefined {
    return this.#tableByIndex[indexOf(entity)];
  }

  rowOf(entity: Entity): number {
    return this.#rowByIndex[indexOf(entity)];
  }

  /** Moves an entity's values to the table for its archetype, or to its slots if it has left the world. */
  relocate(entity: Entity): void {
    const archetype = archetypeOf(entity);
    const isInside = archetype.store === this.store;
    const values = isInside ? valuesOf(entity) : reserveSlots(entity, archetype.kinds.length);
    const from = this.tableOf(entity);
    const fromRow = from ? this.rowOf(entity) : -1;
    const to =
      isInside && archetype.storage
        ? (this.#byShape.get(archetype) ?? this.#tableFor(archetype))
        : undefined;
    const row = !to ? -1 : to === from ? fromRow : to.append(entity);

    for (let slot = 0, next = 0; slot < archetype.kinds.length; slot++) {
      const { storage, type } = archetype.kinds[slot];
      if (!storage) continue;
      const block = to?.blocks[next++];
      const detachedValues = values[slot] as PackedView | number[] | undefined;
      if (!block) {
        values[slot] ??= from!.blockOf(type)!.unload(fromRow);
      } else if (detachedValues) {
        block.release(row);
        block.load(row, detachedValues);
        values[slot] = undefined;
      } else if (to !== from) {
        block.move(row, from!.blockOf(type)!, fromRow);
      }
    }
    if (to?.blocks.length === archetype.kinds.length) setValues(entity, NO_VALUES);
    if (to === from) return;
    const moved = from?.removeRow(fromRow);
    if (moved) this.#rowByIndex[indexOf(moved)] = fromRow;
    this.#setLocation(entity, to, row);
  }

  isSplitBy(members: MemberList): boolean {
    return this.#chunked.includes(members);
  }

  requestSplit(members: MemberList): void {
    if (!this.isSplitBy(members) && !this.#requested.includes(members))
      this.#requested.push(members);
  }

  splitAsRequested(): void {
    while (this.#requested.length > 0) this.#splitBy(this.#requested.pop()!);
  }

  /** Splits the tables so that none has both members and others. */
  #splitBy(members: MemberList): void {
    this.#chunked.push(members);
    this.#byShape = new WeakMap();
    for (const entity of members.rows) if (entity) this.relocate(entity);
    this.#dropEmptyTables();
  }

  #setLocation(entity: Entity, table: Table | undefined, row: number): void {
    const index = indexOf(entity);
    this.#rowByIndex = withRoomFor(this.#rowByIndex, index);
    this.#rowByIndex[index] = row;
    this.#tableByIndex[index] = table;
  }

  #tableFor(archetype: Archetype): Table {
    const kinds = archetype.kinds.filter((kind) => kind.storage) as PackedKind[];
    const isMatch = this.#chunked.map((members) => archetype.matches.includes(members));
    const key = `${kinds.map(({ id }) => id).join()}/${isMatch.flatMap((is, i) => (is ? i : [])).join()}`;
    let table = this.byKey.get(key);
    if (!table) {
      if (this.byKey.size >= this.#tableLimit) this.#dropEmptyTables();
      const matches = this.#chunked.filter((_, i) => isMatch[i]);
      table = new Table(kinds, matches);
      this.byKey.set(key, table);
      this.version++;
    }
    this.#byShape.set(archetype, table);
    return table;
  }

  /** Drops the empty tables, so that passing combinations of components leave nothing behind. */
  #dropEmptyTables(): void {
    for (const [key, table] of this.byKey) if (table.entities.length === 0) this.byKey.delete(key);
    this.#tableLimit = this.byKey.size * 2 + 64;
    this.#byShape = new WeakMap();
    this.version++;
  }
}

export const tablesOf = /* @__PURE__ */ statePerStore((store) => new Tables(store));
