import type { Observable } from 'rxjs';
import { expectFunction, isObject, reject } from '../../support/errors/fail';
import { checkOptions } from '../../support/errors/options';
import type { Component, ComponentInputs, ComponentType } from '../component/types';
import { componentEvents, type ComponentEvent } from '../delivery/component-streams';
import { queueHooks } from '../delivery/hooks';
import { Entity } from '../entity/entity';
import type { QueryStores } from '../query/chunk';
import type { Query } from '../query/query';
import { QueryCache } from '../query/query-cache';
import { memberEvents } from '../query/query-streams';
import type { QueryValues, Term } from '../query/terms';
import { archetypeOf } from '../storage/entity-data';
import { Store } from '../storage/store';
import { frameEvents } from '../system/frame-events';
import { Frames } from '../system/frames';
import { warnOfUnknownSystem, type SystemOptions, type SystemRef } from '../system/options';
import type { SystemInfo } from '../system/registration';
import type { Schedule } from '../system/schedule';
import type { SystemLike } from '../system/system';
import type { Tick, WorldTime } from '../system/tick';
import { batch } from '../write/batch';
import { addInitialComponents } from '../write/components';
import {
  addEntity,
  announceLeave,
  createResourcesEntity,
  expectEntity,
  removeAllEntities,
  removeEntity,
} from '../write/entities';

/** Settings for a new world. */
export interface WorldOptions {
  /**
   * How many writes subscribers may make in answer to other subscribers' writes, in one delivery,
   * before it counts as endless. The default is 500,000.
   */
  readonly maxReactions?: number;
  /** The seconds in a step of the fixed phase. The default is 1/60. */
  readonly fixedStep?: number;
  /** The most fixed steps in one frame. Time beyond them is dropped. The default is 8. */
  readonly maxFixedSteps?: number;
  /**
   * When lifetimes and the timers of `worldScheduler` advance: at the start of each `'frame'`, which
   * is the default, or of each `'fixed'` step, so that they keep pace with the fixed phase.
   */
  readonly timers?: 'frame' | 'fixed';
  /**
   * Gets each error from a system's `update` or `initialize`, and the frame goes on. Without it,
   * `world.update` throws the first, and RxJS reports the second as unhandled. The rejection of an
   * async system comes here too, or else is reported.
   */
  readonly onSystemError?: (error: unknown, system: SystemLike) => void;
}

/** The store behind a world, for the features that are free functions. Throws for anything else. */
export let storeOf: (world: World, operation: string) => Store;

/** What runs a world's frames, for the features that are free functions. */
export let framesOf: (world: World, operation: string) => Frames;

/** Holds entities, queries and systems. All of its streams complete when it is disposed. */
export class World implements Disposable {
  readonly #store: Store;
  readonly #queries: QueryCache;
  readonly #schedule: Schedule;
  readonly #frames: Frames;
  #byId: Map<number, Entity> | undefined;

  static {
    storeOf = (world, operation) =>
      isObject(world) && #store in world ? world.#store : reject(operation, world, 'a World');
    framesOf = (world, operation) => storeOf(world, operation) && world.#frames;
  }

  /** Makes an empty world. */
  constructor(options: WorldOptions = {}) {
    checkOptions('make a world', options, [
      'maxReactions',
      'fixedStep',
      'maxFixedSteps',
      'timers',
      'onSystemError',
    ]);
    const { maxReactions, fixedStep = 1 / 60, maxFixedSteps = 8, onSystemError } = options;
    for (const [name, value = 1] of Object.entries({ maxReactions, fixedStep, maxFixedSteps })) {
      if (typeof value !== 'number' || !(value > 0))
        reject(`set ${name}`, value, 'a positive number');
    }
    if (fixedStep === Infinity) reject('set fixedStep', fixedStep, 'a finite number');
    const { timers = 'frame' } = options;
    if (timers !== 'frame' && timers !== 'fixed')
      reject('set timers', timers, "'frame' or 'fixed'");
    if (onSystemError !== undefined) expectFunction('set onSystemError', onSystemError);
    this.#store = new Store(this, maxReactions);
    this.#store.changes.hooks = queueHooks(this.#store.queue);
    this.#queries = new QueryCache(this.#store);
    this.#frames = new Frames(this, this.#store.queue, {
      fixedStep,
      maxFixedSteps,
      hasFixedTimers: timers === 'fixed',
      onError: onSystemError,
    });
    this.#schedule = this.#frames.schedule;
  }

  /** Keeps it from being copied, or wrapped in a framework's proxy, which private fields would not survive. */
  get [Symbol.toStringTag](): string {
    return 'World';
  }

  /** The number of entities. */
  get size(): number {
    return this.#store.all.size;
  }

  /** An entity for world-wide state. No query returns it, `size` does not count it, and it cannot be removed. */
  get resources(): Entity {
    this.#store.resources ??= createResourcesEntity(this.#store, new Entity());
    return this.#store.resources;
  }

  /** The clock. */
  get time(): WorldTime {
    return this.#frames.time;
  }

  /** Nothing on subscribe, then a copy of the clock after the last system of each frame. */
  get frame$(): Observable<WorldTime> {
    return frameEvents(this.#frames, 'end');
  }

  /** The systems, in the order in which those of one phase run. A group is one of them. */
  get systems(): readonly SystemInfo[] {
    return this.#schedule.order;
  }

  /** Whether `dispose` has been called. */
  get isDisposed(): boolean {
    return this.#store.isDisposed;
  }

  /** Makes an entity with these components and adds it, in one step. */
  spawn<Inputs extends readonly object[]>(...components: ComponentInputs<Inputs>): Entity {
    const entity = new Entity();
    addInitialComponents(entity, components);
    addEntity(this.#store, entity);
    return entity;
  }

  /** Adds an entity in one step. Does nothing if it is here already; throws if it is in another world. */
  addEntity(entity: Entity): this {
    expectEntity('add an entity', entity);
    addEntity(this.#store, entity);
    return this;
  }

  /** Removes an entity in one step; it keeps its components. Does nothing if it is not here. */
  removeEntity(entity: Entity): this {
    expectEntity('remove an entity', entity);
    this.#store.expectOpen('remove an entity');
    if (archetypeOf(entity).store === this.#store) removeEntity(entity);
    return this;
  }

  /** Removes every entity, as one batch. Subscriptions and systems stay. */
  removeAllEntities(): this {
    this.#store.expectOpen('remove the entities');
    this.#store.queue.hold(() => removeAllEntities(this.#store));
    return this;
  }

  /** The entity with an id, if it is in this world. */
  getEntity(id: number): Entity | undefined {
    if (!this.#byId) {
      // Made at the first call, so that worlds which never look up by id do not pay for it.
      const { all } = this.#store;
      const byId = new Map(all.entities.map((entity) => [entity.id, entity]));
      this.#byId = byId;
      all.enterListeners.add((entity) => byId.set(entity.id, entity));
      all.leaveListeners.add((entity) => byId.delete(entity.id));
    }
    return this.#byId.get(id);
  }

  /**
   * Runs `work` and returns its result, holding all streams until it is over. Then event streams
   * deliver every event in order, and state streams emit once. If it throws, its writes stay.
   *
   * @param name - What tools show for these writes.
   */
  batch<T>(work: () => T, name?: string): T {
    return batch(this.#store, work, name);
  }

  /** The cached query for these terms; with none, for every entity. */
  query<const Terms extends readonly Term[]>(
    ...terms: Terms
  ): Query<QueryValues<Terms>, QueryStores<Terms>> {
    return this.#queries.get(terms) as never;
  }

  /** The `entities` of the query for these terms. */
  getEntities(terms: readonly Term[] = []): readonly Entity[] {
    return this.#queries.get(terms).entities;
  }

  /** Nothing on subscribe, or the members with `replay`; then each entity that comes to match. */
  entityAdded$(
    terms: readonly Term[] = [],
    options?: { readonly replay?: boolean },
  ): Observable<Entity> {
    return memberEvents(this.#queries.get(terms).source, 'entered', options?.replay);
  }

  /** Nothing on subscribe, then each entity that stops matching or is removed. */
  entityRemoved$(terms: readonly Term[] = []): Observable<Entity> {
    return this.#queries.get(terms).removed$;
  }

  /** Nothing on subscribe, then each matching entity whose queried component changed. */
  entityChanged$(terms: readonly Term[]): Observable<Entity> {
    return this.#queries.get(terms).changed$;
  }

  /** Nothing on subscribe, then each such component that is added, or arrives with its entity. */
  componentAdded$<T extends object = Component>(
    type: ComponentType<T>,
  ): Observable<ComponentEvent<T>> {
    return componentEvents(this.#store, type, 'add');
  }

  /** Nothing on subscribe, then each such component that is removed, or leaves with its entity. */
  componentRemoved$<T extends object = Component>(
    type: ComponentType<T>,
  ): Observable<ComponentEvent<T>> {
    return componentEvents(this.#store, type, 'remove');
  }

  /** Nothing on subscribe, then each such component that is set, replaced or announced as changed. */
  componentChanged$<T extends object = Component>(
    type: ComponentType<T>,
  ): Observable<ComponentEvent<T>> {
    return componentEvents(this.#store, type, 'change');
  }

  /** Adds a system, after the others unless `options` say otherwise. During a frame, it starts with the next. */
  addSystem(system: SystemLike, options?: SystemOptions): this {
    this.#store.expectOpen('add a system');
    this.#schedule.add(system, options);
    return this;
  }

  /**
   * Removes a system, or all systems with a name, inside groups too. A removed system does not run
   * again. Does nothing if the system is not here; a name that matches nothing gets a warning.
   */
  removeSystem(system: SystemRef): this {
    if (!this.isDisposed && this.#schedule.find(system).length === 0) warnOfUnknownSystem(system);
    this.#schedule.remove(system);
    return this;
  }

  /** Lets a system of any kind run again, given itself or its name. Throws if it is not here. */
  enableSystem(system: SystemRef): this {
    return this.#switchSystem(system, true);
  }

  /** Skips a system's updates, given itself or its name. Its subscriptions go on. Throws if it is not here. */
  disableSystem(system: SystemRef): this {
    return this.#switchSystem(system, false);
  }

  /** Removes every system, in order of registration. */
  removeAllSystems(): this {
    this.#schedule.removeAll();
    return this;
  }

  /** Runs one frame of `tick` seconds. State streams emit once, when it is over. */
  update(tick: Tick = 0): void {
    this.#store.expectOpen('update the world');
    this.#frames.run(tick);
  }

  /** Removes the systems, then the entities, then completes every stream. Later writes throw. */
  dispose(): void {
    const store = this.#store;
    if (store.isDisposed) return;
    store.expectWritable();
    for (const listener of store.beforeDisposeListeners.splice(0)) listener();
    this.#schedule.close();
    store.queue.hold(() => {
      if (store.isDisposed) return;
      removeAllEntities(store);
      if (store.resources) announceLeave(store.resources, archetypeOf(store.resources));
      store.isDisposed = true;
      store.queue.isClosed = true;
    });
  }

  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void {
    this.dispose();
  }

  #switchSystem(system: SystemRef, enabled: boolean): this {
    const entries = this.#schedule.find(system);
    if (entries.length === 0)
      reject('switch a system', system, 'one that is in this world', 'INVALID_SYSTEM');
    for (const entry of entries) entry.enabled = enabled;
    return this;
  }
}
