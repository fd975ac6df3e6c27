import { fail } from '../../support/errors/fail';
import type { Listener } from '../../support/listeners';
import type { Fields } from '../../support/values/fields';
import { ChangeTracker } from '../changes/change-tracker';
import type { Kind } from '../component/kind';
import { DeliveryQueue } from '../delivery/delivery-queue';
import type { Entity } from '../entity/entity';
import type { World } from '../world/world';
import { Guards } from '../write/guards';
import type { Archetype, Edge } from './archetype';
import { ArchetypeGraph } from './archetype-graph';
import { MemberList } from './member-list';

/** Keeps a world consistent once its entities refer to each other. */
export interface EntityReferences {
  /** Updates the queries that name a target. `kind` is the kind that was written, if only one was. */
  updateQueries(entity: Entity, kind: Kind | undefined): void;
  /** Takes an entity out of those queries that its archetype has stopped matching, ahead of `updateQueries`. */
  leaveUnmatchedQueries(entity: Entity): void;
  /** Like `updateQueries`, for an entity that has just entered the world. */
  updateQueriesOnEnter(entity: Entity): void;
  /** Removes entities, the references to them, and any entities that must go with them. */
  removeEntities(entities: readonly Entity[]): void;
}

/** Gives entities the components that follow from other data, in the step that changes that data. */
export interface DerivedComponents {
  /** Takes the place of `updateQueries`, so that no query sees an entity without its derived components. */
  updateAfterWrite(entity: Entity, from: Archetype, edge: Edge | undefined): void;
  /** Called while the entity is still in no world. */
  beforeEnter(entity: Entity): void;
  /** Called once the entity is in its queries. */
  afterEnter(entity: Entity): void;
  /** Called while the entity is still in its queries. */
  beforeLeave(entity: Entity): void;
}

/** The state behind a world: its entities, their archetypes, the change tracker and the queue. */
export class Store {
  readonly archetypes = new ArchetypeGraph(this);
  /** Every entity, in order of adding. */
  readonly all: MemberList;
  /** Indexes that removed entities gave back. */
  readonly freeIndexes: number[] = [];
  readonly queue: DeliveryQueue;
  readonly changes: ChangeTracker;
  /** Called as disposal begins, while the world is still whole. */
  readonly beforeDisposeListeners: Listener<void>[] = [];
  readonly guards = new Guards();
  /** What features keep for this store. See `statePerStore`. */
  readonly featureStates: unknown[] = [];
  references: EntityReferences | undefined;
  derived: DerivedComponents | undefined;
  /** Called with each patch that is about to be merged, even one that will change nothing. It may write. */
  beforeSet:
    ((entity: Entity, kind: Kind, target: Entity | undefined, patch: Fields) => void) | undefined;
  /** The entity behind `world.resources`, once that has been asked for. */
  resources: Entity | undefined;
  isDisposed = false;
  /** The number of indexes that were ever given out. */
  indexCount = 0;
  /** While this is above zero, a loop over chunks is running, and nothing may be added or removed. */
  structureLocks = 0;

  constructor(
    readonly world?: World,
    maxReactions?: number,
  ) {
    this.queue = new DeliveryQueue(maxReactions);
    this.changes = new ChangeTracker(this.queue);
    this.all = new MemberList(this.queue, () => true);
  }

  /**
   * Throws if the world has been disposed, unless the caller is a subscriber that is being told so:
   * a leave handler cannot know that this leave is the end of the world.
   */
  expectOpen(operation: string): void {
    if (this.isDisposed && !this.queue.currentSubscriber)
      fail('WORLD_DISPOSED', operation, 'the world is disposed', 'Use a new one');
  }

  /** Throws inside a loop over chunks, where rows must stay as they are, and after disposal. */
  expectWritable(entity?: Entity): void {
    if (this.structureLocks > 0) failLocked(entity);
    if (this.isDisposed) this.expectOpen('write');
  }
}

/** The store of the entities that are in no world. It has no queries, and no list of its entities. */
export const detachedStore = new Store();

let featureStateCount = 0;

/** Returns a function that gives a feature's state for a store, and makes that state at first use. */
export function statePerStore<State>(create: (store: Store) => State): (store: Store) => State {
  const index = featureStateCount++;
  return (store) => {
    store.featureStates[index] ??= create(store);
    return store.featureStates[index] as State;
  };
}

function failLocked(entity?: Entity): never {
  fail(
    'CHUNK_LOCKED',
    `add to or remove from ${entity ? `entity ${entity.id}` : 'the world'}`,
    'eachChunk is running',
    'Collect the entities, and write after it',
  );
}
