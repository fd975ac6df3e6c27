import { filter, type Observable } from 'rxjs';
import { COMPLETE } from '../core/delivery/delivery-queue';
import { stream, type QueuedSubscriber } from '../core/delivery/queued-subscriber';
import type { Entity } from '../core/entity/entity';
import type { Query } from '../core/query/query';
import { listenToMembers, type QuerySource } from '../core/query/source';
import type { Frames } from '../core/system/frames';
import { framesOf } from '../core/world/world';
import { report } from '../support/errors/report';
import type { Listener, RemoveListener } from '../support/listeners';

/** Hears what the world shows of a query, rollbacks and pending changes included. It only takes notes. */
export interface QueryListener {
  readonly onEnterOrLeave: Listener<Entity>;
  readonly onChange: Listener<Entity>;
  readonly onBulkChange: () => void;
}

/** What `QueryInternals.differences` hands to the function that connects a subscriber. */
export interface DifferenceOutput<T> {
  readonly emit: (value: T) => void;
  /** Asks for a comparison when the write, the batch or the frame is over. */
  readonly invalidate: () => void;
  /** Compares at once, or after the running transaction. The caller holds the queue. */
  readonly compare: () => void;
  readonly complete: () => void;
  readonly addTeardown: (...teardowns: RemoveListener[]) => void;
}

/** Queued in place of a value, to compare once a transaction is over. */
const COMPARE = Symbol('compare');

/** What an entry point needs to mirror a query's values, direct writes included. */
export class QueryInternals {
  readonly #frames: Frames;
  readonly #source: QuerySource;

  constructor(query: Query) {
    this.#source = query.source;
    this.#frames = framesOf(query.source.store.world!, 'follow frames');
  }

  /** See `Frames.progress`. */
  get progress(): number {
    return this.#frames.progress;
  }

  /** The values that the query's callbacks get for a member. */
  valuesOf(member: Entity): unknown[] {
    const { filter, members } = this.#source;
    return filter.values.map((type) => members.read(member, type));
  }

  /** Whether one member comes before another in the query's order. */
  precedes(member: Entity, other: Entity): boolean {
    const { members } = this.#source;
    members.ensureRows();
    return members.rowOf(member) < members.rowOf(other);
  }

  listen({ onEnterOrLeave, onChange, onBulkChange }: QueryListener): RemoveListener[] {
    const { filter, members } = this.#source;
    return [
      members.enterListeners.add(onEnterOrLeave),
      members.leaveListeners.add(onEnterOrLeave),
      listenToMembers(this.#source, {
        types: filter.named,
        onChange: ({ entity }) => onChange(entity),
        onEdit: ({ entity }) => onChange(entity),
        onBulkEdit: onBulkChange,
      }),
    ];
  }

  /** Runs `work`, and delivers what it queued. Unlike a batch, it works in a disposed world. */
  hold(work: () => void): void {
    this.#source.store.queue.hold(work);
  }

  /**
   * A stream of the differences between moments. `connect` returns the function that compares and
   * emits. That runs on subscribe, between the phases of a frame and when `output` asks, but never
   * inside a transaction, so it sees no write that is taken back.
   */
  differences<T>(connect: (output: DifferenceOutput<T>) => () => void): Observable<T> {
    const { queue } = this.#source.store;
    const { stageListeners } = this.#frames;
    const queued$ = stream<T | { [COMPARE]: () => void }>(queue, (output) => {
      const compare = (): void => {
        if (output.subscriber.closed) return;
        if (queue.rollback) return output.emit({ [COMPARE]: compare });
        try {
          emitDifferences();
        } catch (error) {
          report(error);
        }
      };
      const emitDifferences = connect({
        compare,
        emit: (value) => output.emit(value),
        invalidate: () => output.invalidate(),
        complete: () => queue.push(output as QueuedSubscriber<unknown>, COMPLETE),
        addTeardown: (...teardowns) => output.addTeardown(...teardowns),
      });
      output.refresh = compare;
      output.addTeardown(stageListeners.add(compare));
      compare();
    });
    return queued$.pipe(
      filter((value): value is T => {
        const compare = (value as { [COMPARE]?: () => void })[COMPARE];
        compare?.();
        return !compare;
      }),
    );
  }
}
