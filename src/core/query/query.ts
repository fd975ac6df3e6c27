import type { Observable, ObservableInput, Subscription } from 'rxjs';
import type { Teardown } from '../../support/bag/teardown';
import { expectFunction, fail, nameOf } from '../../support/errors/fail';
import type { Entity } from '../entity/entity';
import type { Column, MemberList } from '../storage/member-list';
import { expectEntity } from '../write/entities';
import { warnIfAsync } from './callback-results';
import type { QueryChanges } from './change-set';
import { createChunkLoop, type Chunk, type ChunkLoop } from './chunk';
import { perEntity, queryEffectSource, runEffect } from './effect';
import { visitMembers, type Visit } from './iterate';
import {
  changedEvents,
  changesState,
  entitiesState,
  memberEvents,
  sizeState,
} from './query-streams';
import { createReader, type QueryReader, type ReaderOptions } from './reader';
import type { QuerySource } from './source';
import { UpdateLoop } from './update-loop';

/**
 * The entities that match some terms, always up to date. Get one from `world.query`. Its streams
 * complete when the world is disposed.
 *
 * @typeParam Values - What callbacks get after the entity: one value per data or `optional` term.
 * @typeParam Stores - What `eachChunk` passes after the chunk: one store per packed term.
 */
export class Query<
  Values extends readonly unknown[] = readonly unknown[],
  Stores extends readonly unknown[] = readonly unknown[],
> implements Iterable<Entity> {
  /** Nothing on subscribe, then each entity that enters. */
  readonly added$: Observable<Entity>;
  /** Nothing on subscribe, then each entity that leaves. */
  readonly removed$: Observable<Entity>;
  /** Nothing on subscribe, then each member whose queried component changed. */
  readonly changed$: Observable<Entity>;
  /** A state stream: the members on subscribe, even if there are none, then each new list. */
  readonly entities$: Observable<readonly Entity[]>;
  /** A state stream: the number of members on subscribe, then each new number. */
  readonly size$: Observable<number>;
  /** A state stream: the members as `added` on subscribe, then each net change. */
  readonly changes$: Observable<QueryChanges>;
  /** @internal */
  readonly source: QuerySource;
  readonly #members: MemberList;
  #columns: Column[] | undefined;
  #chunkLoop: ChunkLoop | undefined;

  /** @internal */
  constructor(source: QuerySource) {
    this.source = source;
    this.#members = source.members;
    this.added$ = memberEvents(source, 'entered');
    this.removed$ = memberEvents(source, 'left');
    this.changed$ = changedEvents(source);
    this.entities$ = entitiesState(source);
    this.size$ = sizeState(source);
    this.changes$ = changesState(source);
  }

  /** The members in order of joining. It is the same array until they change, and never changes itself. */
  get entities(): readonly Entity[] {
    return this.#members.entities;
  }

  /** Keeps it from being copied, or wrapped in a framework's proxy, which private fields would not survive. */
  get [Symbol.toStringTag](): string {
    return 'Query';
  }

  /** The number of members. */
  get size(): number {
    return this.#members.size;
  }

  /** The member that joined first, if there is one. */
  get first(): Entity | undefined {
    return this.#members.first;
  }

  /** The only member. Throws if there is none, or more than one. */
  single(): Entity {
    if (this.size === 1) return this.first!;
    fail(
      'NOT_SINGLE',
      `get the single entity with ${this.source.filter.required.map(nameOf).join(', ') || 'these terms'}`,
      `there are ${this.size}`,
      'Use first or entities',
    );
  }

  /** Whether an entity is a member. */
  has(entity: Entity): boolean {
    expectEntity('look for a member', entity);
    return this.#members.has(entity);
  }

  /** Yields those who are members now, skipping any that are no longer members when their turn comes. */
  *[Symbol.iterator](): Iterator<Entity> {
    for (const entity of this.entities) if (this.#members.has(entity)) yield entity;
  }

  /**
   * Calls `visit` with each member and its current values. Any write is safe inside: those who
   * leave before their turn are skipped, and newcomers wait for the next call.
   */
  each(visit: (entity: Entity, ...values: Values) => void): void {
    expectFunction('loop over a query', visit);
    warnIfAsync(visit, 'The callback of query.each');
    visitMembers(this.#members, this.#liveColumns(), visit as unknown as Visit);
  }

  /**
   * Like `each`, as one batch, and announces the components whose fields `visit` changed. `visit`
   * writes to its arguments before it returns: a returned patch or promise only gets a warning.
   */
  update(visit: (entity: Entity, ...values: Values) => void): void {
    expectFunction('update a query', visit);
    const loop = new UpdateLoop(this.source, this.#liveColumns());
    this.source.store.queue.hold(() => loop.run(visit as unknown as Visit));
  }

  /**
   * One array per value, parallel to `entities`, for a loop of your own. They are cached until a
   * member or a value comes or goes, and never change themselves.
   */
  columns(): { readonly [I in keyof Values]: readonly Values[I][] } {
    const members = this.#members;
    const columns = this.#liveColumns();
    let dense = members.denseColumns?.get(columns);
    if (!dense) {
      for (const column of columns) column.dense ??= members.withoutHoles(column.rows);
      dense = columns.map((column) => column.dense!);
      members.denseColumns ??= new Map();
      members.denseColumns.set(columns, dense);
    }
    return dense as never;
  }

  /**
   * Calls `visit` for each run of members, with the typed arrays of each packed term: `store.x[i]`
   * is a cell for `start <= i < end`. Rows come in no promised order. It is one batch, and adding
   * or removing entities or components inside it throws.
   */
  eachChunk(visit: (chunk: Chunk, ...stores: Stores) => void): void {
    expectFunction('loop over chunks', visit);
    this.#chunkLoop ??= createChunkLoop(this.source);
    this.#chunkLoop.run(visit as never);
  }

  /**
   * Like `eachChunk`, and announces the components whose cells `visit` changed, as `update` does.
   * While nothing listens to the packed terms, it costs what `eachChunk` does.
   */
  updateChunks(visit: (chunk: Chunk, ...stores: Stores) => void): void {
    expectFunction('update chunks', visit);
    this.#chunkLoop ??= createChunkLoop(this.source);
    this.#chunkLoop.update(visit as never);
  }

  /**
   * Calls `start` for each member, now and later, to set up something such as a sprite. What it
   * returns is torn down exactly once: when the member leaves, when one of its values is replaced
   * (then `start` runs again), on unsubscribing, or when the world is disposed.
   */
  effect(
    start: (entity: Entity, ...values: Values) => Teardown | void | PromiseLike<Teardown | void>,
  ): Subscription & Disposable {
    expectFunction('start an effect', start);
    return runEffect(queryEffectSource(this.source), start as never);
  }

  /**
   * Subscribes to one inner stream per member, now and later, and merges their values. An inner
   * stream is dropped when its entity leaves, and restarted when one of its values is replaced.
   */
  perEntity$<T>(project: (entity: Entity, ...values: Values) => ObservableInput<T>): Observable<T> {
    expectFunction('make a stream per entity', project);
    return perEntity(this.source, project as never);
  }

  /** Makes a reader: the polling form of `changes$`, for a system that runs now and then. */
  reader(options?: ReaderOptions): QueryReader {
    return createReader(this.source, options);
  }

  #liveColumns(): Column[] {
    this.#members.ensureRows();
    if (!this.#columns) {
      const { store, filter } = this.source;
      this.#columns = filter.values.map((type) => this.#members.column(type));
      if (filter.pairs.length === 0) store.archetypes.forgetEdges();
    }
    return this.#columns;
  }
}
