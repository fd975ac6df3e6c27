import type { Entity } from '../entity/entity';
import { findMembershipChange, type Archetype, type Edge } from '../storage/archetype';
import { archetypeOf } from '../storage/entity-data';

/**
 * Brings the queries up to date with an entity whose step began in the archetype `from`. `edge` is
 * the edge that the entity followed, if it followed only one.
 */
export function updateQueries(entity: Entity, from: Archetype, edge?: Edge): void {
  const { derived } = from.store;
  if (derived) derived.updateAfterWrite(entity, from, edge);
  else updateQueriesOf(entity, from, edge);
}

/** `updateQueries` for an entity whose derived components are up to date. */
export function updateQueriesOf(entity: Entity, from: Archetype, edge?: Edge): void {
  const { store } = from;
  const to = archetypeOf(entity);
  (from.storage ?? to.storage)?.relocate(entity, store);
  const { left, entered, stale } = edge?.membershipChange ?? findMembershipChange(from, to, edge);
  for (let i = 0; i < left.length; i++) left[i].remove(entity);
  if (store.references && losesSharedKind(from, to)) store.references.leaveUnmatchedQueries(entity);
  for (let i = 0; i < entered.length; i++) entered[i].add(entity);
  for (let i = 0; i < stale.length; i++) stale[i].refresh(entity);
  store.references?.updateQueries(entity, edge?.kind);
}

/** When a kind gives way to an alternative, the entity leaves every query before it enters any. */
function losesSharedKind(from: Archetype, to: Archetype): boolean {
  return (
    from.hasSharedSlots && from.kinds.some((kind) => kind.sharesSlot && !to.kinds.includes(kind))
  );
}
