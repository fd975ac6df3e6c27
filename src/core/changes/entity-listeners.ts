import { ListenerList, type RemoveListener } from '../../support/listeners';
import type { Kind } from '../component/kind';
import { definedKind } from '../component/type-keys';
import type { DeliveryQueue } from '../delivery/delivery-queue';
import type { Entity } from '../entity/entity';
import { listenersOf, setListeners } from '../storage/entity-data';
import { sendEdit, type Change, type ChangeListener } from './change';
import type { Edit } from './edit';

/** Hears the changes of one entity, in or out of a world. */
export interface EntityListener extends ChangeListener {
  /** The only type that the listener needs to hear of. Without it, the listener hears of all. */
  readonly type?: unknown;
  /** For a listener without a `type`: the types whose fields it follows. */
  readonly types?: readonly unknown[];
  /** Hears that the entity has left its world. */
  onLeave?(queue: DeliveryQueue): void;
}

/** An entity's listeners for one type, so that a write costs nothing for those of other types. */
export class EntityListenerGroup extends ListenerList<EntityListener> {
  nextGroup: EntityListenerGroup | undefined;

  constructor(readonly type: unknown) {
    super();
  }

  wants(kind: Kind): boolean {
    return this.type === undefined || kind.matchesType(this.type);
  }
}

/** Adds a listener to an entity. An entity without listeners holds no list. */
export function listenToEntity(entity: Entity, listener: EntityListener): RemoveListener {
  const kind = definedKind(listener.type);
  const type = kind?.type ?? listener.type;
  const group = groupOf(entity, type) ?? addGroup(entity, type);
  const remove = group.add(listener);
  let isListening = true;
  if (kind) kind.entityListenerCount++;
  return () => {
    if (!isListening) return;
    isListening = false;
    remove();
    if (kind) kind.entityListenerCount--;
    if (group.isEmpty) removeGroup(entity, group);
  };
}

/** The listeners that an entity has for exactly this type. */
export function groupOf(entity: Entity, type: unknown): EntityListenerGroup | undefined {
  let group = listenersOf(entity);
  while (group !== undefined && group.type !== type) group = group.nextGroup;
  return group;
}

export function hasEntityListener(entity: Entity, kind: Kind): boolean {
  for (let group = listenersOf(entity); group !== undefined; group = group.nextGroup) {
    if (group.wants(kind)) return true;
  }
  return false;
}

/** All of an entity's listeners. */
export function entityListenersOf(entity: Entity): EntityListener[] {
  const groups: EntityListenerGroup[] = [];
  for (let group = listenersOf(entity); group; group = group.nextGroup) groups.push(group);
  return groups.flatMap((group) => [...group]);
}

/** Returns whether any listener heard. */
export function notifyEntityOfEdit(edit: Edit, queue: DeliveryQueue): boolean {
  let wasHeard = false;
  for (let group = listenersOf(edit.entity); group !== undefined; group = group.nextGroup) {
    if (!group.wants(edit.kind)) continue;
    wasHeard = true;
    for (let node = group.first; node !== undefined; node = node.next) {
      sendEdit(node.listener, edit, queue);
    }
  }
  return wasHeard;
}

export function notifyEntityOfChange(change: Change, queue: DeliveryQueue): void {
  const { entity, kind, replaced } = change;
  for (let group = listenersOf(entity); group !== undefined; group = group.nextGroup) {
    if (!group.wants(kind) && !(replaced && group.wants(replaced.kind))) continue;
    for (let node = group.first; node; node = node.next) node.listener.onChange(change, queue);
  }
}

export function notifyEntityOfLeave(entity: Entity, queue: DeliveryQueue): void {
  for (let group = listenersOf(entity); group !== undefined; group = group.nextGroup) {
    for (let node = group.first; node; node = node.next) node.listener.onLeave?.(queue);
  }
}

function addGroup(entity: Entity, type: unknown): EntityListenerGroup {
  const group = new EntityListenerGroup(type);
  let last = listenersOf(entity);
  while (last?.nextGroup) last = last.nextGroup;
  if (last) last.nextGroup = group;
  else setListeners(entity, group);
  return group;
}

function removeGroup(entity: Entity, group: EntityListenerGroup): void {
  let previous = listenersOf(entity)!;
  if (previous === group) return setListeners(entity, group.nextGroup);
  while (previous.nextGroup !== group) previous = previous.nextGroup!;
  previous.nextGroup = group.nextGroup;
}
