import { Observable, type MonoTypeOperatorFunction } from 'rxjs';
import { entityState } from '../../core/delivery/entity-streams';
import type { Entity } from '../../core/entity/entity';
import { archetypeOf } from '../../core/storage/entity-data';
import { storeOf, type World } from '../../core/world/world';
import { expectEntity } from '../../core/write/entities';
import { expectFunction } from '../../support/errors/fail';
import { layersOf } from './layers';

/** A change that the world shows, and that waits for a verdict. Only the first verdict counts. */
export interface PendingChange<Result = unknown> {
  /** What the function that made the change returned. */
  readonly result: Result;
  /**
   * Makes the change part of the base, and an undo step. Then `work` runs as a remote write, in the
   * same step. If `work` throws, its writes are undone, and the change stays confirmed.
   */
  confirm(work?: () => void): void;
  /** Takes this change back. Later pending changes, and all other writes, stay. */
  reject(): void;
}

/**
 * Runs `work` as one batch, and shows its writes on top of the base until they are confirmed or
 * rejected. Saves, patches and histories do not see them meanwhile. If `work` throws, nothing is left.
 */
export function optimistic<Result>(world: World, work: () => Result): PendingChange<Result> {
  const store = storeOf(world, 'make an optimistic write');
  expectFunction('make an optimistic write', work);
  const layers = layersOf(store);
  const layer = {};
  const result = layers.add(layer, work);
  const awaitsVerdict = (): boolean => !store.isDisposed && layers.stack.has(layer);
  return {
    result,
    confirm(remoteWork) {
      if (remoteWork !== undefined) expectFunction('confirm a change', remoteWork);
      if (awaitsVerdict()) layers.confirm(layer, remoteWork);
    },
    reject() {
      if (awaitsVerdict()) layers.reject(layer);
    },
  };
}

/**
 * Makes an optimistic write on subscribe. It is confirmed at the first value, which `onReply` gets as
 * a remote write, or at completion. It is rejected on an error, or on unsubscribing before that.
 */
export function optimistically<Reply, Result>(
  world: World,
  work: () => Result,
  onReply?: (reply: Reply, result: Result) => void,
): MonoTypeOperatorFunction<Reply> {
  storeOf(world, 'make an optimistic write');
  expectFunction('make an optimistic write', work);
  if (onReply !== undefined) expectFunction('confirm a change', onReply);
  return (request$) =>
    new Observable((subscriber) => {
      const pending = optimistic(world, work);
      subscriber.add(() => pending.reject());
      // A subscriber that heard of the write may have unsubscribed already.
      if (subscriber.closed) return undefined;
      return request$.subscribe({
        next(reply) {
          try {
            pending.confirm(
              onReply &&
                (() => {
                  onReply(reply, pending.result);
                }),
            );
          } catch (error) {
            return subscriber.error(error);
          }
          subscriber.next(reply);
        },
        error(error: unknown) {
          pending.reject();
          subscriber.error(error);
        },
        complete() {
          pending.confirm();
          subscriber.complete();
        },
      });
    });
}

/** Whether a pending change has spawned an entity, or has written to its components or links. */
export function isPending(entity: Entity): boolean {
  expectEntity('look for a pending change', entity);
  return entity.isAlive && layersOf(archetypeOf(entity).store).stack.touches(entity);
}

/** A state stream: `isPending` on subscribe, then each new answer. Completes when the entity leaves its world. */
export function isPending$(entity: Entity): Observable<boolean> {
  expectEntity('watch for a pending change', entity);
  return entityState(entity, (output) => {
    const { stack } = layersOf(archetypeOf(entity).store);
    output.addTeardown(stack.listeners.add(() => output.invalidate()));
    return {
      value: isPending(entity),
      noteChange: () => false,
      update() {
        const last = this.value;
        this.value = isPending(entity);
        return this.value !== last;
      },
    };
  });
}
