import { Observable, type Subscriber } from 'rxjs';
import type { Change } from '../changes/change';
import type { EntityWatch } from '../changes/component-watch';
import type { Edit } from '../changes/edit';
import { listenToEntity, type EntityListener } from '../changes/entity-listeners';
import type { Entity } from '../entity/entity';
import { archetypeOf } from '../storage/entity-data';
import type { Cause, DeliveryQueue } from './delivery-queue';
import { QueuedSubscriber } from './queued-subscriber';

/** The components that are added to one entity or removed from it, as far as `wants` picks them. */
export function entityEvents<T>(entity: Entity, wants: (change: Change) => boolean): Observable<T> {
  return new Observable((subscriber) => {
    const output = new QueuedSubscriber(subscriber, archetypeOf(entity).store.queue);
    const listener: EntityListener = {
      onEdit() {},
      onChange(change, queue) {
        followEntity(output, queue, change.kind);
        if (wants(change)) output.emit(change.value as T);
      },
      onLeave: (queue) => followEntity(output, queue),
    };
    output.addTeardown(listenToEntity(entity, listener));
  });
}

/** A state stream of one entity, which completes when the entity leaves its world. */
export function entityState<T>(
  entity: Entity,
  start: (output: QueuedSubscriber<T>) => EntityWatch<T>,
): Observable<T> {
  return new Observable((subscriber) => {
    const output = new EntityStateSubscriber(subscriber, archetypeOf(entity).store.queue, start);
    output.addTeardown(listenToEntity(entity, output));
    // Only the resources are still in a world that is disposed.
    if (output.queue.isClosed) output.complete();
    output.queue.hold(() => subscriber.next(output.watch.value));
  });
}

let endingCount = 0;

/**
 * Whether the completion that is being delivered is that of an entity's state stream, piped or not.
 * Such a stream is worth subscribing to again, because the entity may return.
 */
export function isEntityStreamEnding(): boolean {
  return endingCount > 0;
}

/** A subscription to a state stream of one entity. It is its own listener on that entity. */
class EntityStateSubscriber<T> extends QueuedSubscriber<T> implements EntityListener {
  readonly watch: EntityWatch<T>;
  readonly type: unknown;
  readonly followsFields: boolean;

  constructor(
    subscriber: Subscriber<T>,
    queue: DeliveryQueue,
    start: (output: QueuedSubscriber<T>) => EntityWatch<T>,
  ) {
    super(subscriber, queue);
    const watch = start(this);
    this.watch = watch;
    this.type = watch.type;
    this.followsFields = watch.noteEdit !== undefined;
    this.refresh = () => {
      if (watch.update()) this.emit(watch.value);
    };
  }

  onEdit(edit: Edit, queue: DeliveryQueue): void {
    followEntity(this, queue, edit.kind);
    const { watch } = this;
    // The queue delivers as soon as this write ends, so no later write can cancel it out.
    const isFinal = this.followsFields && this.queue === queue && queue.isIdle;
    if (isFinal && edit.value === watch.value && edit.isVerified) this.emit(watch.value);
    else if (watch.noteEdit?.(edit)) this.invalidate();
  }

  onChange(change: Change, queue: DeliveryQueue): void {
    followEntity(this, queue, change.kind);
    if (this.watch.noteChange(change)) this.invalidate();
  }

  onLeave(queue: DeliveryQueue): void {
    followEntity(this, queue);
    this.complete();
  }

  override end(how: symbol): void {
    endingCount++;
    try {
      super.end(how);
    } finally {
      endingCount--;
    }
  }
}

/** Takes a subscriber along with its entity, from one world's queue to the next. */
export function followEntity<T>(
  output: QueuedSubscriber<T>,
  queue: DeliveryQueue,
  written?: Cause,
): void {
  if (output.queue === queue) return;
  // While the old queue is held, it may have earlier events that the new ones must not overtake.
  if (output.queue.holdCount === 0) output.queue = queue;
  else if (written) output.queue.afterWrite(written);
}
