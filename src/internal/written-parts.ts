import type { Change, ChangeListener } from '../core/changes/change';
import { listenToEntity } from '../core/changes/entity-listeners';
import type { Kind } from '../core/component/kind';
import type { ComponentType } from '../core/component/types';
import type { Entity } from '../core/entity/entity';
import { listenToMembers, type QuerySource } from '../core/query/source';
import type { Store } from '../core/storage/store';
import type { RemoveListener } from '../support/listeners';
import { shareListeners } from '../support/shared-listeners';

/**
 * Hears what was written, without old values, so that no object is made for a write to fields.
 * Its methods take notes: they must not throw or write.
 */
export interface PartListener {
  /** A component or link was written. `replacedKind` is present if a component replaced another. */
  onPartWrite(entity: Entity, kind: Kind, op: Change['op'], replacedKind?: Kind): void;
  /** An entity entered or left, with all of its components and its own links. */
  onEntityWrite(entity: Entity, op: 'enter' | 'leave'): void;
  /** A link went with its source. Called after `onEntityWrite`, when the source holds no links. */
  onLinkLeave?(): void;
}

/** Listens to the kinds that `wants` picks, on every entity of a world and on its resources. */
export function listenToWorldParts(
  store: Store,
  wants: (kind: Kind) => boolean,
  listener: PartListener,
): RemoveListener[] {
  return [
    store.all.enterListeners.add((entity) => listener.onEntityWrite(entity, 'enter')),
    store.all.leaveListeners.add((entity) => listener.onEntityWrite(entity, 'leave')),
    store.changes.listen({ ...toChangeListener(listener), wants, wantsEnterAndLeave: false }),
  ];
}

/** Hears of the components and links that are written, and not of entities that enter or leave. */
export type PartWriteListener = Pick<PartListener, 'onPartWrite' | 'onLinkLeave'>;

/** The parts that a listener wants, both as a list and as a test. */
export interface WantedParts {
  readonly types: readonly ComponentType[];
  readonly wants: (kind: Kind) => boolean;
}

/**
 * Returns the function that has `listener` hear the resources and the members of one more query, or
 * without a query all entities. Other entities cost nothing. A write costs the same however many of
 * the queries hold its entity, unless they name a target.
 */
export function sharePartListener(
  store: Store,
  { types, wants }: WantedParts,
  listener: PartWriteListener,
): (source: QuerySource | undefined) => RemoveListener {
  const changeListener = toChangeListener(listener);
  const memberListener = { ...changeListener, types };
  const listenToResources = shareListeners<void>(() =>
    listenToEntity(store.world!.resources, changeListener),
  );
  return shareListeners((source) => {
    if (!source)
      return store.changes.listen({ ...changeListener, wants, wantsEnterAndLeave: false });
    const teardowns = [listenToMembers(source, memberListener), listenToResources()];
    if (source.filter.pairs.length > 0) teardowns.push(listenToMovedLinks(source, listener));
    return () => teardowns.forEach((remove) => remove());
  });
}

/** For a query that names a target, `listenToMembers` does not tell of links that only moved. */
function listenToMovedLinks(
  { store, members }: QuerySource,
  listener: PartWriteListener,
): RemoveListener {
  return store.changes.listen({
    wants: (kind) => kind.hasTargets(),
    wantsEnterAndLeave: false,
    onEdit() {},
    onChange({ op, entity, kind, moved }) {
      if (moved && members.has(entity)) listener.onPartWrite(entity, kind, op);
    },
  });
}

function toChangeListener(listener: PartWriteListener): ChangeListener {
  return {
    onEdit(edit) {
      listener.onPartWrite(edit.entity, edit.kind, 'change');
    },
    onChange({ op, entity, kind, target, replaced, withEntity }) {
      if (kind.isDerived) return;
      if (!withEntity && entity.isAlive) listener.onPartWrite(entity, kind, op, replaced?.kind);
      else if (target && op === 'remove') listener.onLinkLeave?.();
    },
  };
}
