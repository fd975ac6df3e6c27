import type { Entity } from '../../core/entity/entity';
import { archetypeOf } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import { removeComponent } from '../../core/write/components';
import { relationsOf } from '../relation/relation-kind';
import { netWrites, presentPart } from '../transaction/net-writes';
import { revertAll } from '../transaction/revert-writes';
import { isEntityWrite, type Write } from '../transaction/write-log';

/** What must be reverted to get from the end of `log` to its start, with each link in its old place. */
export function appliedWrites(store: Store, log: readonly Write[]): Write[] {
  return netWrites(store, log, { keepsRelinks: true });
}

/**
 * Reverts net writes. Nothing hears what is done to an entity while it is outside the world, so such
 * an entity may have lost a component, got links, or gone to another world.
 */
export function unapply(store: Store, applied: readonly Write[]): void {
  for (const { op, entity } of applied) if (op === 'leave' && !entity.isAlive) dropLinks(entity);
  revertAll(store, applied, (write) => {
    const { entity } = write;
    if (entity.isAlive && archetypeOf(entity).store !== store) return false;
    if (isEntityWrite(write) || write.op !== 'add') return true;
    return presentPart(entity, write.kind, write.target) !== undefined;
  });
}

/** An entity returns with the links that it left with, and no others. */
export function dropLinks(entity: Entity): void {
  for (const { type } of relationsOf(entity)) removeComponent(entity, type);
}
