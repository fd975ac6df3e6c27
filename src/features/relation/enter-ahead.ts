import type { Entity } from '../../core/entity/entity';
import { archetypeOf, valuesOf } from '../../core/storage/entity-data';
import { detachedStore, type Store } from '../../core/storage/store';
import { check } from '../../core/write/check';
import { addEntityUnchecked, addEntity } from '../../core/write/entities';
import type { RelationKind } from './relation-kind';

/**
 * Puts an entity into a world whole, although some of its targets are still `coming`. The caller
 * holds a transaction, in which it does the same for those.
 */
export function enterAhead(store: Store, entity: Entity, coming: ReadonlySet<Entity>): void {
  const { kinds, store: home } = archetypeOf(entity);
  if (home !== detachedStore || store.isDisposed || !kinds.some((kind) => kind.links))
    return addEntity(store, entity);
  store.expectWritable();
  if (store.guards.length > 0) {
    const values = valuesOf(entity);
    const parts = kinds.flatMap((kind, slot) => (kind.links ? [] : { kind, value: values[slot]! }));
    check(store, entity, parts);
  }
  addEntityUnchecked(store, entity);
  // Only now are the links that point at it known. The last of a cycle to enter finds that cycle.
  for (const kind of kinds) {
    if (!kind.links) continue;
    for (const link of (kind as RelationKind).outgoing(entity)!.values())
      if (link.target.isAlive || !coming.has(link.target)) kind.links.check(store, entity, link);
  }
}
