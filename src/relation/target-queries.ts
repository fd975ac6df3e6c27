import { definedKind, targetOf } from '../component/kind';
import type { Entity } from '../entity/entity';
import type { Filter } from '../query/filter';
import { Query } from '../query/query';
import { findSlot, shapeOf } from '../storage/entity-data';
import { Members } from '../storage/members';
import type { Store } from '../storage/store';
import type { Queue } from '../stream/queue';

/** The members of a query that names a target. They are few, so a map finds their rows. */
class TargetMembers extends Members {
  readonly #rows = new Map<Entity, number>();
  readonly #filter: Filter;

  constructor(queue: Queue, filter: Filter) {
    super(queue, (shape) => filter.accepts(shape));
    this.#filter = filter;
  }

  /** Makes an entity's membership and values current. */
  sync(entity: Entity): void {
    const matches =
      this.#filter.pairs.every((pair) => findSlot(entity, pair) >= 0) &&
      this.accepts(shapeOf(entity)) &&
      shapeOf(entity).store.all.has(entity);
    if (!this.#rows.has(entity)) {
      if (matches) this.add(entity);
    } else if (matches) {
      this.refresh(entity);
    } else {
      this.remove(entity);
      this.#rows.delete(entity);
    }
  }

  override rowOf(entity: Entity): number {
    return this.#rows.get(entity) ?? 0;
  }

  protected override setRow(entity: Entity, row: number): void {
    this.#rows.set(entity, row);
  }
}

/**
 * A world's queries that name a target. Each hangs from its target alone, and the world holds
 * neither, so it is collected with that entity.
 */
export class TargetQueries {
  readonly #store: Store;
  readonly #byTarget = new WeakMap<Entity, Map<string, Query>>();
  /** The targets whose links changed in this step. */
  readonly #touched: Entity[] = [];
  #isUsed = false;
  /** A query with two targets depends on links to an entity other than the one it hangs from. */
  #spansTargets = false;

  constructor(store: Store) {
    this.#store = store;
  }

  get(filter: Filter, key: string): Query {
    // The newest target is the likeliest to go first.
    const pair = filter.pairs.reduce((a, b) => (targetOf(a)!.id > targetOf(b)!.id ? a : b));
    const target = targetOf(pair)!;
    let queries = this.#byTarget.get(target);
    if (!queries) this.#byTarget.set(target, (queries = new Map<string, Query>()));
    let query = queries.get(key);
    if (!query) {
      const members = new TargetMembers(this.#store.queue, filter);
      if (shapeOf(target).store === this.#store) {
        for (const source of definedKind(pair)!.links!.sources(target)) members.sync(source);
      }
      queries.set(key, (query = new Query({ store: this.#store, filter, members })));
      this.#isUsed = true;
      this.#spansTargets ||= filter.pairs.length > 1;
    }
    return query;
  }

  touch(target: Entity): void {
    if (this.#isUsed) this.#touched.push(target);
  }

  /** Ends an entity's step. `linksOnly` says that nothing but the touched links changed. */
  sync(entity: Entity, linksOnly: boolean): void {
    if (!this.#isUsed) return;
    for (let target; (target = this.#touched.pop());) this.#syncWith(target, entity);
    if (linksOnly && !this.#spansTargets) return;
    for (const { links } of shapeOf(entity).kinds) {
      if (links) for (const target of links.targets(entity)) this.#syncWith(target, entity);
    }
  }

  #syncWith(target: Entity, entity: Entity): void {
    const queries = this.#byTarget.get(target);
    if (queries)
      for (const { source } of queries.values()) (source.members as TargetMembers).sync(entity);
  }
}
