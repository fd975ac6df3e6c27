import { Observable } from 'rxjs';
import type { ComponentType } from '../component/types';
import type { Entity } from '../entity/entity';
import { concerns, type Change, type EntityListener } from '../changes/change';
import { differsFrom, NetChange } from '../changes/net-change';
import { listenToEntity } from '../changes/change-tracker';
import { archetypeOf, valueFor } from '../storage/entity-data';
import { EntitySubscriber } from './entity-subscriber';
import type { DeliveryQueue } from './delivery-queue';
import { QueuedSubscriber } from './queued-subscriber';

/** The components of the changes to one entity that `wants` picks, in or out of a world. */
export function entityEvents<T>(entity: Entity, wants: (change: Change) => boolean): Observable<T> {
  return new Observable((subscriber) => {
    const output = new QueuedSubscriber(subscriber, archetypeOf(entity).store.queue);
    const listener: EntityListener = (change, queue) => {
      if (output.queue !== queue) follow(output, queue, change);
      if (change && wants(change)) output.emit(change.value as T);
    };
    output.addTeardown(listenToEntity(entity, listener));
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
  start: (output: QueuedSubscriber<T>) => EntityWatch<T>,
): Observable<T> {
  return new Observable((subscriber) => {
    const output = new EntitySubscriber(subscriber, archetypeOf(entity).store.queue);
    const watch = start(output);
    output.refresh = () => watch.update() && output.emit(watch.value);
    const listener: EntityListener = (change, queue) => {
      if (output.queue !== queue) follow(output, queue, change);
      if (change === undefined) output.complete();
      else if (watch.note(change)) output.invalidate();
    };
    output.addTeardown(listenToEntity(entity, listener, watch.type));
    // Only the resources are still in a world that is disposed.
    if (output.queue.isClosed) output.complete();
    output.queue.hold(() => subscriber.next(watch.value));
  });
}

/** Watches an entity's value for a type. It differs if it is another object, or a field differs. */
export class ComponentWatch implements EntityWatch<object | undefined> {
  value: object | undefined;
  /** A lone edit is the common case, and is only put in a drift once a second change follows. */
  #loneEdit: Change | undefined;
  #drift: NetChange | undefined;
  /** Whether more than fields has changed, so that the type must be looked up again. */
  #mayBeOther = false;

  constructor(
    readonly entity: Entity,
    readonly type: ComponentType,
  ) {
    this.value = valueFor(entity, type);
  }

  note(change: Change): boolean {
    const { value } = this;
    if (change.edits === undefined) this.#mayBeOther = true;
    if (change.target && (change.moved || !concerns(change, this.type))) return false;
    if (change.value !== value && !(value && change.replaced?.value === value)) {
      return !!change.replaced || change.kind.matchesType(this.type);
    }
    if (this.#loneEdit) (this.#drift = new NetChange(this.#loneEdit)).note(this.#loneEdit);
    this.#loneEdit = !this.#drift && change.edits ? change : undefined;
    if (!this.#loneEdit) (this.#drift ??= new NetChange(change)).note(change);
    return true;
  }

  update(): boolean {
    const last = this.value;
    if (this.#mayBeOther) this.value = valueFor(this.entity, this.type);
    const edit = this.#loneEdit;
    const differs =
      this.value !== last || (edit ? differsFrom(edit.value, edit.edits!) : !!this.#drift?.differs);
    this.#drift = this.#loneEdit = undefined;
    this.#mayBeOther = false;
    return differs;
  }
}

/** Takes a output along with its entity, from one world's queue to the next. */
function follow<T>(output: QueuedSubscriber<T>, queue: DeliveryQueue, change?: Change): void {
  // While the old queue is held, it may have earlier events that these must not overtake.
  if (output.queue.holdCount === 0) output.queue = queue;
  else if (change) output.queue.afterWrite(change.kind);
}
