import type { Entity } from '../../core/entity/entity';
import { reject } from '../../support/errors/fail';
import { checkOptions } from '../../support/errors/options';
import { sameItems } from '../../support/values/same-items';
import type { Followers } from './followers';
import { regroup, type Groups } from './groups';
import type { Row } from './row';
import type { SortedTree } from './sorted-tree';

/** The part of a view's sorted rows that the view shows. */
export interface ViewWindow {
  /** How many rows come before the window. The default is 0. */
  readonly offset?: number;
  /** The most rows in the window. Without it, the window reaches to the end. */
  readonly limit?: number;
}

/** A checked window: the ranks from `start` up to `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export const EVERYTHING: Range = { start: 0, end: Infinity };

export function toRange(window: ViewWindow | undefined): Range {
  if (window === undefined) return EVERYTHING;
  const operation = 'set the window of a view';
  checkOptions(operation, window, ['offset', 'limit']);
  const { offset = 0, limit = Infinity } = window;
  if (!isCount(offset)) reject(operation, offset, 'a whole number from 0 as offset');
  if (!isCount(limit) && limit !== Infinity)
    reject(operation, limit, 'a whole number from 0 as limit');
  return offset === 0 && limit === Infinity ? EVERYTHING : { start: offset, end: offset + limit };
}

function isCount(value: number): boolean {
  return Number.isInteger(value) && value >= 0;
}

const entityOf = (row: Row): Entity => row.entity;

/** The rows that a view shows, and the lists made from them. Each list stays the same until it differs. */
export class VisibleRows {
  readonly #tree: SortedTree<Row>;
  readonly #followers: Followers;
  #range = EVERYTHING;
  /** The rows in the range. Absent for `EVERYTHING`, where the tree itself is the list. */
  #windowed: Set<Row> | undefined;
  #entities: readonly Entity[] = [];
  #values: readonly unknown[] = [];
  #groups: Groups<Entity> = new Map();
  #areEntitiesStale = false;
  #areValuesStale = false;
  #areGroupsStale = false;

  /** `followers` are told of each row that a window takes in or lets go. */
  constructor(tree: SortedTree<Row>, followers: Followers) {
    this.#tree = tree;
    this.#followers = followers;
  }

  get size(): number {
    return this.#windowed?.size ?? this.#tree.size;
  }

  get first(): Entity | undefined {
    return this.#windowed ? this.entities[0] : this.#tree.first?.entity;
  }

  get entities(): readonly Entity[] {
    if (!this.#areEntitiesStale) return this.#entities;
    const entities = this.#windowed ? this.#rows().map(entityOf) : this.#tree.map(entityOf);
    if (!sameItems(this.#entities, entities)) this.#entities = entities;
    this.#areEntitiesStale = false;
    return this.#entities;
  }

  /** What `select` gave for each row. */
  get values(): readonly unknown[] {
    if (!this.#areValuesStale) return this.#values;
    const values = this.#rows().map((row) => row.value);
    if (!sameValues(this.#values, values)) this.#values = values;
    this.#areValuesStale = false;
    return this.#values;
  }

  get groups(): Groups<Entity> {
    if (!this.#areGroupsStale) return this.#groups;
    const rows = this.#rows();
    this.#groups = regroup(this.entities, (_entity, index) => rows[index].group, this.#groups);
    this.#areGroupsStale = false;
    return this.#groups;
  }

  has(row: Row): boolean {
    return this.#windowed?.has(row) ?? row.leaf !== undefined;
  }

  /** Follows a change to the tree that left the ranks below `lowestRank` alone, and takes a new range. */
  update(lowestRank: number, range: Range = this.#range): void {
    const isSameRange = range.start === this.#range.start && range.end === this.#range.end;
    if (isSameRange && lowestRank >= range.end) return;
    this.#areEntitiesStale = true;
    this.#areValuesStale = true;
    this.#areGroupsStale = true;
    if (isSameRange && range === EVERYTHING) return;
    const last = this.#windowed;
    const after = new Set(this.#tree.slice(range.start, range.end));
    this.#range = range;
    this.#windowed = range === EVERYTHING ? undefined : after;
    if (this.#followers.isEmpty) return;
    const before = last ?? new Set(this.#tree.slice(0, Infinity));
    for (const row of before) if (!after.has(row)) this.#followers.markChanged(row.entity);
    for (const row of after) if (!before.has(row)) this.#followers.markChanged(row.entity);
  }

  /** Makes the lists that were handed out again, so that the old ones keep no entity alive. */
  releaseOldLists(): void {
    if (this.#entities.length > 0) void this.entities;
    if (this.#values.length > 0) void this.values;
    if (this.#groups.size > 0) void this.groups;
  }

  #rows(): Row[] {
    return this.#windowed ? [...this.#windowed] : this.#tree.slice(0, Infinity);
  }
}

/** As `sameItems`, for values that may be `NaN`. */
export function sameValues(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a === b || (a.length === b.length && a.every((item, i) => Object.is(item, b[i])));
}
