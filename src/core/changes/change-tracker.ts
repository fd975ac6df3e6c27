import {
  addListener,
  notifyAll,
  type Listener,
  type RemoveListener,
} from '../../support/listeners';
import type { Kind } from '../component/kind';
import type { DeliveryQueue } from '../delivery/delivery-queue';
import type { Entity } from '../entity/entity';
import { listenersOf, setListeners } from '../storage/entity-data';
import type { Change, EntityListener } from './change';

/** Listens to some kinds of component, on every entity of a world. */
export interface KindListener {
  wants(kind: Kind): boolean;
  onChange(change: Change): void;
  /** Whether the listener goes out of date if a field is written and not announced. */
  readonly followsFields: boolean;
  /** Whether the listener needs the components that enter and leave the world with their entity. */
  readonly wantsEnterAndLeave: boolean;
}

/**
 * The record of changes of one store. A write notes its changes while it alters the data, and
 * publishes them once the queries are up to date. It notes nothing that nobody listens to.
 */
export class ChangeTracker {
  /** Numbers the steps, so that a tap can tell which changes belong together. */
  step = 0;
  /** The name of the outermost named batch, while it runs and is delivered. */
  action: string | undefined;
  /** Hears the changes of components that have hooks. */
  hooks: Listener<Change> | undefined;
  /** Hear what `update` wrote to a component that then went: no stream tells of it, but an undo needs it. */
  readonly removedComponentListeners: Listener<Change>[] = [];
  #wantsEnterAndLeave = false;
  readonly #queue: DeliveryQueue;
  readonly #listeners: KindListener[] = [];
  readonly #notes: Change[] = [];
  #callbacksByKind: (Listener<Change>[] | undefined)[] = [];

  constructor(queue: DeliveryQueue) {
    this.#queue = queue;
  }

  listen(listener: KindListener): RemoveListener {
    const removeListener = addListener(this.#listeners, listener);
    const review = (): void => {
      this.#callbacksByKind = [];
      this.#wantsEnterAndLeave = this.#listeners.some((other) => other.wantsEnterAndLeave);
    };
    review();
    return () => {
      removeListener();
      review();
    };
  }

  /** Whether anything listens to this kind, on every entity or on this one. */
  isObserved(entity: Entity, kind: Kind): boolean {
    return (
      kind.hasHooks ||
      listenersOf(entity) !== undefined ||
      (this.#listeners.length > 0 && this.#listenersFor(kind).length > 0)
    );
  }

  /** Whether to record the components of this kind that enter and leave with their entity. */
  wantsEnterAndLeave(kind: Kind): boolean {
    return kind.hasHooks || (this.#wantsEnterAndLeave && this.#listenersFor(kind).length > 0);
  }

  /** Tells an entity's own listeners that it has left the world. */
  notifyLeave(entity: Entity): void {
    this.tellEntity(entity);
  }

  /** Whether a listener on every entity follows the fields of this kind. */
  followsFields(kind: Kind): boolean {
    return this.#listeners.some(({ wants, followsFields }) => followsFields && wants(kind));
  }

  record(change: Change): void {
    this.#notes.push(change);
  }

  /** Ends a step: tells the listeners what was noted. */
  publish(): void {
    if (this.#notes.length > 0) this.#tellNotes();
    this.step = (this.step + 1) & 0x3fffffff;
  }

  /** Tells the listeners of one change. */
  notify(change: Change): void {
    const { kind, replaced } = change;
    if (kind.hasHooks || replaced?.kind.hasHooks) this.hooks?.(change);
    if (replaced && replaced.kind !== kind) this.#tellAcrossKinds(change, replaced);
    else if (this.#listeners.length > 0) notifyAll(this.#listenersFor(kind), change);
    if (!change.withEntity) this.tellEntity(change.entity, change);
  }

  /** Tells of fields written to a component that has gone from the world, which is no event. */
  tellStray(change: Change): void {
    const stray = { ...change, isStray: true };
    notifyAll(this.removedComponentListeners, stray);
    this.tellEntity(stray.entity, stray);
  }

  /** Tells one entity's own listeners of a change, or, with none, that it has left. */
  tellEntity(entity: Entity, change?: Change): void {
    const listeners = listenersOf(entity);
    if (listeners) for (let i = 0; i < listeners.length; i++) listeners[i](change, this.#queue);
  }

  #tellNotes(): void {
    const notes = this.#notes;
    for (let i = 0; i < notes.length; i++) this.notify(notes[i]);
    // Setting the length would give up the array's memory each time.
    while (notes.length > 0) notes.pop();
  }

  /** One class replaced another under a symbol: to a tap on either class, that is no change. */
  #tellAcrossKinds(change: Change, replaced: NonNullable<Change['replaced']>): void {
    const { entity, kind, value } = change;
    for (const { wants, onChange } of this.#listeners) {
      if (wants(replaced.kind))
        onChange(wants(kind) ? change : { op: 'remove', entity, ...replaced });
      else if (wants(kind)) onChange({ op: 'add', entity, kind, value });
    }
  }

  #listenersFor(kind: Kind): Listener<Change>[] {
    return this.#callbacksByKind[kind.id] ?? this.#collect(kind);
  }

  #collect(kind: Kind): Listener<Change>[] {
    const listeners = this.#listeners.filter(({ wants }) => wants(kind));
    const callbacks = listeners.map(({ onChange }) => onChange);
    this.#callbacksByKind[kind.id] = callbacks;
    return callbacks;
  }
}

/** Listens to one entity, for the fields of one type or for less. An entity without listeners holds no list. */
export function listenToEntity(
  entity: Entity,
  listener: EntityListener,
  follows?: unknown,
): RemoveListener {
  listener.follows = follows;
  const listeners = listenersOf(entity) ?? [];
  const removeListener = addListener(listeners, listener);
  setListeners(entity, listeners);
  return () => {
    removeListener();
    if (listenersOf(entity)?.length === 0) setListeners(entity, undefined);
  };
}

/** Like `tapEntity`, but the listener hears each change before the entity's other listeners do. */
export function listenToEntityFirst(entity: Entity, listener: EntityListener): RemoveListener {
  const removeListener = listenToEntity(entity, listener);
  const listeners = listenersOf(entity)!;
  listeners.unshift(listeners.pop()!);
  return removeListener;
}
