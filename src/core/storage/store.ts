import type { Entity } from '../entity/entity';
import { fail } from '../../support/errors/fail';
import type { Tables } from '../../features/packed/tables';
import { ChangeTracker } from '../changes/change-tracker';
import type { Listener } from '../../support/listeners';
import { DeliveryQueue } from '../delivery/delivery-queue';
import type { World } from '../world/world';
import type { StoreLinks } from '../../features/relation/store-links';
import type { Guard } from '../write/check';
import { MemberList } from './member-list';
import { ArchetypeGraph } from './archetype-graph';

/** The state behind a world: its entities, their archetypes, the record of changes and the queue. */
export class Store {
  readonly archetypes = new ArchetypeGraph(this);
  /** Every entity, in order of adding. */
  readonly all: MemberList;
  /** Indexes that removed entities gave back. */
  readonly freeIndexes: number[] = [];
  readonly queue: DeliveryQueue;
  readonly changes: ChangeTracker;
  isDisposed = false;
  /** Made when the first packed component enters. */
  tables: Tables | undefined;
  /** Made when the first link is. */
  links: StoreLinks | undefined;
  /** Made when it is first asked for. */
  resources: Entity | undefined;
  /** Called as disposal begins, while the world is still whole. */
  readonly beforeDisposeListeners: Listener<void>[] = [];
  readonly guards: Guard[] = [];
  /** The number of indexes that were ever lent. */
  indexCount = 0;
  /** The number of `eachChunk` calls under way. */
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

  /** Throws inside `eachChunk`, where rows must stay as they are, and after disposal. */
  expectWritable(entity?: Entity): void {
    if (this.structureLocks > 0) failLocked(entity);
    if (this.isDisposed) this.expectOpen('write');
  }
}

/** The store of the entities that are in no world. It has no queries and holds none of them. */
export const detachedStore = new Store();

function failLocked(entity?: Entity): never {
  fail(
    'CHUNK_LOCKED',
    `add to or remove from ${entity ? `entity ${entity.id}` : 'the world'}`,
    'eachChunk is running',
    'Collect the entities, and write after it',
  );
}
