import type { Entity } from '../../../index';
import type { StreamOutput, WorldInternals } from '../../../internal';
import { NO_PARTS, ONLY_ALL_PARTS, type DirtyPart, type SharedEntities } from './shared-entities';
import type { SharedEntity } from './shared-parts';

/** An entity that one subscriber has been sent, or is about to be. */
export interface FollowedEntity {
  readonly owner: FollowedEntities;
  readonly shared: SharedEntity;
  /** Its position among the followers of `shared`. */
  readonly position: number;
  isSent: boolean;
  /** The list never changes, so entities share lists and a rollback can put one back. */
  dirtyParts: readonly DirtyPart[];
}

/**
 * One subscriber's entities, and which of their parts were written since the last patch. A failed
 * transaction leaves nothing dirty, or the next patch would send direct writes that were never announced.
 */
export class FollowedEntities {
  /** In the order of their first writes. */
  dirty: FollowedEntity[] = [];
  readonly #internals: WorldInternals;
  readonly #sharedEntities: SharedEntities;
  readonly #output: StreamOutput<never>;
  readonly #entities = new Map<Entity, FollowedEntity>();

  constructor(
    internals: WorldInternals,
    sharedEntities: SharedEntities,
    output: StreamOutput<never>,
  ) {
    this.#internals = internals;
    this.#sharedEntities = sharedEntities;
    this.#output = output;
  }

  find(entity: Entity): FollowedEntity | undefined {
    return this.#entities.get(entity);
  }

  /** Nobody may have heard what was written to an entity before it entered, so all of it is stale. */
  noteEnterOrLeave(entity: Entity): void {
    const followed = this.#entities.get(entity) ?? this.#follow(entity);
    followed.shared.markAllStale();
    this.markDirty(followed, ONLY_ALL_PARTS);
  }

  /** Has the next patch look at a part again. `added` holds that one part. */
  markDirty(followed: FollowedEntity, added: readonly DirtyPart[]): void {
    const previous = followed.dirtyParts;
    if (previous.length === 0) {
      followed.dirtyParts = added;
      this.dirty.push(followed);
      this.#output.invalidate();
    } else if (previous.includes(added[0])) {
      return;
    } else {
      followed.dirtyParts = [...previous, added[0]];
    }
    if (this.#internals.isInTransaction) this.#keepForRollback(followed, previous);
  }

  markAllClean(): void {
    for (const followed of this.dirty) followed.dirtyParts = NO_PARTS;
    this.dirty = [];
    this.#sharedEntities.forgetLastWrite();
  }

  forget({ shared, position }: FollowedEntity): void {
    if (this.#entities.delete(shared.entity)) this.#sharedEntities.removeFollower(shared, position);
  }

  forgetAll(): void {
    for (const followed of this.#entities.values()) this.forget(followed);
    this.markAllClean();
  }

  #follow(entity: Entity): FollowedEntity {
    const shared = this.#sharedEntities.findOrCreate(entity);
    const hole = shared.followers.indexOf(undefined);
    const position = hole < 0 ? shared.followers.length : hole;
    const followed = { owner: this, shared, position, isSent: false, dirtyParts: NO_PARTS };
    shared.followers[position] = followed;
    this.#entities.set(entity, followed);
    this.#sharedEntities.forgetLastWrite();
    return followed;
  }

  #keepForRollback(followed: FollowedEntity, previous: readonly DirtyPart[]): void {
    this.#output.onRollback(() => {
      this.#sharedEntities.forgetLastWrite();
      followed.dirtyParts = previous;
      if (previous.length > 0) return;
      this.dirty.splice(this.dirty.lastIndexOf(followed), 1);
      if (!followed.isSent) this.forget(followed);
    });
  }
}
