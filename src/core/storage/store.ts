import type { Entity } from '../entity/entity';
import { fail } from '../../support/errors/fail';
import type { Tables } from '../../features/packed/tables';
import { Journal } from '../changes/change-tracker';
import type { Tap } from '../../support/listeners';
import { Queue } from '../delivery/delivery-queue';
import type { World } from '../world/world';
import type { StoreLinks } from '../../features/relation/store-links';
import type { Guard } from '../write/check';
import { Members } from './member-list';
import { ShapeGraph } from './archetype-graph';

/** The state behind a world: its entities, their shapes, the record of changes and the queue. */
export class Store {
  readonly shapes = new ShapeGraph(this);
  /** Every entity, in order of adding. */
  readonly all: Members;
  /** Indexes that removed entities gave back. */
  readonly freeIndexes: number[] = [];
  readonly queue: Queue;
  readonly journal: Journal;
  isDisposed = false;
  /** Made when the first packed component enters. */
  tables: Tables | undefined;
  /** Made when the first link is. */
  links: StoreLinks | undefined;
  /** Made when it is first asked for. */
  resources: Entity | undefined;
  /** Called as disposal begins, while the world is still whole. */
  readonly lastCalls: Tap<void>[] = [];
  readonly guards: Guard[] = [];
  /** The number of indexes that were ever lent. */
  indexCount = 0;
  /** The number of `eachChunk` calls under way. */
  chunkLoops = 0;

  constructor(
    readonly world?: World,
    maxReactions?: number,
  ) {
    this.queue = new Queue(maxReactions);
    this.journal = new Journal(this.queue);
    this.all = new Members(this.queue, () => true);
  }

  /**
   * Throws if the world has been disposed, unless the caller is a subscriber that is being told so:
   * a leave handler cannot know that this leave is the end of the world.
   */
  expectOpen(operation: string): void {
    if (this.isDisposed && !this.queue.current)
      fail('WORLD_DISPOSED', operation, 'the world is disposed', 'Use a new one');
  }

  /** Throws inside `eachChunk`, where rows must stay as they are, and after disposal. */
  expectWritable(entity?: Entity): void {
    if (this.chunkLoops > 0) failLocked(entity);
    if (this.isDisposed) this.expectOpen('write');
  }
}

/** The store of the entities that are in no world. It has no queries and holds none of them. */
export const nowhere = new Store();

function failLocked(entity?: Entity): never {
  fail(
    'CHUNK_LOCKED',
    `add to or remove from ${entity ? `entity ${entity.id}` : 'the world'}`,
    'eachChunk is running',
    'Collect the entities, and write after it',
  );
}
