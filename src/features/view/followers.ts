import type { Entity } from '../../core/entity/entity';
import type { SourceCursor, SourceListener } from './row-source';

interface Follower {
  readonly listener: SourceListener;
  readonly changed: Set<Entity>;
  readonly moved: Set<Entity>;
}

/** The views, aggregates and streams that are made from one view, each with what it has yet to take. */
export class Followers {
  readonly #followers = new Set<Follower>();

  get isEmpty(): boolean {
    return this.#followers.size === 0;
  }

  openCursor(listener: SourceListener): SourceCursor {
    const follower: Follower = { listener, changed: new Set(), moved: new Set() };
    this.#followers.add(follower);
    return {
      take(changed, moved = changed) {
        moveAll(follower.changed, changed);
        moveAll(follower.moved, moved);
      },
      dispose: () => this.#followers.delete(follower),
    };
  }

  /** The entity has entered or left, or its values differ. */
  markChanged(entity: Entity): void {
    for (const { changed } of this.#followers) changed.add(entity);
  }

  /** The entity has the same values, but may have another place. */
  markMoved(entity: Entity): void {
    for (const { moved } of this.#followers) moved.add(entity);
  }

  notifyChange(): void {
    for (const { listener } of this.#followers) listener.onChange();
  }

  notifyLeave(): void {
    for (const { listener } of this.#followers) listener.onLeave?.();
  }
}

function moveAll(from: Set<Entity>, into: Set<Entity>): void {
  if (from.size === 0) return;
  for (const entity of from) into.add(entity);
  from.clear();
}
