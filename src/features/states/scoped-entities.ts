// A scoped entity is one that has `During(state)`. It is removed by the very write that ends the
// world's state, so a transaction, an undo step or a pending change holds the write and the removal.
import type { Subscriber } from 'rxjs';
import type { Change } from '../../core/changes/change';
import { Disabled } from '../../core/component/definition';
import { definedKind } from '../../core/component/type-keys';
import type { ComponentType } from '../../core/component/types';
import { QueuedSubscriber } from '../../core/delivery/queued-subscriber';
import type { Entity } from '../../core/entity/entity';
import { optional } from '../../core/query/terms';
import { statePerStore, type Store } from '../../core/storage/store';
import { storeOf, type World } from '../../core/world/world';
import { removeEntity } from '../../core/write/entities';
import { addToArray, type RemoveListener } from '../../support/listeners';
import { baseOf } from '../optimistic/base';
import type { StateKind } from './state-kind';

/** `during` is the set of the entity's `During` tag. */
type HoldPredicate = (entity: Entity, during: ComponentType) => boolean;

const scopesOf = /* @__PURE__ */ statePerStore(() => ({
  holds: [] as HoldPredicate[],
  /** The entities that were in the world before it entered their state. */
  early: new WeakSet<Entity>(),
  /** The states that only a pending change has left, and whose remaining entities wait for the base to leave too. */
  postponed: new Set<StateKind>(),
}));

/** Keeps the scoped entities that `isHeld` picks in the world, such as those that another world removes. */
export function holdScopedEntities(world: World, isHeld: HoldPredicate): RemoveListener {
  return addToArray(scopesOf(storeOf(world, 'hold entities')).holds, isHeld);
}

/** Removes the entities of a state that the world is about to leave. */
export function removeScopedEntities(store: Store, state: StateKind): void {
  for (const entity of scopedEntitiesOf(store, state)) removeEntity(entity);
}

/** Notes the entities of a state that the world is about to enter. Reverting that write keeps them. */
export function noteEarlyEntities(store: Store, state: StateKind): void {
  // A replay or a remote write may enter a state that a pending change has shown all along.
  if (isEnteredByPendingChange(store, state)) return;
  for (const entity of scopedEntitiesOf(store, state)) scopesOf(store).early.add(entity);
}

/**
 * An undo or a verdict on a pending change ends a state without preparations, and may leave entities
 * that it did not record. They are removed ahead of the write's other events.
 */
export function removeAfterRevert(store: Store, state: StateKind): void {
  for (const ended of new Set([state, ...scopesOf(store).postponed])) queueRemoval(store, ended);
}

/** The removal is for good, so it does nothing if the state is back by then, or the base is still in it. */
function queueRemoval(store: Store, state: StateKind): void {
  const { early, postponed } = scopesOf(store);
  const remaining = scopedEntitiesOf(store, state).filter((entity) => !early.has(entity));
  if (remaining.length === 0 && !postponed.has(state)) return;
  const removeRemaining = (): void => {
    postponed.delete(state);
    if (store.resources!.has(state.type)) return;
    if (isLeftByPendingChange(store, state)) {
      postponed.add(state);
      return;
    }
    for (const entity of remaining)
      if (entity.world === store.world && entity.has(state.during!)) removeEntity(entity);
  };
  new QueuedSubscriber({ next: removeRemaining } as Subscriber<void>, store.queue).emit();
}

function isEnteredByPendingChange(store: Store, state: StateKind): boolean {
  return pendingWritesToResources(store).some(({ op, kind }) => op !== 'remove' && kind === state);
}

function isLeftByPendingChange(store: Store, state: StateKind): boolean {
  return pendingWritesToResources(store).some(
    ({ op, kind, replaced }) => (op === 'remove' ? kind : replaced?.kind) === state,
  );
}

function pendingWritesToResources(store: Store): Change[] {
  return baseOf(store).pendingWrites.filter(
    (write): write is Change => write.entity === store.resources,
  );
}

function scopedEntitiesOf(store: Store, { during }: StateKind): readonly Entity[] {
  if (!during || store.isDisposed) return [];
  const { holds } = scopesOf(store);
  const { slotKey } = definedKind(during)!;
  const { entities } = store.world!.query(during, optional(Disabled));
  return entities.filter((entity) => !holds.some((isHeld) => isHeld(entity, slotKey)));
}
