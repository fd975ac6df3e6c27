import type { Entity } from '../../../index';
import type { RegisteredType } from '../../codec';
import type { SharedEntities } from './shared-entities';
import { ONLY_ALL_PARTS, type Follower, type SharedEntity } from './shared-parts';

/** An entity that one subscriber has been sent, or is about to be. */
export interface FollowedEntity {
  readonly shared: SharedEntity;
  /** The subscriber's position among the followers of `shared`. */
  readonly position: number;
  isSent: boolean;
}

/** One subscriber's entities. */
export class FollowedEntities {
  readonly #follower: Follower;
  readonly #sharedEntities: SharedEntities;
  readonly #entities = new Map<Entity, FollowedEntity>();

  constructor(follower: Follower, sharedEntities: SharedEntities) {
    this.#follower = follower;
    this.#sharedEntities = sharedEntities;
  }

  find(entity: Entity): FollowedEntity | undefined {
    return this.#entities.get(entity);
  }

  /** Nobody may have heard what was written to the entity before, so all of it is encoded again. */
  follow(entity: Entity): FollowedEntity {
    const followed = this.#entities.get(entity) ?? this.#add(entity);
    followed.shared.markAllStale();
    return followed;
  }

  noteEnterOrLeave(entity: Entity): void {
    // A rollback runs its reverts from the last to the first, so the entity is clean when it is forgotten.
    if (!this.#entities.has(entity)) this.#follower.onRollback(() => this.forget(entity));
    const { shared, position } = this.follow(entity);
    this.#sharedEntities.markDirty(shared, position, ONLY_ALL_PARTS);
  }

  /** Has the next patch look at one part of an entity again, if the subscriber follows that entity. */
  markPartDirty(entity: Entity, registered: RegisteredType): void {
    const followed = this.#entities.get(entity);
    if (followed) this.#sharedEntities.markDirty(followed.shared, followed.position, [registered]);
  }

  forget(entity: Entity): void {
    const followed = this.#entities.get(entity);
    if (!followed) return;
    this.#entities.delete(entity);
    this.#sharedEntities.removeFollower(followed.shared, followed.position);
  }

  forgetAll(): void {
    for (const entity of this.#entities.keys()) this.forget(entity);
  }

  #add(entity: Entity): FollowedEntity {
    const shared = this.#sharedEntities.findOrCreate(entity);
    const followed = { shared, position: shared.addFollower(this.#follower), isSent: false };
    this.#entities.set(entity, followed);
    return followed;
  }
}
