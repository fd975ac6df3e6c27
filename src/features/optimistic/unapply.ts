import { archetypeOf } from '../../core/storage/entity-data';
import type { Store } from '../../core/storage/store';
import { presentPart } from '../transaction/net-writes';
import { revertAll } from '../transaction/revert-writes';
import { isEntityWrite, type Write } from '../transaction/write-log';

/**
 * Reverts the writes of the pending changes. Nothing hears what is done to an entity while it is
 * outside the world, so such an entity may have lost a component, or gone to another world.
 */
export function unapply(store: Store, applied: readonly Write[]): void {
  revertAll(store, applied, (write) => {
    const { entity } = write;
    if (entity.isAlive && archetypeOf(entity).store !== store) return false;
    if (isEntityWrite(write) || write.op !== 'add') return true;
    return presentPart(entity, write.kind, write.target) !== undefined;
  });
}
