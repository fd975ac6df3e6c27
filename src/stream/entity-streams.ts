import { Observable } from 'rxjs';
import type { ComponentType } from '../component/types';
import type { Entity } from '../entity/entity';
import { concerns, type Change } from '../record/change';
import { Drift } from '../record/drift';
import { tapEntity } from '../record/journal';
import { shapeOf, valueFor } from '../storage/entity-data';
import { Sink } from './sink';

/** The components of the changes to one entity that `wants` picks, in or out of a world. */
export function entityEvents<T>(entity: Entity, wants: (change: Change) => boolean): Observable<T> {
  return new Observable((subscriber) => {
    const sink = follow(entity, new Sink(subscriber, shapeOf(entity).store.queue), (change) => {
      if (change && wants(change)) sink.emit(change.value as T);
    });
  });
}

/** Follows one value of an entity for a state stream. */
export interface EntityWatch<T> {
  /** The type whose fields it follows, if any. */
  readonly type?: ComponentType;
  /** The value that was last given. */
  value: T;
  /** Hears a change of the entity, and says whether the value may now differ. */
  note(change: Change): boolean;
  /** Brings `value` up to date, and says whether there is anything to emit. */
  update(): boolean;
}

/** A state stream of one entity, which completes when that leaves its world. */
export function entityState<T>(
  entity: Entity,
  start: (sink: Sink<T>) => EntityWatch<T>,
): Observable<T> {
  return new Observable((subscriber) => {
    const sink = new Sink(subscriber, shapeOf(entity).store.queue);
    const watch = start(sink);
    sink.refresh = () => watch.update() && sink.emit(watch.value);
    follow(
      entity,
      sink,
      (change) => (change ? watch.note(change) && sink.invalidate() : sink.complete()),
      watch.type,
    );
    sink.queue.hold(() => subscriber.next(watch.value));
  });
}

/** Watches an entity's value for a type. It differs if it is another object, or a field differs. */
export class ComponentWatch implements EntityWatch<object | undefined> {
  value: object | undefined;
  /** A lone edit is sure to differ, so it is only put in a drift once a second change follows. */
  #loneEdit: Change | undefined;
  #drift: Drift | undefined;

  constructor(
    readonly entity: Entity,
    readonly type: ComponentType,
  ) {
    this.value = valueFor(entity, type);
  }

  note(change: Change): boolean {
    const { value } = this;
    if (change.target && (change.moved || !concerns(change, this.type))) return false;
    if (change.value !== value && !(value && change.replaced?.value === value)) {
      return !!change.replaced || change.kind.answers(this.type);
    }
    if (this.#loneEdit) (this.#drift = new Drift(this.#loneEdit)).note(this.#loneEdit);
    this.#loneEdit = !this.#drift && change.edits ? change : undefined;
    if (!this.#loneEdit) (this.#drift ??= new Drift(change)).note(change);
    return true;
  }

  update(): boolean {
    const value = valueFor(this.entity, this.type);
    const differs = !!this.#loneEdit || value !== this.value || !!this.#drift?.differs;
    this.value = value;
    this.#drift = this.#loneEdit = undefined;
    return differs;
  }
}

/** Taps an entity for a sink, which goes with it from one world's queue to the next. */
function follow<T>(
  entity: Entity,
  sink: Sink<T>,
  listener: (change?: Change) => void,
  type?: ComponentType,
): Sink<T> {
  sink.own(
    tapEntity(
      entity,
      (change, queue) => {
        // While the old queue is held, it may have earlier events that these must not overtake.
        if (sink.queue.holds === 0) sink.queue = queue;
        else if (sink.queue !== queue && change) sink.queue.wrote(change.kind);
        listener(change);
      },
      type,
    ),
  );
  return sink;
}
