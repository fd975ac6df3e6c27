import type { Entity } from '../../core/entity/entity';
import { reject } from '../../support/errors/fail';
import { microtaskScheduler } from '../../support/microtask';
import type { ViewCallback } from './callbacks';
import { ExactSum } from './exact-sum';
import { Extremes } from './extremes';
import { registerLiveResult } from './registry';
import type { RowSource, SourceCursor } from './row-source';

/** How many members there are. */
export interface Count {
  /** The number of members, those without a number included. */
  readonly count: number;
}

/** The count, and totals of the members' numbers. One `NaN` among the numbers makes each total `NaN`. */
export interface Summary extends Count {
  /** The float nearest to the true sum. It is 0 without any number. */
  readonly sum: number;
  /** The mean, unless there is no number. */
  readonly mean: number | undefined;
  /** The least number, unless there is none. */
  readonly min: number | undefined;
  /** The greatest number, unless there is none. */
  readonly max: number | undefined;
}

/** What one member adds to its group. */
interface Share {
  readonly group: Group;
  readonly value: number | undefined;
}

class Group {
  count = 0;
  numberCount = 0;
  readonly sum = new ExactSum();
  readonly extremes = new Extremes();
  summary: Count | undefined;

  constructor(readonly key: unknown) {}

  add(share: Share, sign: 1 | -1): void {
    const { value } = share;
    this.count += sign;
    if (value === undefined) return;
    this.numberCount += sign;
    this.sum.count(value, sign);
    if (!Number.isNaN(value)) this.extremes.count(value, sign);
  }

  summarize(): Summary {
    const { count, numberCount, extremes } = this;
    const { total, hasNaN } = this.sum;
    return {
      count,
      sum: total,
      mean: numberCount > 0 ? total / numberCount : undefined,
      min: hasNaN ? NaN : extremes.min,
      max: hasNaN ? NaN : extremes.max,
    };
  }
}

export interface AggregateCallbacks {
  readonly of: ViewCallback | undefined;
  readonly groupBy: ViewCallback | undefined;
}

/** Keeps the totals of a source's members. A change takes one member's share out, and puts the new one in. */
export class Aggregator {
  readonly source: RowSource;
  readonly #cursor: SourceCursor;
  readonly callbacks: AggregateCallbacks;
  readonly #unregister: () => void;
  readonly #shares = new Map<Entity, Share>();
  readonly #groups = new Map<unknown, Group>();
  /** An entity stays here while a callback throws for it. */
  readonly #dirty = new Set<Entity>();
  readonly #changedGroups = new Set<Group>();
  #summaries: ReadonlyMap<unknown, Count> | undefined;
  /** An aggregate that nobody reads must not hold the entities that have left. */
  readonly #scheduleRelease = microtaskScheduler(() => {
    if (!this.#isDisposed) this.#releaseFormerMembers();
  });
  #isDisposed = false;

  constructor(source: RowSource, callbacks: AggregateCallbacks, onChange: () => void) {
    this.source = source;
    this.callbacks = callbacks;
    source.refresh();
    this.#cursor = source.openCursor({ onChange, onLeave: () => this.#scheduleRelease() });
    for (const entity of source.listEntities()) this.#dirty.add(entity);
    this.#unregister = registerLiveResult(source.store, this);
  }

  /** The summary of each group that has members. It is the same map until one of them differs. */
  read(): ReadonlyMap<unknown, Count> {
    this.source.refresh();
    this.#cursor.take(this.#dirty);
    for (const entity of this.#dirty) {
      this.#updateShare(entity);
      this.#dirty.delete(entity);
    }
    for (const group of this.#changedGroups) this.#updateSummary(group);
    this.#changedGroups.clear();
    if (!this.#summaries) {
      const summaries = new Map<unknown, Count>();
      for (const { key, summary } of this.#groups.values()) summaries.set(key, summary!);
      this.#summaries = summaries;
    }
    return this.#summaries;
  }

  shareOf(entity: Entity): Share | undefined {
    return this.#shares.get(entity);
  }

  dispose(): void {
    this.#isDisposed = true;
    this.#unregister();
    this.#cursor.dispose();
  }

  /** Calls none of the user's callbacks. */
  #releaseFormerMembers(): void {
    this.#cursor.take(this.#dirty);
    for (const entity of this.#dirty) {
      if (this.source.contains(entity)) continue;
      this.#updateShare(entity);
      this.#dirty.delete(entity);
    }
  }

  #updateShare(entity: Entity): void {
    const previous = this.#shares.get(entity);
    const next = this.source.contains(entity) ? this.#createShare(entity) : undefined;
    if (previous?.group === next?.group && Object.is(previous?.value, next?.value)) return;
    if (previous) this.#count(previous, -1);
    if (next) this.#count(next, 1);
    if (next) this.#shares.set(entity, next);
    else this.#shares.delete(entity);
  }

  #createShare(entity: Entity): Share {
    const { of, groupBy } = this.callbacks;
    const values = this.source.valuesOf(entity);
    const value = of?.(entity, ...values) ?? undefined;
    if (value !== undefined && typeof value !== 'number') {
      reject(
        `aggregate entity ${entity.id}`,
        value,
        'an of function that gives a number, null or undefined',
      );
    }
    const key = groupBy?.(entity, ...values);
    const group = this.#groups.get(key) ?? new Group(key);
    if (group.count === 0) this.#groups.set(key, group);
    return { group, value };
  }

  #count(share: Share, sign: 1 | -1): void {
    share.group.add(share, sign);
    this.#changedGroups.add(share.group);
  }

  #updateSummary(group: Group): void {
    const last = group.summary;
    if (group.count === 0) {
      this.#groups.delete(group.key);
      if (last) this.#summaries = undefined;
      return;
    }
    const summary = this.callbacks.of ? group.summarize() : { count: group.count };
    if (last && sameSummary(last, summary)) return;
    group.summary = summary;
    this.#summaries = undefined;
  }
}

export function sameSummary(a: Partial<Summary>, b: Partial<Summary>): boolean {
  return (
    a.count === b.count &&
    Object.is(a.sum, b.sum) &&
    Object.is(a.mean, b.mean) &&
    Object.is(a.min, b.min) &&
    Object.is(a.max, b.max)
  );
}
