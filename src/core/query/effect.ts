import { from, Observable, type ObservableInput, type Subscription } from 'rxjs';
import { tearDown, teardownOf, withDispose } from '../../support/bag/teardown';
import { RevertibleMap } from '../../support/revertible';
import { sameItems } from '../../support/values/same-items';
import { QueuedSubscriber, stream } from '../delivery/queued-subscriber';
import type { Entity } from '../entity/entity';
import { listenToMembers, type QuerySource } from './source';

type Start<R> = (entity: Entity, ...values: unknown[]) => R;

/** One call of an effect, for one entity with one set of values. */
interface Run {
  /** Set as it starts. */
  values?: unknown[];
  cleanup?: unknown;
}

/**
 * Calls `start` for each member, and tears down what it returned when the member leaves, when one
 * of its values is replaced (and then starts again), and when the subscription ends.
 */
export function runEffect(
  source: QuerySource,
  start: Start<unknown>,
  complete?: () => void,
): Subscription & Disposable {
  const { store, members, filter } = source;
  const read = (entity: Entity): unknown[] =>
    filter.values.map((type) => members.read(entity, type));
  /** The runs that have started and not stopped, as of the last delivery. */
  const running = new Set<Run>();
  const stop = (run: Run): void => {
    if (running.delete(run)) tearDown(run.cleanup);
  };

  const jobs$ = stream<() => void>(
    store.queue,
    (output) => {
      /** The run that each member should have, as of the last write. */
      const due = new RevertibleMap<Entity, Run>(output);
      // Cleanups run even when an endless reaction has the starts muted.
      const stops = new QueuedSubscriber(output.subscriber, store.queue);
      stops.canBeMuted = false;
      const enter = (entity: Entity): void => {
        const run: Run = {};
        due.set(entity, run);
        output.emit(() => {
          if (due.entries.get(entity) !== run) return;
          run.values = read(entity);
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
      members.entities.forEach(enter);
      output.addTeardown(
        members.enterListeners.add(enter),
        members.leaveListeners.add(leave),
        listenToMembers(source, {
          types: filter.values,
          // After an edit the values are the same objects, so nothing restarts.
          onEdit() {},
          onChange({ entity }) {
            const values = due.entries.get(entity)?.values;
            if (!values || sameItems(values, read(entity))) return;
            leave(entity);
            enter(entity);
          },
        }),
        () => running.forEach(stop),
      );
    },
    members,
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
    return runEffect(source, start, () => subscriber.complete());
  });
}
