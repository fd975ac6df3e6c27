import type { RemoveListener } from '../../support/listeners';
import { concerns, sendEdit, type Change } from '../changes/change';
import { listenToEntity, type EntityListener } from '../changes/entity-listeners';
import type { MemberListener } from '../changes/world-listeners';
import type { ComponentType } from '../component/types';
import type { Entity } from '../entity/entity';
import type { MemberList } from '../storage/member-list';
import type { Store } from '../storage/store';
import type { Filter } from './filter';

/** What a query is made of. */
export interface QuerySource {
  readonly store: Store;
  readonly filter: Filter;
  readonly members: MemberList;
}

/**
 * Tells a listener of the changes to its types on the query's members, and on no other entity. The
 * listener does not hear the step in which an entity leaves, and may hear the one in which it enters.
 * It hears of all links of a relation that it names, so it asks `isAbout` of a change with a target.
 */
export function listenToMembers(source: QuerySource, listener: MemberListener): RemoveListener {
  const { store, members, filter } = source;
  const remove =
    filter.pairs.length === 0
      ? members.changeListeners.add(listener)
      : listenToEachMember(members, listener);
  let isListening = true;
  store.changes.listeners.countMemberListener(listener.types, 1);
  return () => {
    if (!isListening) return;
    isListening = false;
    remove();
    store.changes.listeners.countMemberListener(listener.types, -1);
  };
}

/** Whether a change is to the value of one of the types. Moving a link changes no value. */
export function isAbout(
  change: Pick<Change, 'kind' | 'target' | 'moved'>,
  types: readonly ComponentType[],
): boolean {
  if (change.moved) return false;
  const { kind, target } = change;
  for (let i = 0; i < types.length; i++) {
    if (concerns(change, types[i]) && (!target || kind.coversTarget(types[i], target))) return true;
  }
  return false;
}

/** Adapts a listener for some types to an entity, whose listeners hear of every type. */
export function toEntityListener(listener: MemberListener): EntityListener {
  const { types, followsFields } = listener;
  return {
    followsFields,
    types,
    onEdit(edit, queue) {
      if (isAbout(edit, types)) sendEdit(listener, edit, queue);
    },
    onChange(change, queue) {
      const { entity, kind, value, replaced } = change;
      const wantsNew = isAbout(change, types);
      const wantsOld = replaced && replaced.kind !== kind ? isAbout(replaced, types) : wantsNew;
      if (wantsNew && wantsOld) listener.onChange(change, queue);
      else if (wantsNew) listener.onChange({ op: 'add', entity, kind, value }, queue);
      else if (wantsOld) listener.onChange({ op: 'remove', entity, ...replaced! }, queue);
    },
  };
}

/** No archetype leads to a query that names a target, so each of its members holds the listener. */
function listenToEachMember(members: MemberList, listener: MemberListener): RemoveListener {
  const entityListener = toEntityListener(listener);
  const removers = new Map<Entity, RemoveListener>();
  const follow = (entity: Entity): void => {
    removers.set(entity, listenToEntity(entity, entityListener));
  };
  members.entities.forEach(follow);
  const removeEnterListener = members.enterListeners.add(follow);
  const removeLeaveListener = members.leaveListeners.add((entity) => {
    removers.get(entity)!();
    removers.delete(entity);
  });
  return () => {
    removeEnterListener();
    removeLeaveListener();
    for (const remove of removers.values()) remove();
    removers.clear();
  };
}
