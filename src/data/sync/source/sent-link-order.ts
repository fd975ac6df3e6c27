import type { Entity } from '../../../index';
import type { IdOf, RegisteredType } from '../../codec';
import { keptTargets, nextShared, pairOf } from '../links';
import type { SourceRun } from '../patch';

/** The sources of one target as they were sent, in an order that is edited in constant time. */
class Sources {
  /** In both maps, `undefined` stands for the two ends. */
  readonly #next = new Map<Entity | undefined, Entity | undefined>([[undefined, undefined]]);
  readonly #previous = new Map(this.#next);

  constructor(
    readonly registered: RegisteredType,
    readonly target: Entity,
  ) {}

  get size(): number {
    return this.#next.size - 1;
  }

  /** Puts a source before `next`, or last, and says whether it was anywhere else. */
  cursor(source: Entity, next: Entity | undefined): boolean {
    if (this.#previous.get(next) === source) return false;
    this.delete(source);
    this.#join(this.#previous.get(next), source);
    this.#join(source, next);
    return true;
  }

  delete(source: Entity): void {
    if (!this.#next.has(source)) return;
    this.#join(this.#previous.get(source), this.#next.get(source));
    this.#next.delete(source);
    this.#previous.delete(source);
  }

  #join(previous: Entity | undefined, next: Entity | undefined): void {
    this.#next.set(previous, next);
    this.#previous.set(next, previous);
  }
}

/** The order of links that one subscriber has been sent. A move costs the same among any number. */
export class SentLinkOrder {
  readonly #idOf: IdOf;
  readonly #lists = new Map<RegisteredType, Map<Entity, Sources>>();
  /** The sources that may have moved. All others have kept their order among themselves. */
  readonly #unsettled = new Map<Sources, Set<Entity>>();

  constructor(idOf: IdOf) {
    this.#idOf = idOf;
  }

  /** Notes that a source's links were written: which targets it had, and which it has. */
  relink(
    source: Entity,
    registered: RegisteredType,
    before: readonly Entity[],
    after: readonly Entity[],
  ): void {
    const kept = keptTargets(before, after);
    for (const target of before)
      if (!kept.has(target)) this.#touch(registered, target).delete(source);
    for (const target of after) this.#unsettled.get(this.#touch(registered, target))!.add(source);
  }

  /** Catches up with the world, and gives the rows that a replica has to place. */
  take(): SourceRun[] {
    const rows: SourceRun[] = [];
    for (const [list, sources] of this.#unsettled) {
      this.#settle(list, sources, rows);
      if (list.size === 0) this.#lists.get(list.registered)!.delete(list.target);
    }
    this.#unsettled.clear();
    return rows;
  }

  #touch(registered: RegisteredType, target: Entity): Sources {
    const byTarget = this.#lists.get(registered) ?? new Map<Entity, Sources>();
    const list = byTarget.get(target) ?? new Sources(registered, target);
    this.#lists.set(registered, byTarget.set(target, list));
    if (!this.#unsettled.has(list)) this.#unsettled.set(list, new Set());
    return list;
  }

  /** Places each row of unsettled sources from its end, before the settled source that follows it. */
  #settle(list: Sources, unsettled: ReadonlySet<Entity>, rows: SourceRun[]): void {
    const idOf = this.#idOf;
    const pair = pairOf(list.registered, list.target);
    const isShown = (entity: Entity): boolean => idOf(entity) !== undefined;
    const leaders = new Map<Entity | undefined, Entity>();
    for (const source of unsettled) leaders.set(nextShared(source, pair, isShown), source);

    for (const anchor of leaders.keys()) {
      if (anchor && unsettled.has(anchor)) continue;
      const sources: (number | string)[] = [];
      let hasMoved = false;
      for (let next = anchor, source; (source = leaders.get(next)); next = source) {
        if (list.cursor(source, next)) hasMoved = true;
        sources.push(idOf(source)!);
      }
      if (!hasMoved || list.size === 1) continue;
      rows.push({
        relation: list.registered.name,
        target: idOf(list.target)!,
        sources: sources.reverse(),
        before: anchor ? idOf(anchor)! : null,
      });
    }
  }
}
