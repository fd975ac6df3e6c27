import { ListenerList, type Listener, type RemoveListener } from '../../support/listeners';
import type { Kind } from '../component/kind';
import type { DeliveryQueue } from '../delivery/delivery-queue';
import type { Entity } from '../entity/entity';
import { archetypeOf } from '../storage/entity-data';
import { sendEdit, type Change, type ChangeListener } from './change';
import { Edit } from './edit';
import {
  hasEntityListener,
  notifyEntityOfChange,
  notifyEntityOfEdit,
  notifyEntityOfLeave,
} from './entity-listeners';
import { openLoops, reconcileAnnouncement, reconcileEdit } from './open-loops';
import { WorldListeners, type KindListener } from './world-listeners';

/**
 * Passes one store's changes to the listeners that they concern: those of the kind, those of the
 * queries that the entity is in, and those of the entity.
 *
 * A write that adds or removes components records its changes while it alters the data, and
 * publishes them once the queries are up to date. A write to fields is passed on as an `Edit`.
 * Nothing is recorded that nobody listens to.
 */
export class ChangeTracker {
  /** Numbers the steps, so that a listener can tell which changes belong together. */
  step = 0;
  /** The name of the outermost named batch, while it runs and is delivered. */
  action: string | undefined;
  /** Hears the changes of components that have `onAttach` or `onDetach`. */
  hooks: Listener<Change> | undefined;
  /** Hear what `update` wrote to a component that then went. No stream tells of that, but an undo needs it. */
  readonly removedComponentListeners = new ListenerList<Listener<Change>>();
  readonly listeners = new WorldListeners();
  readonly #queue: DeliveryQueue;
  readonly #recorded: Change[] = [];
  #spareEdit: Edit | undefined;

  constructor(queue: DeliveryQueue) {
    this.#queue = queue;
  }

  listen(listener: KindListener): RemoveListener {
    return this.listeners.addKindListener(listener);
  }

  /** Whether anything may be listening to this kind on this entity. */
  isObserved(entity: Entity, kind: Kind): boolean {
    return kind.hasHooks || this.isKindObserved(kind) || hasEntityListener(entity, kind);
  }

  /** Whether anything listens to this kind, besides listeners on single entities. */
  isKindObserved(kind: Kind): boolean {
    const { kindListeners, hasMemberListeners } = this.listeners.audienceOf(kind);
    return hasMemberListeners || kindListeners.length > 0;
  }

  /** Whether to record the components of this kind that enter and leave with their entity. */
  wantsEnterAndLeave(kind: Kind): boolean {
    return kind.hasHooks || this.listeners.audienceOf(kind).wantsEnterAndLeave;
  }

  record(change: Change): void {
    this.#recorded.push(change);
  }

  /** Whether the step that is under way has added, removed or replaced a component of this kind. */
  hasRecorded(kind: Kind): boolean {
    return this.#recorded.some((change) => change.kind === kind);
  }

  /** Ends a step, and passes on what was recorded in it. */
  publish(): void {
    if (this.#recorded.length > 0) this.#notifyOfRecorded();
    this.step = (this.step + 1) & 0x3fffffff;
  }

  /** Gives an `Edit` for one write. Hand it back to `endEdit`, so that the next write can use it. */
  beginEdit(entity: Entity, kind: Kind, value: object, target: Entity | undefined): Edit {
    const edit = this.#spareEdit ?? new Edit();
    this.#spareEdit = undefined;
    edit.begin(entity, kind, value, target);
    return edit;
  }

  endEdit(edit: Edit): void {
    edit.end();
    this.#spareEdit = edit;
  }

  /** Passes on a write to fields. Returns whether any listener heard. */
  notifyOfEdit(edit: Edit): boolean {
    if (openLoops.length > 0) reconcileEdit(edit);
    const queue = this.#queue;
    if (edit.isAfterRemoval) {
      this.removedComponentListeners.notify(edit.toChange());
      return notifyEntityOfEdit(edit, queue);
    }
    const { kindListeners, hasMemberListeners } = this.listeners.audienceOf(edit.kind);
    for (let i = 0; i < kindListeners.length; i++) sendEdit(kindListeners[i], edit, queue);
    if (hasMemberListeners) {
      const listeners = this.listeners.memberListenersOf(archetypeOf(edit.entity), edit.kind);
      for (let i = 0; i < listeners.length; i++) sendEdit(listeners[i], edit, queue);
    }
    return notifyEntityOfEdit(edit, queue) || hasMemberListeners || kindListeners.length > 0;
  }

  /** Tells an entity's own listeners that it has left the world. */
  notifyOfLeave(entity: Entity): void {
    notifyEntityOfLeave(entity, this.#queue);
  }

  #notifyOfRecorded(): void {
    const recorded = this.#recorded;
    for (let i = 0; i < recorded.length; i++) this.#notifyOfChange(recorded[i]);
    // Setting the length would give up the array's memory each time.
    while (recorded.length > 0) recorded.pop();
  }

  #notifyOfChange(change: Change): void {
    const { op, kind, value, replaced } = change;
    const isDirectWrite = op === 'change' && !change.moved && (replaced ?? change).value === value;
    if (isDirectWrite && openLoops.length > 0) reconcileAnnouncement(change);
    if (kind.hasHooks || replaced?.kind.hasHooks) this.hooks?.(change);
    if (replaced && replaced.kind !== kind) this.#notifyOfOtherKind(change, replaced);
    else
      for (const listener of this.#listenersOf(change, kind))
        listener.onChange(change, this.#queue);
    if (!change.withEntity) notifyEntityOfChange(change, this.#queue);
  }

  /** One kind replaced another in a shared slot. To a listener for one kind alone, that is a removal or an add. */
  #notifyOfOtherKind(change: Change, replaced: NonNullable<Change['replaced']>): void {
    const { entity, kind, value } = change;
    const ofOld = new Set(this.#listenersOf(change, replaced.kind));
    const ofNew = new Set(this.#listenersOf(change, kind));
    for (const listener of ofOld) {
      const seen: Change = ofNew.delete(listener) ? change : { op: 'remove', entity, ...replaced };
      listener.onChange(seen, this.#queue);
    }
    for (const listener of ofNew)
      listener.onChange({ op: 'add', entity, kind, value }, this.#queue);
  }

  #listenersOf({ entity, withEntity }: Change, kind: Kind): readonly ChangeListener[] {
    const { kindListeners, hasMemberListeners } = this.listeners.audienceOf(kind);
    if (withEntity || !hasMemberListeners) return kindListeners;
    const memberListeners = this.listeners.memberListenersOf(archetypeOf(entity), kind);
    return kindListeners.length === 0 ? memberListeners : [...kindListeners, ...memberListeners];
  }
}
