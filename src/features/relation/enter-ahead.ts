import type { Entity } from '../../core/entity/entity';
import { archetypeOf } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import { addEntity, addEntityUnchecked } from '../../core/write/entities';
import { prepare } from '../../core/write/guards';
import { passDisabledAlong } from './inherit-disabled';
import { relationsOf } from './relation-kind';

/**
 * Puts an entity into a world whole, although some of its targets are still `coming`. The caller
 * holds a transaction, in which those targets enter in the same way.
 */
export function enterAhead(store: Store, entity: Entity, coming: ReadonlySet<Entity>): void {
  const relations = relationsOf(entity);
  if (entity.isAlive || store.isDisposed || relations.length === 0) return addEntity(store, entity);
  store.expectWritable();
  checkEnterWithoutLinks(store, entity);
  for (const relation of relations) passDisabledAlong(relation, store);
  addEntityUnchecked(store, entity);
  // Only now are the links that point at the entity known. The last entity of a cycle finds the cycle.
  for (const relation of relations) {
    for (const link of relation.outgoing(entity)!.values()) {
      if (link.target.isAlive || !coming.has(link.target)) relation.checkAdd(store, entity, link);
    }
  }
}

/** The checks of `addEntity`, for an entity whose links are checked later. */
function checkEnterWithoutLinks(store: Store, entity: Entity): void {
  const preparations = archetypeOf(entity).kinds.flatMap((kind, slot) =>
    kind.hasTargets() ? [] : kind.checkEnter(store, entity, slot),
  );
  prepare(store, preparations);
}
