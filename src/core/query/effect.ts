import { from, Observable, type ObservableInput, type Subscription } from 'rxjs';
import { tearDown, teardownOf, withDispose } from '../../support/bag/teardown';
import { RevertibleMap } from '../../support/revertible';
import { sameItems } from '../../support/values/same-items';
import type { DeliveryQueue } from '../delivery/delivery-queue';
import { QueuedSubscriber, stream } from '../delivery/queued-subscriber';
import type { Entity } from '../entity/entity';
import { listenToMembers, type QuerySource } from './source';

type Start<R> = (entity: Entity, ...values: unknown[]) => R;

/** One call of an effect, for one entity with one set of values. */
interface Run {
  /** Set as it starts. */
  values?: readonly unknown[];
  wasSkipped?: boolean;
  cleanup?: unknown;
}

/** A list of entities that effects can follow. */
export interface EffectSource {
  readonly queue: DeliveryQueue;
  /** What the stream is about, so that tools can count the subscribers. */
  readonly topic?: object;
  has(entity: Entity): boolean;
  valuesOf(entity: Entity): readonly unknown[];
  /** Calls `onEnter` for the present members, and adds to `output` the listeners that tell of the rest. */
  listen(output: QueuedSubscriber<never>, handlers: EffectHandlers): void;
}

export interface EffectHandlers {
  onEnter(entity: Entity): void;
  onLeave(entity: Entity): void;
  /** One of a member's values may be another object. */
  onChange(entity: Entity): void;
}

export function queryEffectSource(source: QuerySource): EffectSource {
  const { store, members, filter } = source;
  return {
    queue: store.queue,
    topic: members,
    has: (entity) => members.has(entity),
    valuesOf: (entity) => filter.values.map((type) => members.read(entity, type)),
    listen(output, { onEnter, onLeave, onChange }) {
      members.entities.forEach(onEnter);
      output.addTeardown(
        members.enterListeners.add(onEnter),
        members.leaveListeners.add(onLeave),
        listenToMembers(source, {
          types: filter.values,
          // After an edit the values are the same objects, so nothing restarts.
          onEdit() {},
          onBulkEdit() {},
          onChange: ({ entity }) => onChange(entity),
        }),
      );
    },
  };
}

/**
 * Calls `start` for each member, and tears down what it returned when the member leaves, when one
 * of its values is replaced (and then starts again), and when the subscription ends.
 */
export function runEffect(
  source: EffectSource,
  start: Start<unknown>,
  complete?: () => void,
): Subscription & Disposable {
  const { queue, topic } = source;
  /** The runs that have started and not stopped, as of the last delivery. */
  const running = new Set<Run>();
  const stop = (run: Run): void => {
    if (running.delete(run)) tearDown(run.cleanup);
  };

  const jobs$ = stream<() => void>(
    queue,
    (output) => {
      /** The run that each member should have, as of the last write. */
      const due = new RevertibleMap<Entity, Run>(output);
      // Cleanups run even when an endless reaction has the starts muted.
      const stops = new QueuedSubscriber(output.subscriber, queue);
      stops.canBeMuted = false;
      const enter = (entity: Entity): void => {
        const run: Run = {};
        due.set(entity, run);
        output.emit(() => {
          if (due.entries.get(entity) !== run) return;
          // A view learns late that an entity has left. If it is back by then, `restartIfReplaced` starts it.
          run.wasSkipped = !source.has(entity);
          if (run.wasSkipped) return;
          run.values = source.valuesOf(entity);
          run.cleanup = teardownOf(start(entity, ...run.values));
          running.add(run);
          if (output.subscriber.closed) stop(run);
        });
      };
      const leave = (entity: Entity): void => {
        const run = due.entries.get(entity)!;
        due.delete(entity);
        stops.emit(() => stop(run));
      };
      const restartIfReplaced = (entity: Entity): void => {
        const { values, wasSkipped } = due.entries.get(entity) ?? {};
        if (!wasSkipped && (!values || sameItems(values, source.valuesOf(entity)))) return;
        leave(entity);
        enter(entity);
      };
      source.listen(output as QueuedSubscriber<never>, {
        onEnter: enter,
        onLeave: leave,
        onChange: restartIfReplaced,
      });
      output.addTeardown(() => running.forEach(stop));
    },
    topic,
  );
  return withDispose(jobs$.subscribe({ next: (job) => job(), complete }));
}

/** Merges one inner stream per member. An error in any of them ends the whole, as with `mergeMap`. */
export function perEntity<T>(
  source: QuerySource,
  project: Start<ObservableInput<T>>,
): Observable<T> {
  return new Observable((subscriber) => {
    const next = (value: T): void => subscriber.next(value);
    const error = (cause: unknown): void => subscriber.error(cause);
    const start: Start<unknown> = (...member) => {
      try {
        return subscriber.closed || from(project(...member)).subscribe({ next, error });
      } catch (cause) {
        return error(cause);
      }
    };
    return runEffect(queryEffectSource(source), start, () => subscriber.complete());
  });
}
